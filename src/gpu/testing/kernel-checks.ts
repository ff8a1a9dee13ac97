/** Runs each solver kernel alone, in the browser, beside the same sums in f64. */

import { seededRandom } from '../../core/random.ts';
import { buildMultigrid } from '../../linalg/multigrid/build.ts';
import { eliminateNetwork } from '../../linalg/multigrid/coarsest.ts';
import type { Hierarchy } from '../../linalg/multigrid/hierarchy.ts';
import { applyNetwork, type NetworkMatrix } from '../../linalg/network.ts';
import { multiply, SparseBuilder, transpose } from '../../linalg/sparse.ts';
import { dot, maxAbs } from '../../linalg/vector.ts';
import type { DeviceArray } from '../buffers.ts';
import { Gpu } from '../gpu.ts';
import type { Dispatch } from '../kernel.ts';
import { uploadCoarsest, uploadLevel } from '../levels.ts';
import { readProgress, startingScalars } from '../scalars.ts';
import { sharedAccelerator } from '../shared-accelerator.ts';
import { uploadMatrix } from '../sliced-matrix.ts';
import { l1Diagonal, SWEEP_WEIGHTS } from '../smoother.ts';
import { Launcher } from '../solver-kernels.ts';
import { planCycle } from '../v-cycle.ts';

/** Where `Scalars` keeps these, in words. */
const [ALPHA, BETA, ENERGY] = [8, 9, 10];

const random = seededRandom(7);
const randomVector = (size: number) =>
  Float64Array.from({ length: size }, () => Math.fround(random.normal()));
const at = (size: number, value: (i: number) => number) =>
  Float64Array.from({ length: size }, (_, i) => value(i));

/** The largest difference over the largest expected value. */
function gap(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  const differences = at(expected.length, (i) => actual[i] - expected[i]);
  return differences.some(Number.isNaN)
    ? Infinity
    : maxAbs(differences) / maxAbs(Float64Array.from(expected));
}

/** A square lattice of random conductances, and two hubs that are each joined to 300 nodes. */
export function latticeNetwork(side: number): NetworkMatrix {
  const size = side * side;
  const builder = new SparseBuilder(size);
  const join = (i: number, j: number) => {
    const conductance = Math.fround(Math.exp(random.normal()));
    builder.add(i, j, -conductance);
    builder.add(j, i, -conductance);
  };
  for (let i = 0; i < size; i++) {
    if ((i + 1) % side > 0) join(i, i + 1);
    if (i + side < size) join(i, i + side);
  }
  for (let k = 0; k < 300; k++) {
    join(5, 3 * side + k);
    join(size - 1, size - 4 * side - k);
  }
  return { couplings: builder.build(), grounding: at(size, (i) => (i % side === 0 ? 1 : 0)) };
}

export async function hierarchyOf(matrix: NetworkMatrix) {
  return (await buildMultigrid(matrix, { withHierarchy: true })).hierarchy!;
}

/** `software` chooses how rows are shared among workgroups, so both ways can be run anywhere. */
async function openRig(software: boolean) {
  const { gpu: actual, kernels } = await sharedAccelerator();
  const gpu = new Gpu(actual.device, { ...actual.adapter, software });
  const arena = gpu.arena();
  const launcher = new Launcher(gpu, kernels, arena);
  const run = async (dispatches: readonly Dispatch[], array: DeviceArray) => {
    const staging = arena.staging('result', array.bytes);
    const record = (encoder: GPUCommandEncoder) => gpu.encode(encoder, dispatches);
    return new Float32Array(await gpu.submit(record, [array], staging));
  };
  const setScalars = (alpha = 0, beta = 0, energy = 0, targets: [number, number] = [0, 0]) => {
    const words = startingScalars({ maxIterations: 50, patience: 3, targets });
    new Float32Array(words.buffer).set([alpha, beta, energy], ALPHA);
    arena.write(launcher.scalars, words);
  };
  setScalars();
  return {
    arena,
    launcher,
    run,
    setScalars,
    read: (array: DeviceArray) => run([], array),
    put: (values: ArrayLike<number>) => arena.upload('input', Float32Array.from(values)),
  };
}

/** Three sums and a maximum, over the workgroups' partial results. */
function totals(partials: Float32Array) {
  const part = (k: number) => Array.from(partials.filter((_, slot) => slot % 4 === k));
  return [...[0, 1, 2].map((k) => part(k).reduce((a, b) => a + b)), Math.max(...part(3))];
}

export async function rowKernelGaps(software: boolean) {
  const { arena, launcher, run, read, put } = await openRig(software);
  const matrix = latticeNetwork(71);
  const size = matrix.grounding.length;
  const [x, b, w] = [size, size, size].map(randomVector);
  const ax = new Float64Array(size);
  applyNetwork(matrix, x, ax);
  const couplings = uploadMatrix(arena, 'matrix', matrix.couplings);
  const out = arena.floats('out', size);
  const guess = arena.floats('guess', size);
  const partials = arena.floats('partials', 4 * launcher.groupsFor(size));
  const inputs = { x: put(x), load: put(b), weights: put(w), grounding: put(matrix.grounding) };
  const apply = (name: Parameters<Launcher['overRows']>[0], outputs: object, result = out) =>
    run([launcher.overRows(name, couplings, { ...inputs, ...outputs }, 0.75)], result);
  // The couplings alone serve as a transfer matrix that has long rows.
  const mx = new Float64Array(size);
  multiply(matrix.couplings, x, mx);
  const corrected = put(b);

  const gaps = {
    product: gap(await apply('product', { product: out, partials }), ax),
    curvature: gap(totals(await read(partials)), [dot(x, ax)]),
    residual: gap(
      await apply('residual', { residual: out }),
      at(size, (i) => b[i] - ax[i]),
    ),
    smooth: gap(
      await apply('smooth', { smoothed: out }),
      at(size, (i) => x[i] + 0.75 * w[i] * (b[i] - ax[i])),
    ),
    restrict: gap(
      await apply('restrict', { load: out, guess }),
      at(size, (i) => 0.75 * mx[i]),
    ),
    firstSweep: gap(
      await read(guess),
      at(size, (i) => 0.75 * w[i] * mx[i]),
    ),
    prolong: gap(
      await apply('prolong', { corrected }, corrected),
      at(size, (i) => b[i] + mx[i]),
    ),
  };
  return { gaps, longRows: couplings.longRows, groups: launcher.groupsFor(size) };
}

