import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { sceneWith } from '../../scene/testing/scenes.ts';
import { runProgram } from '../program.ts';
import { parseSeeds, parseVariations } from './sweep-values.ts';

const folder = mkdtempSync(join(tmpdir(), 'sweep-'));
const [path, out] = ['scene.json', 'runs.csv'].map((name) => join(folder, name));
const permeability = { random: { seed: 1, mean: 'k', length: 0.3 } };
writeFileSync(path, JSON.stringify(sceneWith({ parameters: { k: 1 }, permeability })));
const errors = vi.spyOn(console, 'error').mockImplementation(() => {});

afterEach(() => errors.mockClear());
afterAll(() => rmSync(folder, { recursive: true }));

/** Only the last column, the message, can hold a comma. */
function rows(): Record<string, number>[] {
  const lines = readFileSync(out, 'utf8').split('\r\n').slice(0, -1);
  const [names, ...records] = lines.map((line) => line.split(','));
  const typed = (cell: string) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return records.map((cells) =>
    Object.fromEntries(names.map((name, k) => [name, typed(cells[k])])),
  ) as Record<string, number>[];
}

async function sweep(flags: string) {
  writeFileSync(out, '');
  await runProgram([
    'node',
    'darcylab',
    'sweep',
    path,
    '--out',
    out,
    ...flags.split(' ').filter(Boolean),
  ]);
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  return status;
}

test('reads lists and ranges', () => {
  expect(parseSeeds('3,7,10-12')).toEqual([3, 7, 10, 11, 12]);
  expect(parseVariations(['a=0:0.4:5', 'b=1e-2:1e2:3:log', 'c=-1,2'])).toEqual({
    a: [0, 0.1, 0.2, 0.3, 0.4],
    b: [0.01, 1, 100],
    c: [-1, 2],
  });
});

test('writes a row for each run, and a shard writes its share of the same rows', async () => {
  expect(await sweep('--seeds 1-3 --vary k=1,10')).toBe(0);
  const whole = rows();
  expect(whole[4]).toMatchObject({ run: 5, seed: 2, 'parameters.k': 10, status: 'converged' });
  expect(whole[4]['flow.xmax'] / whole[1]['flow.xmax']).toBeCloseTo(10, 5);
  expect(whole[0]['flow.xmax']).not.toBeCloseTo(whole[1]['flow.xmax'], 3);

  await sweep('--seeds 1-3 --vary k=1,10 --shard 2/3');
  expect(rows()).toMatchObject(
    [whole[1], whole[4]].map(({ run, inflow }) => ({ run, inflow: expect.closeTo(inflow, 5) })),
  );
});

test('a bad run gets a row and exit status 1, and the rest go on', async () => {
  expect(await sweep('--vary k=-1,1')).toBe(1);
  expect(rows()).toMatchObject([
    { status: 'error', message: expect.stringMatching(/mean: must be positive/) },
    { status: 'converged' },
  ]);
});

test('Ctrl-C keeps the finished rows', async () => {
  const others = process.listeners('SIGINT');
  const running = sweep('--seeds 1-100000');
  await vi.waitFor(() => expect(rows().length).toBeGreaterThan(1), 20_000);
  process.listeners('SIGINT').find((listener) => !others.includes(listener))!('SIGINT');
  expect(await running).toBe(130);
  expect(rows().at(-1)).toMatchObject({ run: rows().length, status: 'converged' });
});

test.each([
  ['', /needs --seeds, --vary or both/],
  ['--seeds 5-1', /--seeds: expected/],
  ['--seeds 1-999999999999', /limit is 1,000,000/],
  ['--vary k=1,,2', /--vary: expected/],
  ['--vary k=0:1:3:log', /--vary: expected/],
  ['--vary q=1', /unknown parameter "q"/],
  ['--seeds 1 --shard 0/4', /i from 1 to n/],
])('"%s" is bad input', async (flags, message) => {
  expect(await sweep(flags)).toBe(2);
  expect(errors).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(message));
});
