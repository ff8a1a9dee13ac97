/** Reads one file. Prints the time that took, and how far it raised the peak of memory. */
import { readFile } from 'node:fs/promises';
import { SceneFiles } from '../../src/scene/imports/files.ts';

const files = new SceneFiles((name) => readFile(name));
const before = process.memoryUsage.rss();
const started = performance.now();
await files.read(process.argv[2]);
const seconds = (performance.now() - started) / 1000;
console.log(JSON.stringify({ seconds, bytes: 1024 * process.resourceUsage().maxRSS - before }));
