import { sideOf } from '../../mesh/faces.ts';
import { type FractureLayer, levelsOf } from '../../problem/fractures.ts';
import type { Problem } from '../../problem/types.ts';
import { LinearTrace } from './linear-trace.ts';
import { type Terminals, type Unknowns } from './unknowns.ts';

/**
 * Březina's exchange form (4.6) as a sum of squares, Σ_e c_e (Σ_i w_i x_i)², whose weights sum to
 * zero in each term. Term e draws c_e w_i Σ_j w_j x_j out of its terminal i.
 */
export class Exchanges {
  /** Term e has the entries `start[e]` up to `start[e + 1]`. */
  readonly start = [0];
  readonly conductances: number[] = [];
  readonly terminals: number[] = [];
  readonly weights: number[] = [];
  /** Whether the water that an entry draws passes the sides of a trace's cells, as at a wall. */
  readonly throughSides: boolean[] = [];

  add(terminal: number, weight: number, throughSides = false): void {
    this.terminals.push(terminal);
    this.weights.push(weight);
    this.throughSides.push(throughSides);
  }

  /** Ends the term that the last entries belong to. The last weight takes up any rounding. */
  close(conductance: number): void {
    const { weights, start } = this;
    const last = weights.length - 1;
    weights[last] = 0;
    for (let k = start[start.length - 1]; k < last; k++) weights[last] -= weights[k];
    this.conductances.push(conductance);
    this.start.push(this.terminals.length);
  }
}

export type Terms = Omit<Exchanges, 'add' | 'close'>;

interface Meeting {
  readonly host: Problem;
  readonly guest: FractureLayer;
  readonly outer: Terminals;
  readonly inner: Terminals;
  readonly terms: Exchanges;
}

export function listExchanges(problem: Problem, { levels }: Unknowns): Terms {
  const terms = new Exchanges();
  const { coupling = 'conforming', layers = [] } = problem.fractures ?? {};
  layers.forEach((guest, k) => {
    const [outer, inner] = [levels[k], levels[k + 1]];
    const meeting = { host: levelsOf(problem)[k], guest, outer, inner, terms };
    atWalls(meeting);
    // Under a fitted coupling, the cells that are no faces take P0, which locks least.
    if (coupling === 'p1') betweenTraces(meeting);
    else betweenCells(meeting, coupling !== 'naive');
    for (const [side, conductance] of guest.plugs) {
      terms.add(inner.sides[side], 1, true);
      terms.add(inner.faces[guest.mesh.cellFaces[side]], -1, true);
      terms.close(conductance);
    }
  });
  return terms;
}

/** Equation (4.5), with σ shared equally among the sides of the matching face. */
function atWalls({ host: { mesh }, guest, outer, inner, terms }: Meeting): void {
  guest.contact.faces.forEach((face, cell) => {
    if (face < 0 || guest.exchange[cell] === 0) return;
    const [first, end] = [mesh.faceStart[face], mesh.faceStart[face + 1]];
    for (let k = first; k < end; k++) {
      terms.add(outer.sides[sideOf(mesh, mesh.faceCells[k], face)], 1, true);
      terms.add(inner.cells[cell], -1);
      terms.close((guest.exchange[cell] * guest.mesh.cellVolumes[cell]) / (end - first));
    }
  });
}

/** Equation (4.7), a term for each cut cell; or `averaged`, (4.8), one for them all. */
function betweenCells({ guest, outer, inner, terms }: Meeting, averaged: boolean): void {
  const { pointStart, points, hosts } = guest.contact;
  guest.exchange.forEach((sigma, cell) => {
    const [first, end] = [pointStart[cell], pointStart[cell + 1]];
    if (sigma === 0 || first === end) return;
    let total = 0;
    for (let q = first; q < end; q++) total += points[4 * q + 3];
    for (let q = first, measure = 0; q < end; q++) {
      measure += points[4 * q + 3];
      if (q + 1 < end && hosts[q + 1] === hosts[q]) continue;
      terms.add(outer.cells[hosts[q]], averaged ? measure / total : 1);
      if (!averaged || q + 1 === end) {
        terms.add(inner.cells[cell], -1);
        terms.close(sigma * (averaged ? total : measure));
      }
      measure = 0;
    }
  });
}

/** Equation (4.9), a term for each quadrature point. */
function betweenTraces({ host, guest, outer, inner, terms }: Meeting): void {
  const { pointStart, points, hosts } = guest.contact;
  const [outside, inside] = [new LinearTrace(host.mesh), new LinearTrace(guest.mesh)];
  guest.exchange.forEach((sigma, cell) => {
    for (let q = pointStart[cell]; sigma > 0 && q < pointStart[cell + 1]; q++) {
      outside.evaluate(hosts[q], points, 4 * q);
      inside.evaluate(cell, points, 4 * q);
      for (let k = 0; k < outside.count; k++) {
        terms.add(outer.sides[host.mesh.cellStart[hosts[q]] + k], outside.weights[k]);
      }
      for (let k = 0; k < inside.count; k++) {
        terms.add(inner.sides[guest.mesh.cellStart[cell] + k], -inside.weights[k]);
      }
      terms.close(sigma * points[4 * q + 3]);
    }
  });
}
