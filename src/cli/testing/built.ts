import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = join(import.meta.dirname, '../../..');
/** `npm test` builds it first. */
export const CLI = join(ROOT, 'dist/node/cli.js');

export const SCENE = {
  version: 1,
  mesh: { grid: [8, 4], size: [2, 1], cell: 'triangle' },
  permeability: 3,
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
} as const;

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'darcylab-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs `work` against the address that the command prints, and then ends the command. */
export async function whileServing(cli: string, work: (address: string) => Promise<void>) {
  const server = spawn(process.execPath, [cli, '--port', '0', '--no-open']);
  try {
    const [printed] = await once(server.stdout, 'data');
    await work(/http:\S+/.exec(String(printed))![0]);
  } finally {
    server.kill();
  }
}
