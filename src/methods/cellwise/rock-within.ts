import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import type { Problem } from '../../problem/types.ts';

const VARYING_ORDER = 4;
/** Exact for the second moments of a simplex. */
const UNIFORM_ORDER = 3;

/** Means over one simplex at a time of s(x), the permeability over that of its cell. */
export class RockWithin {
  arithmetic = 1;
  harmonic = 1;
  /** ξ*: the mean of the reference coordinates, weighted by 1/s. */
  readonly centre = new Float64Array(3);
  /** ∫ (ξ - ξ*)(ξ - ξ*)ᵀ / s over the reference cell, for the first two axes, row by row. */
  readonly spread = new Float64Array(4);
  private readonly ratios: NonNullable<Problem['variation']>['permeability'];
  private readonly map: CellMap;
  private readonly rule: Float64Array;
  private readonly points: Float64Array;
  private readonly point = new Float64Array(3);
  private uniform = false;

  /** Unless `averaged`, s is 1. */
  constructor({ mesh, variation }: Problem, averaged: boolean) {
    this.ratios = averaged ? variation?.permeability : undefined;
    this.map = new CellMap(mesh);
    this.rule = quadratureRule(mesh.cells.shapes[0], this.ratios ? VARYING_ORDER : UNIFORM_ORDER);
    this.points = new Float64Array((3 * this.rule.length) / 4);
  }

  measure(cell: number): void {
    const { rule, centre, spread } = this;
    const ratios = this.sample(cell);
    if (!ratios && this.uniform) return;
    this.uniform = !ratios;
    let [volume, sum, inverse] = [0, 0, 0];
    centre.fill(0);
    spread.fill(0);
    for (let q = 0; q < rule.length; q += 4) {
      const ratio = ratios ? ratios[q / 4] : 1;
      const weight = rule[q + 3] / ratio;
      volume += rule[q + 3];
      sum += rule[q + 3] * ratio;
      inverse += weight;
      for (let i = 0; i < 3; i++) centre[i] += weight * rule[q + i];
      for (let k = 0; k < 4; k++) spread[k] += weight * rule[q + (k >> 1)] * rule[q + (k & 1)];
    }
    for (let i = 0; i < 3; i++) centre[i] /= inverse;
    for (let k = 0; k < 4; k++) spread[k] -= inverse * centre[k >> 1] * centre[k & 1];
    this.arithmetic = sum / volume;
    this.harmonic = volume / inverse;
  }

  /** A formula may fail at a point that the scene never tried. The cell's own K then has to do. */
  private sample(cell: number): Float64Array | undefined {
    const { map, rule, points, point } = this;
    if (!this.ratios) return undefined;
    map.moveTo(cell);
    for (let q = 0; q < rule.length / 4; q++) {
      map.position(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2], point);
      points.set(point, 3 * q);
    }
    const ratios = this.ratios(cell, points);
    return ratios?.every((ratio) => ratio > 0 && ratio < Infinity) ? ratios : undefined;
  }
}

/** The problem with each cell's K replaced by its arithmetic mean. */
export function withMeanPermeability(problem: Problem): Problem {
  const rock = new RockWithin(problem, true);
  const { components } = problem.permeability;
  const values = problem.permeability.values.map((value, k) => {
    if (k % components === 0) rock.measure(k / components);
    return value * rock.arithmetic;
  });
  return { ...problem, permeability: { components, values } };
}
