import dot from '../../../shaders/benchmark/textbook-dot.wgsl?raw';
import jacobi from '../../../shaders/benchmark/textbook-jacobi.wgsl?raw';
import product from '../../../shaders/benchmark/textbook-product.wgsl?raw';
import update from '../../../shaders/benchmark/textbook-update.wgsl?raw';
import { type NetworkMatrix, networkDiagonal, networkToSparse } from '../../linalg/network.ts';
import type { Arena, DeviceArray } from '../buffers.ts';
import type { Gpu } from '../gpu.ts';
import { type Dispatch, Kernel } from '../kernel.ts';
import { toSingle } from '../scaling.ts';

const WORKGROUP = 256;

/** Takes so many steps from x = 0, and returns x. */
export type Iterate = (load: Float64Array, iterations: number) => Promise<ArrayLike<number>>;

/**
 * Jacobi-preconditioned conjugate gradients as a first course would write it, to be measured
 * against: a kernel for each line of the algorithm, and both dot products finished on the host.
 */
export async function textbookSolver(
  gpu: Gpu,
  arena: Arena,
  matrix: NetworkMatrix,
): Promise<Iterate> {
  const [productKernel, dotKernel, updateKernel, jacobiKernel] = await Promise.all(
    Object.entries({ product, dot, update, jacobi }).map(([name, source]) =>
      Kernel.compile(gpu.device, `textbook ${name}`, [source]),
    ),
  );

  return gpu.checked((): Iterate => {
    const sparse = networkToSparse(matrix);
    const groups = Math.ceil(sparse.rowCount / WORKGROUP);
    const rowStart = arena.upload('row starts', sparse.rowStart);
    const columns = arena.upload('columns', sparse.columns);
    const values = arena.upload('values', toSingle(sparse.values, 1));
    const diagonal = arena.upload('diagonal', toSingle(networkDiagonal(matrix), 1));
    const [x, r, z, p, q] = [...'xrzpq'].map((name) => arena.floats(name, sparse.rowCount));
    const partials = arena.floats('partial sums', groups);
    const staging = arena.staging('read-back', x.bytes);

    const multiply = productKernel.bind({ rowStart, columns, values, x: p, product: q }, groups);
    const precondition = jacobiKernel.bind({ diagonal, r, z }, groups);
    const dotPQ = dotKernel.bind({ x: p, y: q, partials }, groups);
    const dotRZ = dotKernel.bind({ x: r, y: z, partials }, groups);
    const updater = (from: DeviceArray, to: DeviceArray): ((a: number, b: number) => Dispatch) => {
      const factors = arena.floats('factors', 2);
      const dispatch = updateKernel.bind({ factors, x: from, y: to }, groups);
      return (a, b) => {
        arena.write(factors, Float32Array.of(a, b));
        return dispatch;
      };
    };
    const [updateX, updateR, updateP] = [updater(p, x), updater(q, r), updater(z, p)];

    async function runAndSum(...dispatches: Dispatch[]): Promise<number> {
      const bytes = await gpu.submit(
        (encoder) => gpu.encode(encoder, dispatches),
        [partials],
        staging,
      );
      return new Float32Array(bytes, 0, groups).reduce((sum, part) => sum + part, 0);
    }

    return async (load, iterations) => {
      arena.write(r, toSingle(load, 1));
      for (const vector of [x, p]) arena.write(vector, new Float32Array(load.length));
      let energy = await runAndSum(precondition, dotRZ);
      for (let k = 0, beta = 0; k < iterations; k++) {
        const alpha = energy / (await runAndSum(updateP(1, beta), multiply, dotPQ));
        const next = await runAndSum(updateX(alpha, 1), updateR(-alpha, 1), precondition, dotRZ);
        beta = next / energy;
        energy = next;
      }
      return new Float32Array(await gpu.submit(() => {}, [x], staging));
    };
  });
}
