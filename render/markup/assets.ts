import { readFileSync } from 'node:fs';
import Mustache from 'mustache';
import { escapeHtml } from './escape.js';

/** A file that ships beside a module. */
export const readAsset = (module: string, name: string): string =>
  readFileSync(new URL(name, module), 'utf8');

/** A style sheet, made small enough to go into every page. */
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
