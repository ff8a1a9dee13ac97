/** The direct solver on the system in a folder: analysis, factorisation and one solve. */
import { factorise } from '../../src/linalg/direct/factorise.ts';
import { timeSolver } from './time-solver.ts';

await timeSolver(async (matrix, load) => ({ x: factorise(matrix).solve(load), iterations: 1 }));
