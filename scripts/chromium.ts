import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { installDebianPackages, runTool } from './tools.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** DARCYLAB_CHROMIUM, then PATH, then a browser that Playwright has downloaded. */
export function findChromium(): string | undefined {
  const { DARCYLAB_CHROMIUM: chosen, PATH = '' } = process.env;
  if (chosen && !existsSync(chosen)) throw new Error(`DARCYLAB_CHROMIUM names no file: ${chosen}`);
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  return chosen || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

/** Installs Debian's Chromium where it can, and Playwright's elsewhere. */
export function ensureChromium(): string {
  if (!findChromium() && !installDebianPackages(['chromium', 'fonts-dejavu-core'])) {
    runTool('playwright/cli.js', ['install', 'chromium']);
  }
  const path = findChromium();
  if (!path) throw new Error('Chromium could not be installed. Set DARCYLAB_CHROMIUM to one.');
  return path;
}
