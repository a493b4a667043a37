/** Eleventy's configuration. Its plugins are found where the benchmark says to install them. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ELEVENTY } from './peers.js';

interface Config {
  addPlugin(plugin: unknown): void;
  addGlobalData(name: string, value: string): void;
  amendLibrary(name: string, amend: (library: { use(plugin: unknown): void }) => void): void;
}

export default function configure(config: Config): object {
  const require = createRequire(join(ELEVENTY, 'package.json'));
  config.addPlugin(require('@11ty/eleventy-plugin-syntaxhighlight'));
  config.addPlugin(require('eleventy-plugin-toc'));
  config.amendLibrary('md', (md) => md.use(require('markdown-it-anchor')));
  config.addGlobalData('layout', 'page.liquid');
  // Pages are Markdown alone, as they are for the others.
  return {
    markdownTemplateEngine: false,
    dir: { input: 'content', includes: '../_includes', output: 'public' },
  };
}
