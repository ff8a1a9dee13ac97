/** Reads one file. Prints the time that took, and how far it raised the peak of memory. */
import { readFile } from 'node:fs/promises';
import { SceneFiles } from '../../src/scene/imports/files.ts';

const files = new SceneFiles((name) => readFile(name));
const before = process.memoryUsage.rss();
const started = performance.now();
await files.read(process.argv[2]);
const seconds = (performance.now() - started) / 1000;
// Unlike getrusage's, this peak is not inherited from the process that started this one.
const peak = /VmHWM:\s*(\d+)/.exec(await readFile('/proc/self/status', 'utf8'))?.[1];
console.log(JSON.stringify({ seconds, bytes: 1024 * Number(peak) - before }));
