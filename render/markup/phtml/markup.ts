import { finishBody, htmlMarkup } from '../html/markup.js';
import type { Markup } from '../markup.js';
import { convertPhtml, DEFAULT_OPTIONS } from './convert.js';
import { expand } from './expand.js';
import { splitMetadata } from './metadata.js';

export const phtml: Markup = {
  ...htmlMarkup,
  fields: ({ text }) => splitMetadata(text).fields,

  async render(context, source, options) {
    const text = convertPhtml(
      { ...source, text: splitMetadata(source.text).rest },
      { entities: true, expands: true },
    );
    const variables = { FILE: source.path, PHTML_OPTIONS: DEFAULT_OPTIONS };
    return finishBody((await expand(context, { ...source, text }, { variables })).trimStart(), options);
  },
};
