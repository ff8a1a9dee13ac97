import { Command } from 'commander';
import { afterEach, expect, test, vi } from 'vitest';
import { kaasschieterToth } from '../../studies/kaasschieter-mixed/toth.ts';
import { near, shown } from '../../studies/rows.ts';
import { registerReproduce } from './reproduce.ts';

async function reproduce(...args: string[]) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const program = new Command();
  registerReproduce(program);
  await program.parseAsync(['reproduce', ...args], { from: 'user' });
  return log.mock.calls.join('\n');
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

test('--json prints the rows of one study', async () => {
  const [result, ...others] = JSON.parse(await reproduce('kaasschieter-toth', '--json'));
  expect(others).toEqual([]);
  expect(result).toMatchObject({
    id: 'kaasschieter-toth',
    citation: expect.stringContaining('1990'),
  });
  expect(result.rows[1]).toMatchObject({
    quantity: 'mixed squares, M = 4: L2 error of velocity',
    expected: 0.282,
    origin: 'published',
    computed: expect.closeTo(0.282, 3),
    tolerance: 0.001,
    ok: true,
  });
  expect(process.exitCode).toBeUndefined();
});

test('a row that fails is marked, and sets the exit status', async () => {
  vi.spyOn(kaasschieterToth, 'run').mockImplementation(async function* ({ full }) {
    yield near('good', 1, 1, 0, 'exact');
    yield shown('seconds', 3);
    if (full) yield near('bad', 2, 1, 0.5, 'published');
  });
  const text = await reproduce('kaasschieter-toth', '--full');
  expect(text).toMatch(/^FAIL +2 +1 ± 0.5 +published +bad$/m);
  expect(text).toContain('1 of 2 checks pass.');
  expect(process.exitCode).toBe(1);
});

test('an unknown id lists the known ones', async () => {
  await expect(reproduce('toth')).rejects.toThrow(/unknown study "toth".*arioli-null-space/);
});
