import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { HEXAHEDRON, SHAPES, TETRAHEDRON } from '../../mesh/shapes.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import { countUnknowns, type ElasticSpaces } from '../../methods/elasticity/multiscale.ts';
import { refinedWithLabels } from '../../methods/mhm/engine/partition.ts';
import { atLeast, atMost, near, plotted, shown } from '../rows.ts';
import type { StudyRow } from '../types.ts';
import { linearError, sineBody, type SineRun, type SineRuns, stressError } from './sine.ts';

/** n³ cubes, each cut into the 24 tetrahedra between its centre, a face's centre and an edge. */
function starredCubes(n: number): MeshSource {
  const cubes = buildMesh(gridSource({ grid: [n, n, n], size: [1, 1, 1], cell: 'hexahedron' }));
  const { nodeCount, faceCount, cellCount, cells } = cubes;
  const coordinates = new Float64Array(3 * (nodeCount + faceCount + cellCount));
  coordinates.set(cubes.coordinates);
  coordinates.set(cubes.cellCentroids, 3 * (nodeCount + faceCount));
  const nodes: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    SHAPES[HEXAHEDRON].faces.forEach((local, k) => {
      const middle = nodeCount + cubes.cellFaces[6 * cell + k];
      const corners = local.map((i) => cells.nodes[8 * cell + i]);
      for (let i = 0; i < 3; i++) {
        coordinates[3 * middle + i] =
          (coordinates[3 * corners[0] + i] + coordinates[3 * corners[2] + i]) / 2;
      }
      corners.forEach((corner, i) =>
        nodes.push(corner, corners[(i + 1) % 4], middle, nodeCount + faceCount + cell),
      );
    });
  }
  return { coordinates, cells: uniformElements(TETRAHEDRON, Int32Array.from(nodes)) };
}

/** Faces have 4^level pieces, each the face of one tetrahedron of the sub-mesh. */
function configuration(n: number, level: number, degree = 1): readonly [Mesh, ElasticSpaces] {
  const { mesh, labels } = refinedWithLabels(starredCubes(n), level);
  return [mesh, { macroCells: labels, degree, localDegree: degree + 3, pieces: 2 ** level }];
}

/** Figure 6.1. Orders need meshes that only `full` can afford. */
export async function* solidRefinement(runs: SineRuns): AsyncIterable<StudyRow> {
  const { full } = runs.context;
  const linear = await linearError(...configuration(1, 0));
  yield atMost('Tetrahedra: error of a linear displacement', linear, 1e-10, 'exact');
  for (const degree of full ? [1, 2] : [1]) {
    const name = `Tetrahedra, ℓ = ${degree}`;
    let before: number[] = [];
    const sizes = full ? [1, 2, 3, 4] : [1];
    for (const n of sizes) {
      const run = await runs.run(...configuration(n, 0, degree));
      const errors = [run.l2, run.h1, stressError(run.solution)];
      yield plotted(shown(`${name}, n = ${n}: H1 error`, run.h1), 'solid', name, run.unknowns);
      for (const [k, norm] of ['L2', 'H1', 'H(div)'].slice(0, before.length).entries()) {
        const order = Math.log(before[k] / errors[k]) / Math.log(n / (n - 1));
        const [quantity, published] = [`${name}, n = ${n}: order in ${norm}`, degree + 2 - k];
        yield full && n === sizes.at(-1)
          ? atLeast(`${quantity}, less 0.4`, order, published - 0.4, 'published')
          : shown(quantity, order, published);
      }
      before = errors;
      if (n === 4 && degree === 1) yield* costRows(0, run);
    }
  }
}

/** Tables 6.1 to 6.3: one size of face piece, reached by macro cells or by cutting their faces. */
export async function* solidCosts(runs: SineRuns): AsyncIterable<StudyRow> {
  const { full, pacer } = runs.context;
  const published = [
    [1, 3, 34_704],
    [3, 2, 206_064],
    [16, 0, 2_386_944],
  ];
  for (const [n, level, unknowns] of published.slice(0, full ? 3 : 1)) {
    await pacer.checkpoint();
    const [mesh, spaces] = configuration(n, level);
    const count = countUnknowns(sineBody(mesh).problem, spaces);
    yield near(`${n}³ cubes, ${4 ** level} pieces: unknowns`, count, unknowns, 0, 'published');
  }
  for (const level of full ? [1, 2] : []) {
    yield* costRows(level, await runs.run(...configuration(4 >> level, level)));
  }
}

/** Of a run on the stand-in's 1,536 tetrahedra. */
function* costRows(level: number, { solution, unknowns, l2, h1 }: SineRun): Generator<StudyRow> {
  const name = `Stand-in, ${4 >> level}³ cubes, ${4 ** level} pieces`;
  const { seconds, locals } = solution.multiscale;
  const bytes = locals.reduce(
    (sum, own) => sum + own.responses.byteLength + own.block.byteLength,
    0,
  );
  yield plotted(shown(`${name}: H1 error`, h1), 'solid', 'Pieces of one size', unknowns);
  yield shown(`${name}: L2 error`, l2);
  yield shown(`${name}: unknowns`, unknowns);
  yield shown(`${name}: seconds for the local problems`, seconds.local);
  yield shown(`${name}: seconds for the global problem`, seconds.global);
  yield shown(`${name}: megabytes of basis functions and blocks`, bytes / 1e6);
}
