import { energyError } from '../../analysis/energy-error.ts';
import { type ExactSolution, l2Errors } from '../../analysis/errors.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { extrude } from '../../mesh/extrude.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { splitIntoSimplices } from '../../mesh/refine/simplices.ts';
import { QUADRILATERAL } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { rt1 } from '../../methods/higher-order/method.ts';
import { refinedWithLabels } from '../../methods/mhm/engine/partition.ts';
import { prepareRun } from '../../methods/solve-problem.ts';
import { standardForm } from '../../problem/standard-form.ts';
import {
  type FlowFields,
  FLUX,
  PRESSURE,
  type Problem,
  type Solution,
} from '../../problem/types.ts';
import { solveForStudy } from '../plane-problem.ts';
import { atMost, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { withMacroCells } from './exact-problems.ts';
import { NO_FLOW } from './identities.ts';

type Solid = 'hexahedra' | 'prisms' | 'tetrahedra';

/** In SI units. The mobility is the permeability over the viscosity. */
const [WELL_RADIUS, OUTER_RADIUS, THICKNESS] = [0.2, 50, 10];
const [MOBILITY, OUTER_PRESSURE, RATE] = [1e-13 / 1e-3, 25e6, 0.01];
const [SECTORS, RINGS] = [8, 4];
const STRENGTH = RATE / (2 * Math.PI * THICKNESS);

const DUPUIT_THIEM: ExactSolution = {
  pressure: (x, y) =>
    OUTER_PRESSURE - (STRENGTH / MOBILITY) * Math.log(Math.hypot(x, y) / OUTER_RADIUS),
  velocity: (x, y) => [(STRENGTH * x) / (x * x + y * y), (STRENGTH * y) / (x * x + y * y)],
};

/** An octagonal ring whose radii grow geometrically, with every edge then halved `levels` times. */
function wellMesh(solid: Solid, levels: number): Mesh {
  const coordinates: number[] = [];
  const nodes: number[] = [];
  for (let ring = 0; ring <= RINGS; ring++) {
    const radius = WELL_RADIUS * (OUTER_RADIUS / WELL_RADIUS) ** (ring / RINGS);
    for (let sector = 0; sector < SECTORS; sector++) {
      const angle = (2 * Math.PI * sector) / SECTORS;
      coordinates.push(radius * Math.cos(angle), radius * Math.sin(angle), 0);
      const [a, b] = [sector, (sector + 1) % SECTORS].map((k) => SECTORS * ring + k);
      if (ring < RINGS) nodes.push(a, a + SECTORS, b + SECTORS, b);
    }
  }
  const plan = {
    coordinates: Float64Array.from(coordinates),
    cells: uniformElements(QUADRILATERAL, Int32Array.from(nodes)),
  };
  const slab = extrude(solid === 'prisms' ? splitIntoSimplices(plan) : plan, 2, {
    height: THICKNESS,
    layers: 1,
  });
  const coarse = buildMesh(solid === 'tetrahedra' ? splitIntoSimplices(slab) : slab);
  return refinedWithLabels(coarse, levels).mesh;
}

/** The exact pressure on both flat-sided walls, and no flow through the top and the bottom. */
function wellProblem(mesh: Mesh): Problem {
  const centre = new Float64Array(3);
  const count = mesh.boundaryFaces.length;
  const [kinds, values] = [new Uint8Array(count).fill(FLUX), new Float64Array(count)];
  const bore: number[] = [];
  mesh.boundaryFaces.forEach((face, k) => {
    faceCentre(mesh, face, centre);
    if (centre[2] < 1e-9 || centre[2] > THICKNESS - 1e-9) return;
    kinds[k] = PRESSURE;
    values[k] = DUPUIT_THIEM.pressure(centre[0], centre[1], centre[2]);
    if (Math.hypot(centre[0], centre[1]) <= WELL_RADIUS) bore.push(face);
  });
  const pressures = (points: Float64Array): Float64Array =>
    new Float64Array(points.length / 3).map((_, q) =>
      DUPUIT_THIEM.pressure(points[3 * q], points[3 * q + 1], 0),
    );
  return {
    mesh,
    permeability: { components: 1, values: new Float64Array(mesh.cellCount).fill(MOBILITY) },
    sources: new Float64Array(mesh.cellCount),
    links: [],
    boundary: { kinds, values, conductances: new Float64Array(count) },
    namedBoundaries: [{ name: 'well', members: Int32Array.from(bore) }],
    variation: { boundary: (k, points) => (kinds[k] === PRESSURE ? pressures(points) : undefined) },
  };
}

/** The macro cells are the coarse ones, halved 0 to `levels` times. The fine mesh stays. */
async function solveLevels(
  problem: Problem,
  levels: number,
  context: StudyContext,
): Promise<Solution[]> {
  const solutions: Solution[] = [];
  for (let level = 0; level <= levels; level++) {
    const mesh = withMacroCells(problem.mesh, (cell) => cell >> (3 * (levels - level)));
    const settings = { method: 'mhm-hdiv', options: { macroCells: 'regions', workers: 0 } };
    solutions.push(await solveForStudy({ ...problem, mesh }, settings, context));
  }
  return solutions;
}

/** The hybridised mixed method on the whole mesh. Its record offers it for plane meshes only. */
async function plainMixed(original: Problem, { signal }: StudyContext): Promise<FlowFields> {
  const { problem, restore } = standardForm(original);
  const settings = {
    backend: 'cpu',
    tolerance: 1e-12,
    options: { preconditioner: 'direct' },
  } as const;
  const { context } = await prepareRun(rt1, problem, settings, { signal });
  return restore(await rt1.solve(problem, context));
}

/** One takes a given pressure's moments and the other its values, so both get one for each face. */
async function finestIsPlain(
  solid: Solid,
  levels: number,
  context: StudyContext,
): Promise<StudyRow> {
  const problem = { ...wellProblem(wellMesh(solid, levels)), variation: undefined };
  const [finest] = await solveLevels(problem, 0, context);
  const gap = energyError(problem, finest, await plainMixed(problem, context), { order: 3 });
  const size = energyError(problem, finest, NO_FLOW, { order: 3 });
  const name = `Well, ${problem.mesh.cellCount} ${solid}: gap of the last level to the plain mixed solution`;
  return atMost(name, gap / size, 1e-9, 'exact');
}

/** Problem 4. */
export async function* radialWell(context: StudyContext): AsyncIterable<StudyRow> {
  for (const solid of ['hexahedra', 'prisms', 'tetrahedra'] as const) {
    const levels = context.full ? 2 : 1;
    const problem = wellProblem(wellMesh(solid, levels));
    const solutions = await solveLevels(problem, levels, context);
    const errors = solutions.map((solution) => l2Errors(problem.mesh, solution, DUPUIT_THIEM, 4));
    const name = `Well, ${problem.mesh.cellCount} ${solid}`;
    for (const [level, { velocity, pressure }] of errors.slice(0, -1).entries()) {
      const row = shown(
        `${name}, level ${level}: flux error ratio`,
        velocity / errors[levels].velocity,
      );
      yield plotted(row, 'well', solid, solutions[level].report.unknowns);
      yield shown(
        `${name}, level ${level}: pressure error ratio`,
        pressure / errors[levels].pressure,
      );
      const growth = errors[level + 1].velocity / velocity;
      yield atMost(
        `${name}: flux error of level ${level + 1} over the one before`,
        growth,
        1,
        'published',
      );
    }
    const last = solutions[levels];
    yield plotted(
      shown(`${name}, last level: flux error ratio`, 1),
      'well',
      solid,
      last.report.unknowns,
    );
    yield within(`${name}: rate, m³/s`, -last.report.flow.well, RATE, 0.02, 'exact');
    yield await finestIsPlain(solid, levels - 1, context);
  }
}

/** Problem 5. The paper halves three times, which only the long tests do. */
export async function* oscillatoryWell(context: StudyContext, levels = 2): AsyncIterable<StudyRow> {
  if (!context.full) return;
  const mesh = wellMesh('hexahedra', levels);
  const wave = (t: number): number => 2 + 1.8 * Math.sin((Math.PI * t) / 25);
  const values = new Float64Array(3 * mesh.cellCount);
  for (let at = 0; at < values.length; at += 3) {
    const [x, y, z] = mesh.cellCentroids.subarray(at);
    values[at] = (1e-4 * wave(x * y)) / wave(y);
    values[at + 1] = (1e-6 * wave(x * y)) / wave(x);
    values[at + 2] = (1e-6 * wave(z * z)) / wave(z);
  }
  const problem: Problem = { ...wellProblem(mesh), permeability: { components: 3, values } };
  const solutions = await solveLevels(problem, levels, context);
  const size = energyError(problem, solutions[levels], NO_FLOW, { order: 3 });
  let previous: number | undefined;
  for (const [level, solution] of solutions.slice(0, -1).entries()) {
    const distance = energyError(problem, solution, solutions[levels], { order: 3 }) / size;
    const name = `Oscillatory well: distance of level ${level} to level ${levels}`;
    yield previous === undefined
      ? shown(name, distance)
      : atMost(name, distance, previous, 'published');
    previous = distance;
  }
}
