import Mustache from 'mustache';
import { readAsset } from '../../common/assets.js';
import { escapeHtml } from '../text/escape.js';

/** Reads and minifies style sheets, to be inlined in pages. */
export const readStyles = (module: string, ...names: string[]): string =>
  names
    .map((name) => readAsset(module, name))
    .join('')
    .replace(/\/\*.*?\*\//gs, '')
    .replace(/\s*([{};,])\s*|(:) /g, '$1$2')
    .replace(/\s+/g, ' ');

const sharedWriter = new Mustache.Writer();

export const fillTemplate = (template: string, values: object, writer = sharedWriter): string =>
  writer.render(template, values, undefined, { escape: (value) => escapeHtml(String(value)) });
