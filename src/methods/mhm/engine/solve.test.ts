import { expect, test } from 'vitest';
import { forEachEntry } from '../../../linalg/sparse-algebra.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import { unitMesh } from '../../../problem/testing/build-problem.ts';
import { polynomialBasis, projectOnFace } from './bases.ts';
import { combine } from './condense.ts';
import { solveAgain } from './local-solver.ts';
import { byBoxes, singleCells } from './partition.ts';
import { evenPieces } from './pieces.ts';
import { buildSkeleton } from './skeleton.ts';
import { solveMultiscale } from './solve.ts';
import type { SpacePoint } from './space-point.ts';
import { ContinuousSpace } from './space.ts';
import { addTraceMoments, forEachPatch } from './traces.ts';
import type { LocalJob, LocalSystem, MultiscaleSolution, Partition, TraceTable } from './types.ts';

type Field = (x: Float64Array) => number[];

function polynomials(
  partition: Partition,
  degree: number,
  components = 1,
  level?: (macro: number) => number,
) {
  const basis = (face: Partition['faces'][number]) =>
    polynomialBasis(partition, face, evenPieces(partition, face, 1), { degree, components });
  return buildSkeleton(partition, { basis, order: 5, level });
}

/** ⟨s ψ, g⟩ on the domain's boundary. */
function dirichlet(traces: TraceTable, given: Field) {
  const load = new Float64Array(traces.count);
  forEachPatch(traces, (patch) => {
    if (traces.sideKinds[patch.side] < 0) return;
    const values = [...patch.weights.keys()].flatMap((q) => given(patch.positions.subarray(3 * q)));
    addTraceMoments(patch, values, load);
  });
  return load;
}

function worstError(solution: MultiscaleSolution, degree: number, exact: Field) {
  const errors = solution.locals.flatMap((_, macro) => {
    const positions = new ContinuousSpace(
      solution.skeleton.local(macro).sub.mesh,
      degree,
    ).positions();
    const field = solution.field(macro);
    return Array.from({ length: positions.length / 3 }, (_, node) =>
      exact(positions.subarray(3 * node)),
    )
      .flat()
      .map((value, i) => Math.abs(value - field[i]));
  });
  return Math.max(...errors);
}

/** ∫ a grad φ_i · grad φ_j + b φ_i φ_j + c ∂ₓφ_j φ_i, in the plane. */
function form(a: number, b: number, c = 0) {
  return ({ weight, values: v, gradients: g }: SpacePoint, out: Float64Array, size: number) => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const slopes = g[2 * i] * g[2 * j] + g[2 * i + 1] * g[2 * j + 1];
        out[i * size + j] += weight * (a * slopes + b * v[i] * v[j] + c * g[2 * j] * v[i]);
      }
    }
  };
}

function loadOf(space: ContinuousSpace, source: Field) {
  const width = source(new Float64Array(3)).length;
  const load = new Float64Array(width * space.nodeCount);
  space.forEachPoint(5, ({ nodes, values, weight, position }) =>
    source(position).forEach((f, c) =>
      nodes.forEach((node, i) => (load[width * node + c] += weight * f * values[i])),
    ),
  );
  return load;
}

const bowl: Field = ([x, y]) => [x * x - x * y + 2 * y * y];

function poisson({ mesh, traces }: LocalJob): LocalSystem {
  const space = new ContinuousSpace(mesh, 3);
  return {
    matrix: space.assemble(4, form(1, 0)),
    kind: 'definite',
    coupling: space.traceCoupling(traces),
    load: loadOf(space, () => [-6]),
    traceLoad: dirichlet(traces, bowl),
    kernel: space.kernel('constants'),
  };
}

test('sub-meshes need not match their neighbours', async () => {
  const skeleton = polynomials(singleCells(unitMesh('triangle', 2)), 1, 1, (macro) => macro % 3);
  const solution = await solveMultiscale({ skeleton, local: poisson, data: () => null });
  expect(worstError(solution, 3, bowl)).toBeLessThan(1e-12);
});

test('a prescribed multiplier is no unknown, and is the outward flux', async () => {
  const partition = byBoxes(unitMesh('quadrilateral', 4), [2, 2]);
  const free = polynomials(partition, 1);
  const skeleton = buildSkeleton(partition, {
    order: 5,
    basis(face, index) {
      const basis = free.bases[index]!;
      if (face.second >= 0 || face.frame[0] < -0.5) return basis;
      const prescribed = projectOnFace(
        partition,
        face,
        basis,
        2,
        ({ position: [x, y], normal }, out) => {
          out[0] = -(2 * x - y) * normal[0] - (4 * y - x) * normal[1];
        },
      );
      return { ...basis, prescribed };
    },
  });
  const solution = await solveMultiscale({ skeleton, local: poisson, data: () => null });
  expect(solution.unknowns).toBe(2 * 6 + 4);
  expect(worstError(solution, 3, bowl)).toBeLessThan(1e-12);
});

