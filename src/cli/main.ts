#!/usr/bin/env node
import { provideWorkers } from '../methods/mhm/engine/workers.ts';
import { runProgram } from './program.ts';
import { nodeThreads } from './threads.ts';

provideWorkers(async () => nodeThreads());

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

await runProgram(process.argv);
