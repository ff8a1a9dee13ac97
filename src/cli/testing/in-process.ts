import { afterEach, vi } from 'vitest';
import { runProgram } from '../program.ts';

/** Runs the command line in this process, and gives what it printed. */
export async function run(...args: string[]) {
  const [out, errors] = (['log', 'error'] as const).map((name) =>
    vi
      .spyOn(console, name)
      .mockClear()
      .mockImplementation(() => {}),
  );
  process.exitCode = 0;
  await runProgram(['node', 'darcylab', ...args]);
  return {
    status: process.exitCode,
    out: out.mock.calls.join('\n'),
    errors: errors.mock.calls.join('\n'),
  };
}

afterEach(() => {
  process.exitCode = 0;
  vi.restoreAllMocks();
});
