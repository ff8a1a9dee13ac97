/** `npm test`: the unit tests, then the browser tests. `--full` adds the long ones. */
import { ensureChromium } from './chromium.ts';
import { runTool } from './tools.ts';

const env = {
  DARCYLAB_CHROMIUM: ensureChromium(),
  ...(process.argv.includes('--full') && { DARCYLAB_FULL: '1' }),
};
runTool('vitest/vitest.mjs', ['run'], env);
runTool('playwright/cli.js', ['test'], env);
