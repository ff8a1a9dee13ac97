import { describe, expect, test } from 'vitest';
import { distortedMesh, mappedMesh } from '../../analysis/testing/meshes.ts';
import { seededRandom } from '../../core/random.ts';
import { assembleHybrid, numberFaces } from '../../methods/hybrid/system.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { Pacer } from '../../core/pacer.ts';
import { SplitVector } from '../network-system.ts';
import { applyNetwork } from '../network.ts';
import { refine } from '../refinement.ts';
import { multiply, multiplyTransposed, SparseBuilder } from '../sparse.ts';
import { dot, extent } from '../vector.ts';
import { buildMultigrid } from './build.ts';

const random = seededRandom(7);
const noise = (size: number) => Float64Array.from({ length: size }, random.normal);
const logNormal = () => Math.exp(2 * random.normal());

function hybridSystem(...given: Parameters<typeof problemOn>) {
  const problem = problemOn(...given);
  return assembleHybrid(problem, numberFaces(problem));
}

async function iterationsOn(system: ReturnType<typeof hybridSystem>) {
  const { operator } = await buildMultigrid(system.matrix);
  const settings = { tolerance: 1e-8, maxIterations: 500, pacer: new Pacer() };
  const { status, iterations } = await refine(
    system,
    operator,
    new SplitVector(operator.size),
    settings,
  );
  expect(status).toBe('converged');
  return iterations;
}

describe('the hierarchy', async () => {
  const { matrix } = hybridSystem(distortedMesh('quadrilateral', 30, 2), {
    permeability: logNormal,
  });
  const { operator, hierarchy } = await buildMultigrid(matrix, { withHierarchy: true });
  const { levels, coarsest } = hierarchy!;

  test('has Galerkin products for its coarse levels, row sums included', () => {
    expect(levels.length).toBeGreaterThan(2);
    levels.forEach(({ matrix: fine, prolongation }, k) => {
      const { rowCount, columnCount } = prolongation;
      for (const x of [noise(columnCount), new Float64Array(columnCount).fill(1)]) {
        const [spread, image] = [new Float64Array(rowCount), new Float64Array(rowCount)];
        const [expected, actual] = [new Float64Array(columnCount), new Float64Array(columnCount)];
        multiply(prolongation, x, spread);
        applyNetwork(fine, spread, image);
        multiplyTransposed(prolongation, image, expected);
        applyNetwork(levels[k + 1]?.matrix ?? coarsest, x, actual);
        actual.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 9));
      }
    });
  });

  test('gives a symmetric, positive cycle that never overshoots', () => {
    const [x, y] = [noise(operator.size), noise(operator.size)];
    const [bx, by, abx] = [x.slice(), x.slice(), x.slice()];
    operator.apply(x, bx);
    operator.apply(y, by);
    applyNetwork(matrix, bx, abx);
    expect(dot(y, bx) / dot(x, by)).toBeCloseTo(1, 10);
    expect(dot(bx, abx)).toBeGreaterThan(0);
    // The eigenvalues of B A lie in (0, 1].
    expect(dot(bx, abx)).toBeLessThanOrEqual(dot(x, bx));
  });
});

test('iterations hardly grow with sixteen times the unknowns', async () => {
  const few = await iterationsOn(
    hybridSystem(distortedMesh('triangle', 32, 1), { permeability: logNormal }),
  );
  const many = await iterationsOn(
    hybridSystem(distortedMesh('triangle', 128, 1), { permeability: logNormal }),
  );
  expect(many).toBeLessThanOrEqual(1.5 * few);
  expect(many).toBeLessThan(30);
});

describe('matrices with positive couplings', () => {
  const flatBoxes = mappedMesh('hexahedron', 14, (x, y, z) => [x, 0.5 * y, 0.02 * z]);
  const layered = () => [logNormal(), logNormal(), 1e-3 * logNormal()];
  const CASES = {
    'stretched rectangles': () =>
      hybridSystem(mappedMesh('quadrilateral', 64, (x, y) => [x, 0.01 * y, 0])),
    'stretched boxes': () => hybridSystem(flatBoxes, { permeability: layered }),
    'anisotropy of 100 across the grid': () =>
      hybridSystem(distortedMesh('triangle', 48, 1), {
        permeability: () => [75.25, 25.75, 1, -42.87, 0, 0],
      }),
    'jittered tetrahedra': () =>
      hybridSystem(distortedMesh('tetrahedron', 10, 1), { permeability: logNormal }),
  };

  test.each(Object.entries(CASES))('%s', async (_, build) => {
    const system = build();
    expect(extent(system.matrix.couplings.values).max).toBeGreaterThan(0);
    const iterations = await iterationsOn(system);
    expect(iterations).toBeLessThan(60);
  });

  test('the cell pressures serve boxes as a coarse level at any stretch', async () => {
    for (const mesh of [unitMesh('hexahedron', 14), flatBoxes]) {
      const { report } = await solveProblem(problemOn(mesh, { permeability: layered }));
      expect(report.status).toBe('converged');
      expect(report.iterations).toBeLessThan(40);
    }
  });
});

test('unknowns that are coupled to nothing are solved by the smoother alone', async () => {
  const grounding = Float64Array.from({ length: 200 }, (_, i) => i + 1);
  const { operator } = await buildMultigrid({
    couplings: new SparseBuilder(200).build(),
    grounding,
  });
  const x = new Float64Array(200);
  operator.apply(grounding, x);
  x.forEach((value) => expect(value).toBeCloseTo(1, 14));
});

test('a numbering with long jumps gives the same cycle as one without', async () => {
  // A band, alone or with its second half moved beyond 100,000 unknowns that stand apart.
  const cycleOn = async (gap: number) => {
    const size = 2000 + gap;
    const place = (k: number) => (k < 1000 ? k : k + gap);
    const builder = new SparseBuilder(size);
    for (let k = 0; k < 2000; k++) {
      for (let other = Math.max(k - 3, 0); other < k; other++) {
        builder.add(place(k), place(other), -1);
        builder.add(place(other), place(k), -1);
      }
    }
    const grounding = new Float64Array(size).fill(0.01);
    const { operator } = await buildMultigrid({ couplings: builder.build(), grounding });
    const x = new Float64Array(size).fill(1);
    operator.apply(x, x);
    return Array.from({ length: 2000 }, (_, k) => x[place(k)]);
  };
  expect(await cycleOn(100_000)).toEqual(await cycleOn(0));
});
