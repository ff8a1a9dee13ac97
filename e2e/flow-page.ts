import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import type { App } from './support/index.ts';

/** The value beside a name in a list of facts. */
export function fact(within: Page | Locator, name: string): Locator {
  return within.locator(`dt:text-is("${name}") + dd`);
}

/** Presses a button, and reads the CSV file that it saves. */
export async function savedRows(page: Page, button: string): Promise<Record<string, string>[]> {
  const saving = page.waitForEvent('download');
  await page.getByRole('button', { name: button }).click();
  const text = await readFile(await (await saving).path(), 'utf8');
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, row[k]])));
}

/** How many pixels of the stage have a colour that passes the test. */
export async function countPixels(app: App, test: (r: number, g: number, b: number) => boolean) {
  const { data } = await app.pixels();
  let count = 0;
  for (let k = 0; k < data.length; k += 4) count += Number(test(data[k], data[k + 1], data[k + 2]));
  return count;
}
