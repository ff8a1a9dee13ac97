import { productRule } from '../../../elements/tables.ts';
import type { TensorField } from '../../../elements/tensor-field.ts';
import { faceArea, faceCentre } from '../../../mesh/geometry.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { FLUX, type Problem, ROBIN } from '../../../problem/types.ts';
import { ifFinite } from '../../cellwise/loads.ts';
import { linksByCell } from '../../hybrid/condensation.ts';
import { forEachPatch } from '../engine/traces.ts';
import type { LocalGeometry, Patch } from '../engine/types.ts';
import { type ElementSpec, pressuresOf } from './element.ts';

/** Solves each local problem by MHM again, on `boxes` inner boxes along each axis. */
export interface Recursion {
  readonly boxes: number;
  readonly degree: number;
  readonly pieces: number;
}

/** A well in one micro cell, which is `count` cells of the sub-mesh from `first` on. */
export interface LocalLink {
  readonly first: number;
  readonly count: number;
  readonly conductance: number;
  readonly pressure: number;
}

/** What a macro cell holds of a Darcy problem, on the cells of its sub-mesh. */
export interface DarcyData {
  readonly element: ElementSpec;
  readonly recursion?: Recursion;
  readonly permeability: TensorField;
  /** The total in each cell; and if it varies within cells, its density at their Gauss points. */
  readonly sources: Float64Array;
  readonly density?: Float64Array;
  readonly links: readonly LocalLink[];
  /**
   * At each point of each patch on the domain's boundary: the outflow per area or the pressure, and
   * then the resistance of a unit area to the outside, which is zero but for Robin's condition.
   */
  readonly boundary: Float64Array;
}

/** Cuts a problem in standard form into the data of its macro cells. */
export function darcyData(
  problem: Problem,
  element: ElementSpec,
  recursion?: Recursion,
): (geometry: LocalGeometry) => DarcyData {
  const { mesh, permeability } = problem;
  const { components } = permeability;
  const linkOf = linksByCell(problem);
  const boundaryIndex = new Int32Array(mesh.faceCount);
  mesh.boundaryFaces.forEach((face, k) => (boundaryIndex[face] = k));
  return (geometry) => {
    const { parents, level } = geometry.sub;
    const count = 2 ** (level * mesh.dimension);
    const values = new Float64Array(components * parents.length);
    const links: LocalLink[] = [];
    for (let cell = 0; cell < parents.length; cell++) {
      for (let c = 0; c < components; c++) {
        values[components * cell + c] = permeability.values[components * parents[cell] + c];
      }
      const link = cell % count === 0 && linkOf(parents[cell]);
      if (link) links.push({ first: cell, count, ...link });
    }
    return {
      element,
      recursion,
      permeability: { components, values },
      ...sampleSource(problem, element, geometry, count),
      links,
      boundary: sampleBoundary(problem, geometry, boundaryIndex),
    };
  };
}

/** Where each cell's Gauss points start in `DarcyData.density`. */
function densityStarts(mesh: Mesh, element: ElementSpec): Int32Array {
  const family = pressuresOf(element);
  const starts = new Int32Array(mesh.cellCount + 1);
  mesh.cells.shapes.forEach((shape, cell) => {
    starts[cell + 1] = starts[cell] + productRule(shape, family(shape).degree).length / 4;
  });
  return starts;
}