test('a basis function lives on two macro cells, and kept factors serve another load', async () => {
  const skeleton = polynomials(byBoxes(unitMesh('triangle', 4), [2, 2]), 1);
  const solution = await solveMultiscale({
    skeleton,
    local: poisson,
    data: () => null,
    keepFactors: true,
  });
  const face = skeleton.partition.faces.findIndex(({ second }) => second >= 0);
  const unknown = skeleton.faceStart[face];
  const parts = solution.basisFunction(unknown);
  const { first, second } = skeleton.partition.faces[face];
  expect(parts.map(({ macro }) => macro)).toEqual([first, second]);
  for (const { macro, field } of parts) {
    const { sub, traces, multipliers } = skeleton.local(macro);
    const { coupling, load } = poisson({ mesh: sub.mesh, traces, data: null });
    const j = multipliers.indexOf(unknown);
    load.fill(0);
    forEachEntry(coupling, (row, column, value) => (load[row] -= column === j ? value : 0));
    const local = structuredClone(solution.locals[macro]);
    solveAgain(local, load).forEach((value, i) => expect(value).toBeCloseTo(field[i], 12));
    expect(combine(local, new Float64Array(j + 1).fill(1, j), false)).toEqual(field);
  }
});

test('a complex problem: (-Δ - 3 + 2i) u = f', async () => {
  const exact: Field = (x) => [bowl(x)[0], 1 + x[0]];
  const local = ({ mesh, traces }: LocalJob): LocalSystem => {
    const space = new ContinuousSpace(mesh, 3);
    const [real, imaginary] = [0, 1].map((part) => dirichlet(traces, (x) => [exact(x)[part]]));
    return {
      matrix: {
        ...space.assemble(5, form(1, -3)),
        imaginary: space.assemble(5, form(0, 2)).values,
      },
      kind: 'indefinite',
      coupling: space.traceCoupling(traces),
      load: loadOf(space, (x) => {
        const [a, b] = exact(x);
        return [-6 - 3 * a - 2 * b, 2 * a - 3 * b];
      }),
      traceLoad: Float64Array.from([...real].flatMap((value, i) => [value, imaginary[i]])),
    };
  };
  const skeleton = polynomials(byBoxes(unitMesh('triangle', 4), [2, 2]), 1);
  const solution = await solveMultiscale({ skeleton, local, data: () => null });
  expect(worstError(solution, 3, exact)).toBeLessThan(1e-11);
});

test('a matrix that is not symmetric: -Δu + 5 ∂ₓu + u = f', async () => {
  const local = (job: LocalJob): LocalSystem => {
    const space = new ContinuousSpace(job.mesh, 3);
    return {
      ...poisson(job),
      matrix: space.assemble(5, form(1, 1, 5)),
      kind: 'general',
      load: loadOf(space, (x) => [-6 + 5 * (2 * x[0] - x[1]) + bowl(x)[0]]),
      kernel: undefined,
    };
  };
  const skeleton = polynomials(byBoxes(unitMesh('triangle', 4), [2, 2]), 1);
  expect(
    worstError(await solveMultiscale({ skeleton, local, data: () => null }), 3, bowl),
  ).toBeLessThan(1e-11);
});

test.each(['triangle', 'hexahedron'] as const)(
  'rigid modes as the kernel, on %ss',
  async (cell) => {
    const mesh = unitMesh(cell, 2);
    const d = mesh.dimension;
    const exact: Field = ([x, y, z]) => [1 + x + 2 * y, 3 * y - x + z, 2 * x - z].slice(0, d);
    const local = (job: LocalJob): LocalSystem => {
      const space = new ContinuousSpace(job.mesh, 3, d);
      const matrix = space.assemble(4, ({ weight, gradients: g }, out, size) => {
        for (let a = 0; a < size; a++) {
          for (let b = 0; b < size; b++) {
            const [i, j] = [a - (a % d), b - (b % d)];
            let sum = g[i + (b % d)] * g[j + (a % d)];
            for (let k = 0; a % d === b % d && k < d; k++) sum += g[i + k] * g[j + k];
            out[a * size + b] += weight * sum;
          }
        }
      });
      return {
        matrix,
        kind: 'definite',
        coupling: space.traceCoupling(job.traces),
        load: new Float64Array(space.size),
        traceLoad: dirichlet(job.traces, exact),
        kernel: space.kernel('rigid'),
      };
    };
    const skeleton = polynomials(singleCells(mesh), 1, d);
    const solution = await solveMultiscale({ skeleton, local, data: () => null });
    expect(solution.locals[0].kernelCount).toBe(d === 2 ? 3 : 6);
    expect(worstError(solution, 3, exact)).toBeLessThan(1e-10);
  },
);

test('a shared unknown holds a mean, where no boundary sets the level', async () => {
  const partition = byBoxes(unitMesh('triangle', 4), [2, 2]);
  const { bases } = polynomials(partition, 1);
  const skeleton = buildSkeleton(partition, {
    basis: ({ second }, f) => (second < 0 ? undefined : bases[f]),
    order: 5,
  });
  const local = (job: LocalJob): LocalSystem => {
    const system = poisson(job);
    const { count } = job.traces;
    const coupling = new SparseBuilder(system.load.length, count + 1);
    forEachEntry(system.coupling, coupling.add.bind(coupling));
    system.kernel!.weights[0].forEach((weight, row) => coupling.add(row, count, weight));
    const load = loadOf(new ContinuousSpace(job.mesh, 3), ([x]) => [6 - 12 * x]);
    return { ...system, load, coupling: coupling.build(), traceLoad: undefined };
  };
  const solution = await solveMultiscale({ skeleton, local, data: () => null, sharedCount: 1 });
  expect(worstError(solution, 3, ([x]) => [2 * x ** 3 - 3 * x * x + 0.5])).toBeLessThan(1e-12);
  expect(solution.values[skeleton.count]).toBeCloseTo(0, 12);
});
