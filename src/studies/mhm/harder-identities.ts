import { factorise } from '../../linalg/direct/factorise.ts';
import { forEachEntry } from '../../linalg/sparse-algebra.ts';
import { multiply, SparseBuilder } from '../../linalg/sparse.ts';
import { dot, maxAbs, relativeGap } from '../../linalg/vector.ts';
import { buildMesh } from '../../mesh/build.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { gridSource } from '../../mesh/grid.ts';
import type { Mesh } from '../../mesh/types.ts';
import { RT0 } from '../../methods/mhm/darcy/element.ts';
import { darcySetup } from '../../methods/mhm/darcy/setup.ts';
import { solveDarcy } from '../../methods/mhm/darcy/solve.ts';
import { solveMultiscale } from '../../methods/mhm/engine/solve.ts';
import { ContinuousSpace } from '../../methods/mhm/engine/space.ts';
import type { LocalSystem, MultiscaleSolution } from '../../methods/mhm/engine/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atMost } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { galerkinLocal } from './galerkin.ts';
import { diagnostic, namedField, smoothProblem, solveBy, triangles } from './problems.ts';

const identity = (quantity: string, value: number): StudyRow =>
  atMost(quantity, value, 1e-10, 'exact');

const source = (x: number, y: number): number => 1 + 5 * x * y;
const rock = (x: number, y: number): number => Math.exp(2 * Math.sin(9 * x) * Math.cos(7 * y));

export async function* identityRows(context: StudyContext): AsyncIterable<StudyRow> {
  const rough = smoothProblem(triangles(12), { permeability: rock, source, pressure: (x) => x });
  const primal = await solveBy(rough, 'mhm', { macroCells: 'triangles', boxes: 3 }, context);
  yield identity('worst mass defect of a macro cell', diagnostic(primal, 'macroImbalance'));
  yield* singleElementRows(context);

  const plain = planeProblem(triangles(6, { jitter: 0.2 }), { source, pressure: () => 0 });
  const lowest = await solveBy(plain, 'primal-hybrid', { degree: 0, localDegree: 2 }, context);
  const mixed = await solveBy(plain, 'hybrid', { preconditioner: 'direct' }, context);
  yield identity('ℓ = 0, k = 2 against RT0: flux', relativeGap(lowest.flux, mixed.flux));
  yield identity(
    'ℓ = 0, k = 2 against RT0: p₀',
    relativeGap(namedField(lowest, 'coarsePressure'), mixed.pressure),
  );
  const cube = buildMesh(
    gridSource({ grid: [2, 2, 2], size: [1, 1, 1], cell: 'tetrahedron', jitter: 0.2 }),
  );
  for (const mesh of [plain.mesh, cube]) {
    yield identity(
      `basis against its closed form (40), ${mesh.dimension}D`,
      await closedFormGap(mesh, context),
    );
  }

  const nested = await solveBy(rough, 'mhm', { boxes: 2, pieces: 3, innerBoxes: 3 }, context);
  const flat = await solveBy(rough, 'mhm', { boxes: 6 }, context);
  yield identity(
    'recursion against MHM on the inner cells',
    relativeGap(nested.pressure, flat.pressure),
  );
  const resolved = await solveBy(
    rough,
    'mhm-rt0',
    { boxes: 2, innerBoxes: 3, innerPieces: 2 },
    context,
  );
  const single = await solveBy(rough, 'mhm-rt0', { boxes: 2 }, context);
  yield identity(
    'recursion with a resolved inner skeleton against one level',
    relativeGap(resolved.flux, single.flux),
  );
}

