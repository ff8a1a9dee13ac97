import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/** Runs a script from node_modules, and ends this process too if it fails. */
export function runTool(
  script: string,
  args: readonly string[],
  env: Record<string, string> = {},
): void {
  const { status } = spawnSync(process.execPath, [join(ROOT, 'node_modules', script), ...args], {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs those of the Debian packages that are missing. False if that cannot be done here. */
export function installDebianPackages(packages: readonly string[]): boolean {
  const missing = packages.filter((name) => {
    const { stdout } = spawnSync('dpkg-query', ['-W', '-f=${Status}', name], { encoding: 'utf8' });
    return !stdout?.endsWith(' installed');
  });
  if (missing.length === 0) return true;
  if (spawnSync('apt-get', ['--version']).status !== 0) return false;
  console.log(`Installing ${missing.join(', ')}…`);
  const aptGet = (...args: string[]): boolean => {
    const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    const [program, ...rest] = process.getuid?.() === 0 ? command : ['sudo', ...command];
    return spawnSync(program, rest, { stdio: ['inherit', 'ignore', 'inherit'] }).status === 0;
  };
  return aptGet('update') && aptGet('install', '-y', '--no-install-recommends', ...missing);
}
