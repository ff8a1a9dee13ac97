import { invertInPlane, planeForm, readInPlane } from '../../elements/plane-tensor.ts';
import { piolaVelocity, referenceVelocity } from '../../elements/raviart-thomas.ts';
import { dot } from '../../linalg/vector.ts';
import type { CellMap } from '../../mesh/mapping.ts';
import type { FlowFields, Interior, Problem } from '../../problem/types.ts';
import { MAX_FUNCTIONS } from '../unstable-pair/velocity-space.ts';
import type { EnrichedAnswer } from './answer.ts';
import {
  COLUMNS,
  FORCE,
  hat,
  LocalProblem,
  planeGradients,
  SOURCE,
  VELOCITIES,
} from './local-problem.ts';
import type { LocalPoint } from './local-space.ts';
import type { EnrichedSettings } from './system.ts';

type Velocity = Interior['velocity'];

/** u₁ and p₀ alone. Cells do not balance. */
export function nodalFields(problem: Problem, answer: EnrichedAnswer): FlowFields {
  const { pressure, nodalFlux: flux, linkOutflow } = answer;
  const interior = { degree: 1, rise: () => 0, velocity: nodalVelocity(problem, answer) };
  return { pressure, flux, linkOutflow, leaky: true, interior };
}

/** u₁ + u_D, which balances every cell (Lemma 3), and p₀. */
export function conservativeFields(problem: Problem, answer: EnrichedAnswer): FlowFields {
  const { pressure, nodalFlux, correction, linkOutflow } = answer;
  const velocity = corrected(problem, answer, nodalVelocity(problem, answer));
  const flux = nodalFlux.map((value, face) => value + correction[face]);
  return { pressure, flux, linkOutflow, interior: { degree: 1, rise: () => 0, velocity } };
}

/** u₁ + u_M + u_D (Corollary 10), where u₁ + u_M = K (f - grad p_M); and p₀ + p_M + p_g + p_D. */
export function enrichedFields(
  problem: Problem,
  answer: EnrichedAnswer,
  settings: EnrichedSettings,
): FlowFields {
  const { mesh, permeability } = problem;
  const { local: space, force } = settings;
  const [u, v] = mesh.axes;
  const { momentum, whole } = localPressures(problem, answer, settings);
  const gradients = new Float64Array(space.rule[0].slopes.length);
  const [k, position] = [new Float64Array(3), new Float64Array(3)];
  const jumpRise = correctionRise(problem, answer);

  const driven: Velocity = (map, cell, local, out) => {
    const point = space.at(local[0], local[1]);
    planeGradients(map, mesh.axes, point, gradients);
    map.position(local[0], local[1], 0, position);
    let [x, y] = force?.(position[u], position[v]) ?? [0, 0];
    point.functions.forEach((index, i) => {
      x -= momentum[space.size * cell + index] * gradients[2 * i];
      y -= momentum[space.size * cell + index] * gradients[2 * i + 1];
    });
    readInPlane(permeability, cell, mesh.axes, k);
    out.fill(0);
    out[u] = planeForm(k, 1, 0, x, y);
    out[v] = planeForm(k, 0, 1, x, y);
  };
  const interior: Interior = {
    degree: Math.max(2, space.degree),
    velocity: corrected(problem, answer, driven),
    rise: (map, cell, local) =>
      valueAt(space.at(local[0], local[1]), whole, space.size * cell) + jumpRise(map, cell, local),
  };
  return { ...conservativeFields(problem, answer), interior };
}

function nodalVelocity({ mesh }: Problem, { space, nodal }: EnrichedAnswer): Velocity {
  const components = new Int32Array(MAX_FUNCTIONS);
  return (_, cell, local, out) => {
    space.unknowns(cell, components);
    out.fill(0);
    for (let a = 0; a < VELOCITIES; a++)
      out[mesh.axes[a & 1]] += nodal[components[a]] * hat(a >> 1, local[0], local[1]);
  };
}

function corrected({ mesh }: Problem, { correction }: EnrichedAnswer, base: Velocity): Velocity {
  const reference = new Float64Array(6);
  const added = new Float64Array(3);
  return (map, cell, local, out) => {
    base(map, cell, local, out);
    referenceVelocity(mesh, correction, cell, reference);
    piolaVelocity(map, reference, local[0], local[1], 0, added);
    for (let i = 0; i < 3; i++) out[i] += added[i];
  };
}

/** p_D, with zero mean. Since u_D is linear, its midpoint value gives the drop from the centroid. */
function correctionRise(problem: Problem, answer: EnrichedAnswer): Interior['rise'] {
  const { mesh, permeability } = problem;
  const [u, v] = mesh.axes;
  const velocity = corrected(problem, answer, (_map, _cell, _local, out) => out.fill(0));
  const [resistivity, halfway, speed] = [0, 1, 2].map(() => new Float64Array(3));
  const drop = (map: CellMap, cell: number, xi: number, eta: number): number => {
    const { jacobian: j } = map;
    const [s, t] = [xi - 1 / 3, eta - 1 / 3];
    halfway.set([1 / 3 + s / 2, 1 / 3 + t / 2]);
    velocity(map, cell, halfway, speed);
    return planeForm(
      resistivity,
      speed[u],
      speed[v],
      j[u] * s + j[3 + u] * t,
      j[v] * s + j[3 + v] * t,
    );
  };
  return (map, cell, local) => {
    invertInPlane(permeability, cell, mesh.axes, resistivity);
    const mean =
      (drop(map, cell, 0.5, 0) + drop(map, cell, 0, 0.5) + drop(map, cell, 0.5, 0.5)) / 3;
    return mean - drop(map, cell, local[0], local[1]);
  };
}

/** In the local space, cell after cell: p_M, and p_M + p_g with zero mean. */
function localPressures(
  problem: Problem,
  { space, nodal }: EnrichedAnswer,
  { local: localSpace, force }: EnrichedSettings,
): { momentum: Float64Array; whole: Float64Array } {
  const { size, rule } = localSpace;
  const local = new LocalProblem(problem, localSpace, force);
  const momentum = new Float64Array(size * problem.mesh.cellCount);
  const whole = new Float64Array(momentum.length);
  const components = new Int32Array(MAX_FUNCTIONS);
  const shares = new Float64Array(COLUMNS);
  shares[FORCE] = 1;
  for (let cell = 0, first = 0; first < whole.length; cell++, first += size) {
    local.solve(cell);
    space.unknowns(cell, components);
    for (let a = 0; a < VELOCITIES; a++) shares[a] = -nodal[components[a]];
    for (let i = 0; i < size; i++) {
      momentum[first + i] = dot(shares, local.potentials.subarray(COLUMNS * i, COLUMNS * (i + 1)));
      whole[first + i] = momentum[first + i] + local.potentials[COLUMNS * i + SOURCE];
    }
    const mean = rule.reduce((sum, point) => sum + point.weight * valueAt(point, whole, first), 0);
    for (let i = 0; i < size; i++) whole[first + i] -= mean;
  }
  return { momentum, whole };
}

function valueAt(
  { functions, values }: LocalPoint,
  coefficients: Float64Array,
  first: number,
): number {
  return values.reduce((sum, value, i) => sum + value * coefficients[first + functions[i]], 0);
}
