import { seededRandom } from '../../core/random.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { buildMesh } from '../../mesh/build.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { sheetOfCells } from '../../mesh/seams.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import { massDefects } from '../../problem/balance.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import { atMost, plotted, shown } from '../rows.ts';
import { solveTightly } from '../solve-scene.ts';
import type { StudyContext, StudyRow } from '../types.ts';

/** A node moves by at most this share of the least height of its triangles. */
const DISPLACEMENT = 0.2;

/** Each sheet with nodes of its own, moved at random in its plane. The old faces are the table of joins. */
function displaced(mesh: Mesh): Mesh {
  const { cells, cellFaces, cellVolumes } = mesh;
  const owners = sheetOfCells(mesh);
  const numbers = new Map<number, number>();
  const reach: number[] = [];
  const nodes = cells.nodes.map((node, side) => {
    const cell = Math.floor(side / 3);
    const key = owners[cell] * mesh.nodeCount + node;
    const own = numbers.get(key) ?? numbers.size;
    numbers.set(key, own);
    const longest = Math.max(...[0, 1, 2].map((k) => faceArea(mesh, cellFaces[3 * cell + k])));
    reach[own] = Math.min(reach[own] ?? Infinity, (DISPLACEMENT * 2 * cellVolumes[cell]) / longest);
    return own;
  });
  const { uniform } = seededRandom(2);
  const coordinates = new Float64Array(3 * numbers.size);
  for (const [key, own] of numbers) {
    const sheet = mesh.sheets?.list[Math.floor(key / mesh.nodeCount)];
    const angle = 2 * Math.PI * uniform();
    sheet?.u.forEach((u, i) => {
      const move = reach[own] * (Math.cos(angle) * u + Math.sin(angle) * sheet.v[i]);
      coordinates[3 * own + i] = mesh.coordinates[3 * (key % mesh.nodeCount) + i] + move;
    });
  }
  const joins = Array.from({ length: mesh.faceCount }, (): number[] => []);
  cellFaces.forEach((face, side) =>
    joins[face].push(nodes[side], nodes[side % 3 === 2 ? side - 2 : side + 1]),
  );
  return buildMesh({ coordinates, cells: { ...cells, nodes }, joins });
}

/** The least share of the area that holds half the integral of the speed. */
function channelShare({ mesh }: Problem, { flux }: Solution): number {
  const velocities = cellVelocities(mesh, flux);
  const speeds = mesh.cellVolumes.map((_, cell) =>
    Math.hypot(...velocities.subarray(3 * cell, 3 * cell + 3)),
  );
  let rest = speeds.reduce((sum, speed, cell) => sum + speed * mesh.cellVolumes[cell], 0) / 2;
  let area = 0;
  for (const cell of allIndices(mesh.cellCount).sort((a, b) => speeds[b] - speeds[a])) {
    if (rest <= 0) break;
    rest -= speeds[cell] * mesh.cellVolumes[cell];
    area += mesh.cellVolumes[cell];
  }
  return area / mesh.cellVolumes.reduce((sum, part) => sum + part);
}

/** Section 7.2 gives no data. This is a seeded network with log-normal K in each triangle. */
export async function* fieldRows(context: StudyContext): AsyncIterable<StudyRow> {
  const { built } = await solveTightly(
    {
      version: 1,
      mesh: { network: { seed: 1, count: 30, minLength: 0.45 }, meshing: 'fitted', cellSize: 0.05 },
      permeability: 1,
      boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    },
    context,
  );
  const { mesh } = built.problem;
  const { normal } = seededRandom(1);
  const draws = mesh.cellVolumes.map(() => normal());
  const settings = { method: 'condensed', backend: 'cpu', tolerance: 1e-11 } as const;
  let before = 1;
  for (const deviation of [0, 1, 2, 3]) {
    const values = draws.map((draw) => Math.exp(deviation * draw));
    const problem: Problem = { ...built.problem, permeability: { components: 1, values } };
    const solution = await solveProblem(problem, settings, context);
    const share = channelShare(problem, solution);
    const row = atMost(
      `Share of the area with half the flow, at σ = ${deviation}`,
      share,
      before,
      'published',
    );
    yield plotted({ ...row, origin: 'measured' }, 'channels', 'Share', deviation);
    before = share;
    if (deviation !== 2) continue;

    const apart = { ...problem, mesh: displaced(mesh) };
    const moved = await solveProblem(apart, settings, context);
    for (const [name, system, fields] of [
      ['Conforming', problem, solution],
      ['Displaced', apart, moved],
    ] as const) {
      const defects = massDefects(system, fields).map((defect) => defect / fields.report.inflow);
      yield atMost(
        `${name} network: worst cell over the inflow`,
        maxAbs(defects.subarray(0, mesh.cellCount)),
        1e-9,
        'exact',
      );
      yield atMost(
        `${name} network: worst junction over the inflow`,
        maxAbs(defects.subarray(mesh.cellCount)),
        1e-9,
        'exact',
      );
    }
    yield shown(
      'Flow of the displaced network over the conforming',
      moved.report.inflow / solution.report.inflow,
    );
  }
}
