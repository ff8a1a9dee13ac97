import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { staticServer } from '../src/cli/static-server.ts';
import { expect, test } from './support/index.ts';

const LINK = readFileSync('e2e/released/link-1.txt', 'utf8').trim();

test.use({ serviceWorkers: 'allow' });

/** Prepares another release, in which the gallery's script has a new name. Returns how to put it out. */
function prepareRelease(folder: string): () => void {
  const assets = join(folder, 'assets');
  const read = (path: string) => readFileSync(path, 'utf8');
  const scripts = readdirSync(assets).filter((name) => name.endsWith('.js'));
  const old = scripts.find((name) => read(join(assets, name)).includes('Open a scene and change'))!;
  cpSync(join(assets, old), join(assets, 'next.js'));
  return () =>
    writeFileSync(join(folder, 'sw.js'), read(join(folder, 'sw.js')).replace(old, 'next.js'));
}

test('works offline under a sub-path, and an update waits for open tabs @no-webgpu', async ({
  app,
  page,
  context,
}, info) => {
  const folder = info.outputPath('site/course/lab');
  cpSync('dist/app', folder, { recursive: true });
  const release = prepareRelease(folder);
  const server = staticServer(info.outputPath('site')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/lab/`;
  const stopServer = () => server.close().closeAllConnections();
  try {
    await page.goto(`${address}index.html${LINK}`);
    await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
    release();
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(app.notices).toContainText('A new version is ready');
  } finally {
    stopServer();
  }

  const other = await context.newPage();
  await other.goto(`${address}?backend=cpu${LINK}`);
  await expect(other.getByTestId('Flow in')).toHaveText('2');
  await app.notices.getByRole('button', { name: 'Update now' }).click();
  await expect(app.notices).toContainText('Close the other Darcylab tabs first');
  await other.close();

  await app.runCommand('Explore', 'Gallery');
  const card = page.getByRole('button', { name: /sheet pile/ });
  await expect(card.locator('img')).toHaveJSProperty('naturalWidth', 480);
  await card.click();
  await expect(page).toHaveTitle(/sheet pile/);
  await app.solved();

  let reloaded = false;
  page.once('load', () => (reloaded = true));
  await app.notices.getByRole('button', { name: 'Update now' }).click();
  // A browser ends an idle worker by itself, but not while a debugger such as this one is attached.
  const debug = await context.newCDPSession(page);
  await debug.send('ServiceWorker.enable');
  let polls = 0;
  const hasReloaded = async () => {
    if (!reloaded && ++polls % 10 === 0) await debug.send('ServiceWorker.stopAllWorkers');
    return reloaded;
  };
  await expect.poll(hasReloaded, { intervals: [500] }).toBe(true);
  await expect(page).toHaveTitle(/sheet pile/);
  const updated = () =>
    page.evaluate(async () => (await navigator.serviceWorker.ready).waiting === null);
  await expect.poll(updated).toBe(true);
});
