/** Writes docs/screenshot.png: the built app's opening scene, with a barrier across its channel. */
import { join } from 'node:path';
import { withApp } from '../e2e/support/standalone.ts';
import { ROOT } from './tools.ts';

await withApp({ viewport: { width: 1440, height: 810 }, colorScheme: 'dark' }, async (app) => {
  await app.open();
  await app.drag(
    [
      [0.98, 0.2],
      [0.94, 0.33],
      [0.93, 0.45],
      [0.95, 0.57],
      [1, 0.68],
    ],
    { steps: 1 },
  );
  await app.solved();
  await app.page.waitForLoadState('networkidle');
  await app.locate([0, 0]);
  await app.page.screenshot({ path: join(ROOT, 'docs/screenshot.png') });
});