/** One element in each macro cell, against matrices that were assembled by another route. */
async function* singleElementRows(context: StudyContext): AsyncIterable<StudyRow> {
  const problem = smoothProblem(triangles(3, { jitter: 0.2 }), { source, pressure: () => 0 });
  const setup = darcySetup(
    problem,
    { kind: 'primal', degree: 3 },
    { macroCells: 'cells', degree: 1 },
  );
  const { solution } = await solveDarcy(problem, setup, context);
  const data = { degree: 3, order: 5, permeability: () => 1, source };
  const systems = solution.locals.map((_, macro) => {
    const { sub, traces } = setup.skeleton.local(macro);
    return galerkinLocal({ mesh: sub.mesh, traces, data });
  });

  let worst = 0;
  solution.locals.forEach(({ block, load, responses, size, particular: { length } }, macro) => {
    const eta = (j: number): Float64Array => responses.subarray(j * length, (j + 1) * length);
    const product = new Float64Array(length);
    for (let i = 0; i < size - 1; i++) {
      multiply(systems[macro].matrix, eta(i), product);
      worst = Math.max(worst, Math.abs(dot(systems[macro].load, eta(i)) - load[i]) / maxAbs(load));
      for (let j = 0; j < size - 1; j++) {
        worst = Math.max(
          worst,
          Math.abs(dot(product, eta(j)) + block[i * size + j]) / maxAbs(block),
        );
      }
    }
  });
  yield identity('face form (41) against volume form (42)', worst);
  const fields = Float64Array.from(systems.flatMap((_, macro) => [...solution.field(macro)]));
  yield identity(
    'one element against the primal hybrid system (43)',
    relativeGap(fields, monolithic(solution, systems)),
  );
}

/** All pressures of the primal hybrid method, solved for together with the multipliers. */
function monolithic(
  { skeleton }: MultiscaleSolution,
  systems: readonly LocalSystem[],
): Float64Array {
  const width = systems[0].load.length;
  const first = width * systems.length;
  const builder = new SparseBuilder(first + skeleton.count);
  const load = new Float64Array(first + skeleton.count);
  systems.forEach((system, macro) => {
    const { multipliers } = skeleton.local(macro);
    const at = width * macro;
    load.set(system.load, at);
    forEachEntry(system.matrix, (i, j, value) => builder.add(at + i, at + j, value));
    forEachEntry(system.coupling, (i, j, value) => {
      builder.add(at + i, first + multipliers[j], value);
      builder.add(first + multipliers[j], at + i, value);
    });
  });
  return factorise(builder.build(), { kind: 'indefinite' }).solve(load).subarray(0, first);
}

/** -K grad η against s |F| (x - x_F) / (d |K|), where x_F is the corner opposite the face. */
async function closedFormGap(mesh: Mesh, context: StudyContext): Promise<number> {
  const permeability = 3;
  const problem = planeProblem(mesh, { pressure: () => 0 });
  const { skeleton } = darcySetup(problem, RT0, { macroCells: 'cells', degree: 0 });
  const data = { degree: 2, order: 3, permeability: () => permeability, source };
  const solution = await solveMultiscale(
    { skeleton, local: galerkinLocal, data: () => data },
    context,
  );
  const [corners, value, gradient] = [new Int32Array(4), new Float64Array(1), new Float64Array(3)];
  let worst = 0;
  skeleton.partition.faces.forEach(({ first, measure, microFaces }, face) => {
    const own = corners.subarray(0, faceNodes(mesh, microFaces[0], corners));
    for (const { macro, field } of solution.basisFunction(face)) {
      const nodes = mesh.cells.nodes.subarray(
        mesh.cells.nodeStart[macro],
        mesh.cells.nodeStart[macro + 1],
      );
      const opposite = nodes.filter((node) => !own.includes(node))[0];
      const scale =
        ((macro === first ? 1 : -1) * measure) / (mesh.dimension * mesh.cellVolumes[macro]);
      const space = new ContinuousSpace(skeleton.local(macro).sub.mesh, 2);
      space.forEachPoint(2, (point) => {
        space.evaluate(field, point, value, gradient);
        for (const i of mesh.axes) {
          const expected = scale * (point.position[i] - mesh.coordinates[3 * opposite + i]);
          worst = Math.max(worst, Math.abs(permeability * gradient[i] + expected));
        }
      });
    }
  });
  return worst;
}
