import { valueTables } from '../../elements/conforming-matrices.ts';
import { areaShares, FACE_CENTRES, faceRule } from '../../elements/face-rule.ts';
import { byShape, type Family, largestOver } from '../../elements/family.ts';
import type { NodalElement } from '../../elements/lagrange.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { FLUX, type Problem } from '../../problem/types.ts';

/** The source against the functions φ_i of an element, on one cell at a time. */
export class SourceLoad {
  /** ∫ f φ_i. They sum to the cell's entry in `problem.sources`. */
  readonly load: Float64Array;
  /** The mean of each φ_i over the cell. They sum to one. */
  readonly means: Float64Array;
  private readonly problem: Problem;
  private readonly map: CellMap;
  private readonly point = new Float64Array(3);
  private readonly tables: Family<{
    rule: Float64Array;
    values: Float64Array[];
    points: Float64Array;
  }>;

  constructor(problem: Problem, family: Family<NodalElement>) {
    this.problem = problem;
    this.map = new CellMap(problem.mesh);
    const size = largestOver(problem.mesh.cells.shapes, (shape) => family(shape).basis.count);
    this.load = new Float64Array(size);
    this.means = new Float64Array(size);
    this.tables = byShape((shape) => {
      const { rule, table: values } = valueTables(family)(shape);
      return { rule, values, points: new Float64Array(3 * values.length) };
    });
  }

  compute(cell: number): void {
    const { map, load, means, problem } = this;
    map.moveTo(cell);
    const { rule, values } = this.tables(map.shape);
    const density = this.density(cell);
    const count = values[0].length;
    let volume = 0;
    let total = 0;
    load.fill(0);
    means.fill(0);
    for (let q = 0; q < rule.length; q += 4) {
      const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
      const supply = density ? weight * density[q / 4] : 0;
      volume += weight;
      total += supply;
      for (let i = 0; i < count; i++) {
        means[i] += weight * values[q / 4][i];
        load[i] += supply * values[q / 4][i];
      }
    }
    // The rest, such as a well's rate, is spread evenly.
    for (let i = 0; i < count; i++) {
      means[i] /= volume;
      load[i] += means[i] * (problem.sources[cell] - total);
    }
  }

  private density(cell: number): Float64Array | undefined {
    const { map, point } = this;
    const { variation } = this.problem;
    if (!variation?.source) return undefined;
    const { rule, points } = this.tables(map.shape);
    for (let q = 0; q < rule.length / 4; q++) {
      map.position(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2], point);
      points.set(point, 3 * q);
    }
    return ifFinite(variation.source(cell, points));
  }
}

/** A formula may be singular at a point that the scene never tried. The mean then has to do. */
export function ifFinite(values: Float64Array | undefined): Float64Array | undefined {
  return values?.every(Number.isFinite) ? values : undefined;
}

function boundaryFormula(
  problem: Problem,
  k: number,
  map: CellMap,
  locals: readonly (readonly number[])[],
): Float64Array | undefined {
  const points = new Float64Array(3 * locals.length);
  locals.forEach(([xi, eta, zeta], q) => map.position(xi, eta, zeta, points.subarray(3 * q)));
  return ifFinite(problem.variation?.boundary?.(k, points));
}

/** Boundary face k, which is face `face` of the cell that `map` is at. */
export interface BoundarySide {
  readonly k: number;
  readonly face: number;
  readonly map: CellMap;
}

/** How far the given pressure at reference points of a face lies above that at its centre. */
export function pressureRises(
  problem: Problem,
  { k, face, map }: BoundarySide,
  locals: readonly (readonly number[])[],
): number[] {
  const values = boundaryFormula(problem, k, map, [...locals, FACE_CENTRES[map.shape][face]]);
  return locals.map((_, q) => (values ? values[q] - values[locals.length] : 0));
}

/** One Gauss point of a flux or Robin face, where outflow = conductance × (p - value) + extra. */
export interface BoundaryPoint {
  readonly local: readonly number[];
  readonly conductance: number;
  readonly extra: number;
}

export function boundaryPoints(
  problem: Problem,
  side: BoundarySide,
  order: number,
): BoundaryPoint[] {
  const { k, face, map } = side;
  const { mesh, boundary } = problem;
  const rule = faceRule(map.shape, face, order);
  const shares = areaShares(map, rule);
  if (boundary.kinds[k] !== FLUX) {
    return pressureRises(problem, side, rule.points).map((rise, q) => {
      const conductance = shares[q] * boundary.conductances[k];
      return { local: rule.points[q], conductance, extra: -conductance * rise };
    });
  }
  const density = boundaryFormula(problem, k, map, rule.points) ?? new Float64Array(shares.length);
  const mean = shares.reduce((sum, share, q) => sum + share * density[q], 0);
  const area = faceArea(mesh, mesh.boundaryFaces[k]);
  return rule.points.map((local, q) => ({
    local,
    conductance: 0,
    extra: shares[q] * (boundary.values[k] + area * (density[q] - mean)),
  }));
}
