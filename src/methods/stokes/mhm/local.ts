// The local problem of a macro cell: Stokes or Brinkman flow under the traction -λ. Its pressure
// needs no level, and without drag its velocity is found up to a constant.
import { forEachEntry } from '../../../linalg/sparse-algebra.ts';
import { multiply, multiplyTransposed, SparseBuilder } from '../../../linalg/sparse.ts';
import { addScaled, dot } from '../../../linalg/vector.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { addTraceMoments, forEachPatch } from '../../mhm/engine/traces.ts';
import type { LocalJob, LocalSystem, Patch } from '../../mhm/engine/types.ts';
import { StokesElement } from '../element.ts';
import type { Fluid } from '../fluid.ts';
import {
  addCell,
  continuousUnknowns,
  emptyEquations,
  type Scheme,
  type Unknowns,
} from '../unknowns.ts';

export interface LocalData {
  readonly scheme: Scheme;
  readonly fluid: Fluid;
  /** For each patch on the boundary: the velocity at its points, or without multipliers the traction. */
  readonly given: readonly (Float64Array | undefined)[];
  /** Each enclosure has an unknown ρ, which sets its mean pressure to zero and comes out zero itself. */
  readonly enclosureCount: number;
  readonly enclosure: number;
}

/** Below this θH²/ν the local matrix is too near to singular to be factored as it stands. */
const WEAK_DRAG = 1e-2;

/** Its responses are the values of a `Flow` on the sub-mesh, after `Unknowns.spread`. */
export function stokesLocalProblem({ mesh, traces, data }: LocalJob<LocalData>): LocalSystem {
  const { scheme, fluid, given, enclosure, enclosureCount } = data;
  const unknowns = continuousUnknowns(mesh, scheme);
  const equations = emptyEquations(unknowns);
  const element = new StokesElement(mesh, fluid, unknowns.pair, scheme.stabilisation);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    element.compute(cell);
    addCell(equations, unknowns, element, cell);
  }

  const { load } = equations;
  const coupling = new SparseBuilder(unknowns.count, traces.count + enclosureCount);
  const traceLoad = new Float64Array(traces.count + enclosureCount);
  let index = 0;
  forEachPatch(traces, (patch) => {
    const own = given[index++];
    const { active, values } = patch;
    if (own && active.length > 0) addTraceMoments(patch, own, traceLoad);
    if (own && active.length === 0)
      integrate(unknowns, patch, own, 1, (row, _, value) => (load[row] += value));
    integrate(unknowns, patch, values, active.length, (row, i, value) =>
      coupling.add(row, active[i], value),
    );
  });
  const integrals = unknowns.integrals();
  for (let row = unknowns.firstPressure; enclosure >= 0 && row < unknowns.count; row++) {
    coupling.add(row, traces.count + enclosure, integrals[row]);
  }

  const system = {
    matrix: equations.builder.build(),
    kind: 'indefinite',
    coupling: coupling.build(),
    load,
    traceLoad,
  } as const;
  const d = mesh.dimension;
  const modes = mesh.axes.map((_, a) =>
    load.map((_, i) => Number(i < unknowns.firstPressure && i % d === a)),
  );
  if (fluid.drag)
    return dragNumber(mesh, fluid) < WEAK_DRAG ? withTranslations(system, modes) : system;
  return {
    ...system,
    kernel: { modes, weights: modes.map((mode) => mode.map((one, i) => one * integrals[i])) },
  };
}

/** Hands `add` the integrals of the velocity's functions against `count` vectors at a patch's points. */
function integrate(
  { pair, ofCells, width, mesh }: Unknowns,
  { cell, localFace, locals, weights }: Patch,
  vectors: Float64Array,
  count: number,
  add: (row: number, vector: number, value: number) => void,
): void {
  const { basis, onFace } = pair.velocity;
  const d = mesh.dimension;
  const table = new Float64Array(basis.count * weights.length);
  weights.forEach((_, q) =>
    basis.evaluate(locals.subarray(3 * q), table.subarray(basis.count * q)),
  );
  for (const node of onFace[localFace]) {
    for (let k = 0; k < count * d; k++) {
      let sum = 0;
      for (let q = 0; q < weights.length; q++)
        sum += weights[q] * table[basis.count * q + node] * vectors[count * d * q + k];
      if (sum !== 0)
        add(ofCells[width * cell + basis.count * (k % d) + node], Math.floor(k / d), sum);
    }
  }
}

/** The mean of θH²/ν over the macro cell, along the axis where it is least. */
function dragNumber({ dimension: d, cellVolumes }: Mesh, { drag, viscosity }: Fluid): number {
  const volume = cellVolumes.reduce((sum, own) => sum + own);
  const totals = Array.from({ length: d }, (_, a) =>
    cellVolumes.reduce(
      (sum, own, cell) => sum + (own * (drag?.[(cell * d + a) * d + a] ?? 0)) / viscosity[cell],
      0,
    ),
  );
  return Math.min(...totals) * volume ** (2 / d - 1);
}

/**
 * The same problem in other unknowns. The first node is held still, and the translations z of the
 * whole cell become global unknowns, as they are in Stokes flow, but with a small energy zᵀ A z.
 */
function withTranslations(
  {
    matrix,
    coupling,
    load,
    traceLoad,
  }: Required<Pick<LocalSystem, 'matrix' | 'coupling' | 'load' | 'traceLoad'>>,
  modes: readonly Float64Array[],
): LocalSystem {
  const [held, first] = [modes.length, coupling.columnCount];
  const size = first + held;
  const inner = new SparseBuilder(matrix.rowCount);
  const outer = new SparseBuilder(matrix.rowCount, size);
  forEachEntry(matrix, (i, j, value) => {
    if (i === j || Math.min(i, j) >= held) inner.add(i, j, value);
  });
  forEachEntry(coupling, (i, j, value) => {
    if (i >= held) outer.add(i, j, value);
  });
  const direct = new Float64Array(size * size);
  const [image, moments] = [new Float64Array(load.length), new Float64Array(first)];
  modes.forEach((mode, k) => {
    const own = first + k;
    multiply(matrix, mode, image);
    for (let i = held; i < image.length; i++) outer.add(i, own, image[i]);
    multiplyTransposed(coupling, mode, moments);
    [...moments, ...modes.map((other) => dot(other, image))].forEach((value, j) => {
      direct[own * size + j] = direct[j * size + own] = value;
    });
  });
  return {
    matrix: inner.build(),
    kind: 'indefinite',
    coupling: outer.build(),
    load: load.slice().fill(0, 0, held),
    direct,
    traceLoad: Float64Array.of(...traceLoad, ...modes.map((mode) => dot(mode, load))),
    expand(unknowns, column) {
      const field = unknowns.slice();
      if (column >= first) addScaled(field, 1, modes[column - first]);
      return field;
    },
  };
}
