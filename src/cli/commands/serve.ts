import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError, messageOf } from '../../core/errors.ts';
import { suggest } from '../../scene/suggest.ts';
import { appFolder } from '../app-folder.ts';
import { staticServer } from '../static-server.ts';

/** Browsers keep autosaves by address, so the port stays the same whenever it can. */
const DEFAULT_PORT = 4856;
const LOOPBACK = '127.0.0.1';

interface ServeFlags {
  readonly port?: number;
  readonly host: string;
  readonly open: boolean;
}

export function registerServe(program: Command): void {
  program
    .option(
      '--port <number>',
      `the port to serve on (default: ${DEFAULT_PORT}, or any free one)`,
      parsePort,
    )
    .option('--host <address>', 'the address to serve on; 0.0.0.0 for a classroom', LOOPBACK)
    .option('--no-open', 'do not open a browser')
    .helpCommand(true)
    .allowExcessArguments()
    .action((flags: ServeFlags) => {
      const [stray] = program.args;
      if (stray === undefined) return serve(flags);
      const known = program.commands.map((command) => command.name());
      throw new InputError(`unknown command "${stray}". ${suggest(stray, known, 'commands')}`);
    });
  // Subcommands inherit the setting, and they do take a fixed number of arguments.
  program.hook('preSubcommand', (_, command) => void command.allowExcessArguments(false));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

async function serve({ port, host, open }: ServeFlags): Promise<void> {
  if (!existsSync(join(appFolder, 'index.html'))) {
    throw new InputError('the app has not been built. Run "npm start" in the checkout.');
  }
  const server = staticServer(appFolder);
  try {
    await listen(server, port, host);
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      `cannot serve on ${host}: ${taken ? `port ${port} is in use` : messageOf(error)}.`,
    );
  }

  const bound = server.address() as AddressInfo;
  const everywhere = bound.address === '0.0.0.0' || bound.address === '::';
  const name = everywhere ? LOOPBACK : host.includes(':') ? `[${host}]` : host;
  const address = `http://${name}:${bound.port}/`;
  console.log(`Darcylab is at ${address}`);
  if (everywhere)
    console.log('Other machines can reach it too. Over plain http they solve on the CPU.');
  console.log('Press Ctrl-C to stop.');
  if (open) openBrowser(address);
}

async function listen(server: Server, port: number | undefined, host: string): Promise<void> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, host), 'listening');
  } catch (error) {
    if (port !== undefined) throw error;
    await once(server.listen(0, host), 'listening');
  }
}

function openBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true })
    .on('error', () => console.log('No browser could be opened: paste the address into one.'))
    .unref();
}
