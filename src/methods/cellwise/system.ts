import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import type { Family } from '../../elements/family.ts';
import { type DofMap, dofMap, type Terminals } from '../../elements/terminals.ts';
import type { ElementMatrices } from '../../linalg/linear-system.ts';
import type { NetworkSystem } from '../../linalg/network-system.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import type { Mesh } from '../../mesh/types.ts';
import { cachedByLayout } from '../../problem/layout-cache.ts';
import { PRESSURE, type Problem, ROBIN } from '../../problem/types.ts';
import { linksByCell } from '../hybrid/condensation.ts';
import { assembleNetwork, LinkList } from '../network/assembly.ts';
import type { NetworkMethod } from '../network/solve-once.ts';
import { boundaryPoints, type BoundarySide, pressureRises } from './loads.ts';

/** Entries of all cell matrices together. Assembly then takes about a gigabyte. */
const MAX_ENTRIES = 8e7;

/**
 * One cell at a time, as its terminals see it. With pressures λ on them, and Q leaving through links,
 *
 *     outflows = load - matrix λ - shares Q,    mean pressure = sharesᵀλ + offset - resistance Q.
 */
export interface CellEquations {
  readonly family: Family<Terminals>;
  /** Row by row. Its rows sum to zero. */
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  /** They sum to one. */
  readonly shares: Float64Array;
  readonly offset: number;
  readonly resistance: number;
  /** Returns the number of terminals. */
  compute(cell: number): number;
}

export interface Numbering {
  readonly space: DofMap;
  readonly size: number;
  readonly fixedCount: number;
  /** The unknown at each terminal of each cell, or ~k where the pressure is the kth that is given. */
  readonly terminals: Int32Array;
}

const numberings = new Map<Family<Terminals>, (problem: Problem) => Numbering>();

/** The unknowns come in the order of `dofMap`. */
export function numberUnknowns(problem: Problem, family: Family<Terminals>): Numbering {
  let cached = numberings.get(family);
  if (!cached) numberings.set(family, (cached = cachedByLayout((p) => buildNumbering(p, family))));
  return cached(problem);
}

function buildNumbering({ mesh, boundary }: Problem, family: Family<Terminals>): Numbering {
  const entries = mesh.cells.shapes.reduce(
    (sum, shape) => sum + family(shape).points.length ** 2,
    0,
  );
  if (entries > MAX_ENTRIES) {
    throw new InputError(
      `this method's cell matrices would hold ${formatCount(entries)} numbers; the limit is ` +
        `${formatCount(MAX_ENTRIES)}. Use a coarser mesh or a lower degree.`,
    );
  }
  const space = dofMap(mesh, family);
  const { cellStart, dofs } = space;
  const isFree = new Uint8Array(space.size);
  for (const dof of dofs) isFree[dof] = 1;
  const codes = new Int32Array(space.size);
  let fixedCount = 0;
  forBoundarySides(mesh, (cell, { k, face, map }) => {
    if (boundary.kinds[k] !== PRESSURE) return;
    for (const i of family(map.shape).onFace[face]) {
      const dof = dofs[cellStart[cell] + i];
      if (isFree[dof]) codes[dof] = ~fixedCount++;
      isFree[dof] = 0;
    }
  });
  let size = 0;
  for (let dof = 0; dof < space.size; dof++) if (isFree[dof]) codes[dof] = size++;
  return { space, size, fixedCount, terminals: dofs.map((dof) => codes[dof]) };
}

function forBoundarySides(mesh: Mesh, visit: (cell: number, side: BoundarySide) => void): void {
  const map = new CellMap(mesh);
  mesh.boundaryFaces.forEach((face, k) => {
    const cell = firstCell(mesh, face);
    map.moveTo(cell);
    visit(cell, { k, face: localFace(mesh, cell, face), map });
  });
}

/** The given pressures. Where faces that meet disagree, as at a corner, it is their mean. */
function fixedPressures(
  problem: Problem,
  family: Family<Terminals>,
  numbering: Numbering,
): Float64Array {
  const { mesh, boundary } = problem;
  const fixed = new Float64Array(numbering.fixedCount);
  const counts = new Int32Array(numbering.fixedCount);
  forBoundarySides(mesh, (cell, side) => {
    if (boundary.kinds[side.k] !== PRESSURE) return;
    const { onFace, points } = family(side.map.shape);
    const own = onFace[side.face];
    pressureRises(
      problem,
      side,
      own.map((i) => points[i]),
    ).forEach((rise, n) => {
      const at = ~numbering.terminals[numbering.space.cellStart[cell] + own[n]];
      fixed[at] += (boundary.values[side.k] + rise - fixed[at]) / ++counts[at];
    });
  });
  return fixed;
}