/** A micro cell keeps its total: what the formula does not give, such as a well's rate, is spread. */
function sampleSource(
  { mesh: micro, sources: totals, variation }: Problem,
  element: ElementSpec,
  { sub: { mesh, parents } }: LocalGeometry,
  brood: number,
): Pick<DarcyData, 'sources' | 'density'> {
  const sources = new Float64Array(mesh.cellCount);
  let density: Float64Array | undefined;
  if (variation?.source) {
    const family = pressuresOf(element);
    const starts = densityStarts(mesh, element);
    const map = new CellMap(mesh);
    const position = new Float64Array(3);
    let points = new Float64Array(0);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      map.moveTo(cell);
      const rule = productRule(map.shape, family(map.shape).degree);
      if (4 * points.length !== 3 * rule.length) points = new Float64Array(0.75 * rule.length);
      for (let q = 0; q < rule.length; q += 4) {
        map.position(rule[q], rule[q + 1], rule[q + 2], position);
        for (let i = 0; i < 3; i++) points[0.75 * q + i] = position[i];
      }
      const values = ifFinite(variation.source(parents[cell], points));
      if (!values) continue;
      (density ??= new Float64Array(starts[mesh.cellCount])).set(values, starts[cell]);
      for (let q = 0; brood > 1 && q < rule.length; q += 4) {
        const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
        sources[cell] += weight * values[q / 4];
      }
    }
  }
  for (let first = 0; first < mesh.cellCount; first += brood) {
    let rest = totals[parents[first]];
    for (let cell = first; cell < first + brood; cell++) rest -= sources[cell];
    for (let cell = first; cell < first + brood; cell++) {
      sources[cell] += (rest * mesh.cellVolumes[cell]) / micro.cellVolumes[parents[first]];
    }
  }
  return { sources, density };
}

function sampleBoundary(
  { mesh, boundary, variation }: Problem,
  { sub, traces }: LocalGeometry,
  boundaryIndex: Int32Array,
): Float64Array {
  if (traces.sideKinds.every((kind) => kind < 0)) return new Float64Array(0);
  const centre = new Float64Array(3);
  const samples: { face: number; weights: Float64Array; values: Float64Array }[] = [];
  /** The integral of the formula over each micro face. */
  const integrals = new Map<number, number>();
  forEachPatch(traces, ({ side, rim, weights, positions }) => {
    if (traces.sideKinds[side] < 0) return;
    const face = sub.rimFaces[rim];
    faceCentre(mesh, face, centre);
    const points = Float64Array.of(...positions, ...centre);
    const values =
      ifFinite(variation?.boundary?.(boundaryIndex[face], points))?.slice() ??
      new Float64Array(weights.length + 1);
    samples.push({ face, weights, values });
    integrals.set(
      face,
      weights.reduce((sum, weight, q) => sum + weight * values[q], integrals.get(face) ?? 0),
    );
  });
  const numbers: number[] = [];
  for (const { face, weights, values } of samples) {
    const k = boundaryIndex[face];
    const area = faceArea(mesh, face);
    const level =
      boundary.kinds[k] === FLUX
        ? (boundary.values[k] - (integrals.get(face) ?? 0)) / area
        : boundary.values[k] - values[weights.length];
    const resistance = boundary.kinds[k] === ROBIN ? area / boundary.conductances[k] : 0;
    weights.forEach((_, q) => numbers.push(level + values[q], resistance));
  }
  return new Float64Array(numbers);
}

/** Visits the patches on the domain's boundary, with the value given at each point. */
export function forEachBoundaryPatch(
  traces: LocalGeometry['traces'],
  { boundary }: DarcyData,
  visit: (patch: Patch, kind: number, given: Float64Array, resistance: number) => void,
): void {
  if (boundary.length === 0) return;
  let at = 0;
  forEachPatch(traces, (patch) => {
    const kind = traces.sideKinds[patch.side];
    if (kind < 0) return;
    const given = patch.weights.map((_, q) => boundary[at + 2 * q]);
    visit(patch, kind, given, boundary[at + 1]);
    at += 2 * given.length;
  });
}

/** The cells of a sub-mesh as a problem that cell equations can read. It has no boundary data. */
export function subProblem(mesh: Mesh, data: DarcyData): Problem {
  const { permeability, sources, density, element } = data;
  const starts = density && densityStarts(mesh, element);
  const none = new Float64Array(0);
  return {
    mesh,
    permeability,
    sources,
    links: [],
    boundary: { kinds: new Uint8Array(0), values: none, conductances: none },
    namedBoundaries: [],
    variation: starts && { source: (cell) => density.subarray(starts[cell], starts[cell + 1]) },
  };
}
