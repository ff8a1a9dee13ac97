import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type BrowserContextOptions, chromium } from '@playwright/test';
import { staticServer } from '../../src/cli/static-server.ts';
import { App } from './app.ts';
import { launchOptions } from './chromium.ts';

/** Serves the built app and drives it in Chromium, outside the test runner. */
export async function withApp<T>(
  options: BrowserContextOptions,
  use: (app: App) => Promise<T>,
): Promise<T> {
  const server = staticServer(join(import.meta.dirname, '../../dist/app')).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const browser = await chromium.launch(launchOptions(true));
    try {
      return await use(
        new App(await browser.newPage({ baseURL, serviceWorkers: 'block', ...options })),
      );
    } finally {
      await browser.close();
    }
  } finally {
    server.close();
  }
}
