import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Debian's own Python, which is the one that sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';

export function canRun(program: string, ...args: string[]): boolean {
  return spawnSync(program, args).status === 0;
}

export function hasModule(name: string): boolean {
  return canRun(PYTHON, '-c', `import importlib.util as u; exit(u.find_spec("${name}") is None)`);
}

export function runPython(script: string, cwd: string): string {
  return execFileSync(PYTHON, ['-c', script], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

/** A folder that is removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'darcylab-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
