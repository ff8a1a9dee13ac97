import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, SCENE, scratchFolder, whileServing } from './testing/built.ts';

const folder = scratchFolder();
const darcylab = (...args: string[]) =>
  spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });

function sceneFile(changes: object = {}) {
  const path = join(folder, 'scene.json');
  writeFileSync(path, JSON.stringify({ ...SCENE, ...changes }));
  return path;
}

describe('solve', () => {
  test('--json prints the promised keys, and finds files beside the scene', () => {
    writeFileSync(join(folder, 'k.txt'), '3\n'.repeat(32));
    const { status, stdout, stderr } = darcylab(
      'solve',
      sceneFile({ permeability: { file: 'k.txt' } }),
      '--json',
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      converged: true,
      cells: 64,
      iterations: expect.any(Number),
      flow: { xmin: expect.closeTo(-1.5, 7), xmax: expect.closeTo(1.5, 7), ymin: 0 },
      pressure: { min: expect.any(Number), max: expect.any(Number), mean: expect.closeTo(0.5, 7) },
      massImbalance: expect.closeTo(0, 12),
      seconds: { read: expect.any(Number), solve: expect.any(Number) },
    });
  });

  test('exits with 1 and says so when it has not converged', () => {
    const path = sceneFile({ mesh: { grid: [40, 40] }, solver: { maxIterations: 1 } });
    const { status, stdout } = darcylab('solve', path);
    expect(status).toBe(1);
    expect(stdout).toMatch(/Not converged.*iteration limit/);
  });

  test.each([
    [{ permeabilty: 1 }, /permeabilty.*Did you mean "permeability"/],
    [{ boundary: { left: { pressure: 1 } } }, /left.*xmin, xmax/],
    [{ permeability: 'x - 1' }, /permeability.*cell 1 /],
    [
      {
        permeability: [
          [1, 2],
          [2, 1],
        ],
      },
      /indefinite/,
    ],
    [{ boundary: {}, source: 1 }, /closed.*unbalanced/],
    [{ permeability: { file: 'absent.csv' } }, /absent\.csv.*no such file/],
    [{ mesh: { grid: [100_000, 100_000] } }, /limit is 4,000,000 cells/],
    [{ boundary: { '\u001b[2J': { pressure: 1 } } }, /\uFFFD\[2J/],
  ])('exits with 2 and one line for %j', (changes, message) => {
    const { status, stdout, stderr } = darcylab('solve', sceneFile(changes));
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^darcylab: [^\n]+\n$/);
  });

  test('shows progress, and Ctrl-C cancels it', async () => {
    const slow = {
      mesh: { grid: [400, 400] },
      permeability: 'exp(9*x*y)',
      solver: { options: { preconditioner: 'jacobi' } },
    };
    const child = spawn(process.execPath, [CLI, 'solve', sceneFile(slow), '--progress']);
    let shown = '';
    child.stderr.on('data', (text) => {
      shown += text;
      if (/iteration \d+, residual/.test(shown) && !child.killed) child.kill('SIGINT');
    });
    expect(await once(child, 'close')).toEqual([130, null]);
    expect(shown).toMatch(/darcylab: Cancelled\.\n$/);
  });
});

test('methods lists every option with its default', () => {
  const { methods } = JSON.parse(darcylab('methods', '--json').stdout);
  expect(methods[0]).toMatchObject({
    id: 'auto',
    options: { preconditioner: { default: 'multigrid' } },
  });
  expect(darcylab('methods').stdout).toMatch(/^stream-function: /m);
});

test.each([
  [['slove'], /Did you mean "solve"/],
  [['solve'], /missing/],
  [['--port', 'x'], /0 to 65535/],
  [['methods', 'extra'], /too many/],
])('a mistyped command line %j exits with 2', (args, message) => {
  const { status, stderr } = darcylab(...args);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});

test('the server gives out the app, on loopback, and nothing else', () =>
  whileServing(CLI, async (address) => {
    const { hostname, port } = new URL(address);
    expect(hostname).toBe('127.0.0.1');
    expect(await (await fetch(`${address}?backend=cpu`)).text()).toMatch(/<title>Darcylab/);
    expect((await fetch(address, { method: 'POST' })).status).toBe(405);
    // Sent as they are: fetch would tidy the dots away.
    for (const path of [
      '/../node/cli.js',
      '/%2e%2e/%2e%2e/package.json',
      '/..%5c.sources',
      '/assets/',
      '/%',
    ]) {
      const [response] = await once(get({ hostname, port, path }), 'response');
      expect(response.resume().statusCode, path).toBe(404);
    }
    const second = darcylab('--port', port, '--no-open');
    expect([second.status, second.stderr]).toEqual([2, expect.stringContaining('is in use')]);
  }));
