/** Times the direct solver on the system in a folder, and prints what the peers' driver prints. */
import { factorise } from '../src/linalg/direct/factorise.ts';
import { multiply } from '../src/linalg/sparse.ts';
import { addScaled, norm } from '../src/linalg/vector.ts';
import type { Timing } from './peers/petsc.ts';
import { readSystem } from './peers/system-files.ts';

const { matrix, load } = readSystem(process.argv[2]);
const started = performance.now();
const usage = process.cpuUsage();
const x = factorise(matrix).solve(load);
const { user, system } = process.cpuUsage(usage);
const seconds = (performance.now() - started) / 1000;

const misfit = new Float64Array(load.length);
multiply(matrix, x, misfit);
addScaled(misfit, -1, load);
const residual = norm(misfit) / norm(load);
const timing: Timing = { seconds, cpuSeconds: (user + system) / 1e6, iterations: 1, residual };
console.log(JSON.stringify(timing));
