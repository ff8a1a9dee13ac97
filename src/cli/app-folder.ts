import { fileURLToPath } from 'node:url';

/** The built app. This module is two folders below the package's root, as source and when built. */
export const appFolder = fileURLToPath(
  new URL(/* @vite-ignore */ '../../dist/app', import.meta.url),
);
