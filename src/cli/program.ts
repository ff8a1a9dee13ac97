import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { CancelledError, InputError } from '../core/errors.ts';
import { registerExport } from './commands/export.ts';
import { registerInspect } from './commands/inspect.ts';
import { registerMethods } from './commands/methods.ts';
import { registerRace } from './commands/race.ts';
import { registerReproduce } from './commands/reproduce.ts';
import { registerServe } from './commands/serve.ts';
import { registerSolve } from './commands/solve.ts';
import { registerSweep } from './commands/sweep.ts';
import { registerUpscale } from './commands/upscale.ts';
import { BAD_INPUT, CANCELLED, INTERNAL_ERROR } from './exit-status.ts';
import { printable } from './terminal.ts';

const COMMANDS = [
  registerServe,
  registerSolve,
  registerSweep,
  registerUpscale,
  registerExport,
  registerInspect,
  registerMethods,
  registerRace,
  registerReproduce,
];

/** Sets `process.exitCode`; a command that fails without an error sets it itself. */
export async function runProgram(argv: readonly string[]): Promise<void> {
  const program = new Command('darcylab')
    .description('A laboratory for mixed finite elements. With no command, serves the app.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error/, 'darcylab')) });
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = reportError(error);
  }
}

function reportError(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError || error instanceof CancelledError) {
    console.error(`darcylab: ${printable(error.message)}`);
    return error instanceof InputError ? BAD_INPUT : CANCELLED;
  }
  console.error('darcylab: internal error. Please report it, with the scene.\n', error);
  return INTERNAL_ERROR;
}
