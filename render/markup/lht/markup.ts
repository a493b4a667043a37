import { finishBody, htmlMarkup } from '../html/markup.js';
import type { Markup } from '../markup.js';
import { convertLht } from './convert.js';

export const lht: Markup = {
  ...htmlMarkup,
  title: (source) => htmlMarkup.title({ ...source, text: convertLht(source.text) }),
  render: (_context, { text }, options) => finishBody(convertLht(text), options),
};
