import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/support/chromium.ts';

const port = Number(process.env.DARCYLAB_TEST_PORT ?? 4173);
/** Under a sub-path, as on GitHub Pages. */
const base = '/darcylab/';
const baseURL = `http://127.0.0.1:${port}${base}`;

/** A test runs in both projects, unless its title or tags hold `@webgpu` or `@no-webgpu`. */
export default defineConfig({
  testDir: 'e2e',
  // A software GPU takes more than a core, but every test also spends time waiting.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Generous, so that a slow machine fails nothing: speed is measured in bench/, not here.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    baseURL,
    viewport: { width: 1100, height: 700 },
    reducedMotion: 'reduce',
    // It would fetch the whole app in every test. The tests of offline use allow it.
    serviceWorkers: 'block',
    actionTimeout: 60_000,
  },
  projects: [
    { name: 'with-gpu', grepInvert: /@no-webgpu/, use: { launchOptions: launchOptions(true) } },
    { name: 'without-gpu', grepInvert: /@webgpu/, use: { launchOptions: launchOptions(false) } },
  ],
  // Serves what `npm run build` left in dist/app.
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort --base ${base}`,
    url: baseURL,
    timeout: 300_000,
  },
});
