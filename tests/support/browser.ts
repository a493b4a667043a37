import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { pathOf } from './programs.js';

const HOW_TO_RUN = 'needs a browser: sudo apt-get install chromium, and set CHROMIUM=chromium';

/** Gives a function that opens a page in real Chromium. The test fails on a script error or a breach of policy. */
export function useBrowser() {
  // The browser's tests are slow, so they run only when CHROMIUM has the browser's command or full path.
  const executablePath = process.env.CHROMIUM && pathOf(process.env.CHROMIUM);
  let browser;
  beforeAll(async () => {
    if (executablePath) browser = await chromium.launch({ executablePath });
  });
  beforeEach(({ skip }) => skip(!executablePath, HOW_TO_RUN));
  afterAll(() => browser?.close());

  return async (url, options) => {
    const page = await browser.newPage(options);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

const AXE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');

/** What axe-core finds wrong with a page. */
export async function findViolations(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate('axe.run({ preload: false, iframes: false })');
  return violations.map(({ id, nodes }) => `${page.url()} ${id} ${nodes[0].html}`);
}