export interface CellSystem extends NetworkSystem {
  readonly numbering: Numbering;
  readonly fixed: Float64Array;
  readonly elements: ElementMatrices;
}

/** Each row says that the outflows of the cells at one terminal sum to what the boundary takes. */
export function assembleCells(problem: Problem, equations: CellEquations): CellSystem {
  const { mesh, boundary } = problem;
  const { family, matrix, shares } = equations;
  const numbering = numberUnknowns(problem, family);
  const { size, terminals } = numbering;
  const { cellStart } = numbering.space;
  const fixed = fixedPressures(problem, family, numbering);
  const load = new Float64Array(size);
  const links = new LinkList();
  /** Afterwards a cell gives its matrix again, and leaves the load and the links alone. */
  let assembling = true;

  /** Drains `conductance` × (weightsᵀλ - pressure) + `extra`, shared out by the same weights. */
  function drain(
    cell: number,
    weights: Float64Array,
    conductance: number,
    pressure: number,
    extra: number,
    out: Float64Array,
  ): void {
    const count = cellStart[cell + 1] - cellStart[cell];
    for (let i = 0; i < count; i++) {
      const row = assembling ? terminals[cellStart[cell] + i] : -1;
      if (row >= 0) load[row] -= weights[i] * extra;
      if (conductance === 0 || weights[i] === 0) continue;
      if (row >= 0) links.add(row, conductance * weights[i], pressure);
      for (let j = 0; j < count; j++) out[i * count + j] += conductance * weights[i] * weights[j];
    }
  }

  const places = new Int32Array(mesh.faceCount).fill(-1);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== PRESSURE) places[face] = k;
  });
  const map = new CellMap(mesh);
  const [trace, weights] = [shares.slice(), shares.slice()];
  function drainFace(cell: number, face: number, k: number, out: Float64Array): void {
    map.moveTo(cell);
    const element = family(map.shape);
    const outside = boundary.kinds[k] === ROBIN ? boundary.values[k] : 0;
    weights.fill(0);
    for (const { local, conductance, extra } of boundaryPoints(
      problem,
      { k, face, map },
      element.degree + 2,
    )) {
      if (conductance === 0 && extra === 0) continue;
      element.trace(face, local, trace);
      for (const i of element.onFace[face]) weights[i] = trace[i];
      drain(cell, weights, conductance, outside, extra, out);
    }
  }

  const linkOf = linksByCell(problem);
  function cellMatrix(cell: number, out: Float64Array): void {
    const count = equations.compute(cell);
    for (let k = 0; k < count * count; k++) out[k] = matrix[k];
    for (let i = 0; i < count; i++) {
      const row = terminals[cellStart[cell] + i];
      if (assembling && row >= 0) load[row] += equations.load[i];
    }
    const link = linkOf(cell);
    if (link) {
      const leak = 1 / (1 / link.conductance + equations.resistance);
      drain(cell, shares, leak, link.pressure, leak * equations.offset, out);
    }
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const k = places[mesh.cellFaces[side]];
      if (k >= 0) drainFace(cell, side - mesh.cellStart[cell], k, out);
    }
  }

  const elements = { size, cellStart, terminals, fixed, cellMatrix };
  const network = assembleNetwork(elements, links);
  assembling = false;
  return { ...network, load, numbering, fixed, elements };
}

/** What `solveOnce` needs to know of the system. */
export function describeSystem(
  { mesh }: Problem,
  system: CellSystem,
): Omit<NetworkMethod, 'conservative' | 'recover'> {
  const { numbering } = system;
  return {
    system,
    numbering,
    elements: () => system.elements,
    placeOf(unknown) {
      const terminal = numbering.terminals.indexOf(unknown);
      const cell = numbering.space.cellStart.findLastIndex((start) => start <= terminal);
      return `an unknown of ${describeCell(mesh, cell)}`;
    },
  };
}
