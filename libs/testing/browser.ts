import { type Browser, type BrowserContextOptions, type Page, chromium } from 'playwright-core';
import { onCleanUp } from './cleanup';
import { findProgram } from './programs';

// Found on import, where no time limit applies: it may have to be fetched.
const { command, env } = findProgram('chromium', {
  companions: ['chromium-common'],
  folders: ['/usr/lib/chromium', '/Applications/Chromium.app/Contents/MacOS'],
});

const PATIENCE_MILLIS = 30_000;

let launched: Promise<Browser> | undefined;

export type WatchedPage = Page & {
  /** Uncaught exceptions in its scripts, and what its Content-Security-Policy blocked. */
  readonly scriptErrors: readonly string[];
};

/** A tab with cookies of its own, in a headless Chromium that is closed when the test file ends. */
export async function openPage(options?: BrowserContextOptions): Promise<WatchedPage> {
  const context = await (await (launched ??= launch())).newContext(options);
  context.setDefaultTimeout(PATIENCE_MILLIS);
  const page = await context.newPage();
  const scriptErrors: string[] = [];
  page.on('pageerror', (error) => scriptErrors.push(error.message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) scriptErrors.push(message.text());
  });
  return Object.assign(page, { scriptErrors });
}

async function launch() {
  const browser = await chromium.launch({
    executablePath: command,
    env,
    args: ['--disable-gpu', '--disable-quic'],
  });
  onCleanUp(() => {
    launched = undefined;
    return browser.close();
  });
  return browser;
}