export async function vectorKernelGaps(software: boolean, size: number) {
  const { arena, launcher, run, read, put, setScalars } = await openRig(software);
  const [x, p, q, r, w] = [size, size, size, size, size].map(randomVector);
  const [alpha, beta] = [Math.fround(0.7), Math.fround(0.3)];
  setScalars(alpha, beta);
  const arrays = {
    solution: put(at(2 * size, (k) => (k % 2 === 0 ? x[k / 2] : 0))),
    direction: put(p),
    product: put(q),
    residual: put(r),
    weights: put(w),
    guess: arena.floats('guess', size),
    preconditioned: put(x),
    partials: arena.floats('partials', 4 * launcher.groupsFor(size)),
  };
  const apply = (name: Parameters<Launcher['overElements']>[0], result: DeviceArray) =>
    run([launcher.overElements(name, size, arrays)], result);
  const measures = (residual: Float64Array, z: Float64Array) => [
    dot(residual, residual),
    dot(residual, z),
    dot(q, z),
    maxAbs(z),
  ];

  const measured = totals(await apply('measure', arrays.partials));
  const parts = await apply('advance', arrays.solution);
  const stepped = at(size, (i) => r[i] - alpha * q[i]);
  const z = at(size, (i) => w[i] * stepped[i]);
  return {
    solution: gap(
      at(size, (i) => parts[2 * i] + parts[2 * i + 1]),
      at(size, (i) => x[i] + alpha * p[i]),
    ),
    sums: gap(measured, measures(r, x)),
    largest: gap([measured[3]], [maxAbs(x)]),
    residual: gap(await read(arrays.residual), stepped),
    guess: gap(await read(arrays.guess), z),
    advanceSums: gap(totals(await read(arrays.partials)), measures(stepped, z)),
    turn: gap(
      await apply('turn', arrays.direction),
      at(size, (i) => x[i] + beta * p[i]),
    ),
  };
}

/**
 * From α = 0.5 and rᵀz = 6, runs a scalar kernel once for each of `sums`, which come as 300
 * partial results. Strings stand for the numbers that JSON lacks.
 */
export async function scalarsAfter(
  name: 'step-length' | 'conclude',
  sums: (number | string)[][],
  targets?: [number, number],
) {
  const { arena, launcher, run, read, put, setScalars } = await openRig(false);
  setScalars(0.5, 0, 6, targets);
  const history = put(new Float32Array(16));
  const dispatches = sums.map((sum) => {
    const shares = at(4 * 300, (k) => Number(sum[k % 4]) * (k % 4 < 3 ? 1 / 300 : k / 1199));
    return launcher.overPartials(name, 300 * 128, { partials: put(shares), history });
  });
  const words = await run(dispatches, launcher.scalars);
  const recorded = Array.from(await read(history));
  arena.release();
  return {
    ...readProgress(words.buffer),
    alpha: words[ALPHA],
    beta: words[BETA],
    energy: words[ENERGY],
    recorded,
  };
}

/** The cycle that v-cycle.ts plans, written out plainly in f64. */
function referenceCycle({ levels, coarsest }: Hierarchy, load: Float64Array): Float64Array {
  const x = new Float64Array(load.length);
  if (levels.length === 0) {
    eliminateNetwork(coarsest).apply(load, x);
    return x;
  }
  const [{ matrix, prolongation }, ...coarser] = levels;
  const diagonal = l1Diagonal(matrix);
  const work = new Float64Array(load.length);
  const residual = () => (applyNetwork(matrix, x, work), load.map((b, i) => b - work[i]));
  const smooth = () => {
    for (const weight of SWEEP_WEIGHTS)
      residual().forEach((r, i) => (x[i] += (weight * r) / diagonal[i]));
  };
  smooth();
  const coarseLoad = new Float64Array(prolongation.columnCount);
  multiply(transpose(prolongation), residual(), coarseLoad);
  multiply(prolongation, referenceCycle({ levels: coarser, coarsest }, coarseLoad), work);
  work.forEach((change, i) => (x[i] += change));
  smooth();
  return x;
}

export async function cycleGap(software: boolean) {
  const { arena, launcher, run, read } = await openRig(software);
  const hierarchy = await hierarchyOf(latticeNetwork(71));
  const cycle = planCycle(launcher, {
    levels: hierarchy.levels.map((level) => uploadLevel(arena, level)),
    coarsest: uploadCoarsest(arena, hierarchy.coarsest),
  });
  const load = randomVector(71 * 71);
  const weights = await read(cycle.weights);
  arena.write(cycle.load, Float32Array.from(load));
  arena.write(
    cycle.guess,
    weights.map((weight, i) => weight * load[i]),
  );
  const result = await run(cycle.dispatches, cycle.result);
  const expected = referenceCycle(hierarchy, load).map((value) => value * cycle.scale);
  return { gap: gap(result, expected), levels: hierarchy.levels.length };
}
