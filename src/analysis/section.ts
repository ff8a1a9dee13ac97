import { InputError } from '../core/errors.ts';
import { referenceVelocity } from '../elements/raviart-thomas.ts';
import { tensorSize } from '../elements/tensor-field.ts';
import { invertMap, pullInside } from '../mesh/reference-cell.ts';
import type { Vector3 } from '../mesh/types.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import { flowInFractures } from './fracture-probe.ts';
import { cutSegment } from './segment.ts';
import type { Flow, Profile } from './types.ts';

/** A straight line is a curve on the reference cell of a distorted cell: this many chords follow it. */
const CHORDS = 16;

/** The fields along the line between two points, and on a plane mesh the flow across it. */
export function sectionProfile({ problem, fields }: Flow, from: Vector3, to: Vector3): Profile {
  const { mesh } = problem;
  if (mesh.axes.length !== mesh.dimension) {
    throw new InputError('a section needs a plane or solid mesh, not a tilted or curved surface.');
  }
  const pieces = cutSegment(mesh, from, to);
  const length = Math.hypot(...to.map((x, i) => x - from[i]));
  const count = 2 * pieces.length;
  const samples = {
    distances: new Float64Array(count),
    points: new Float64Array(3 * count),
    cells: new Int32Array(count),
    pressure: new Float64Array(count),
    velocity: new Float64Array(3 * count),
    permeability: new Float64Array(count),
  };
  const sampler = new FieldSampler(mesh, fields);
  const { map } = sampler;
  const reference = new Float64Array(6);
  const [point, local, velocity] = [0, 1, 2].map(() => new Float64Array(3));
  const moveTo = (share: number): void => {
    for (let i = 0; i < 3; i++) point[i] = from[i] + share * (to[i] - from[i]);
    invertMap(map, point, local);
    pullInside(map.shape, local);
  };

  let flow = mesh.dimension === 2 ? 0 : NaN;
  pieces.forEach(({ cell, enter, leave }, piece) => {
    sampler.moveTo(cell);
    referenceVelocity(mesh, fields.flux, cell, reference);
    for (let k = 2 * piece; k < 2 * piece + 2; k++) {
      const share = k % 2 ? leave : enter;
      moveTo(share);
      sampler.velocity(local, velocity);
      samples.distances[k] = share * length;
      samples.points.set(point, 3 * k);
      samples.cells[k] = cell;
      samples.pressure[k] = fields.pressure[cell] + sampler.rise(local);
      samples.velocity.set(velocity, 3 * k);
      samples.permeability[k] = tensorSize(problem.permeability, cell, mesh.axes);
    }
    if (mesh.dimension !== 2) return;
    // The Piola map keeps fluxes, and the reference velocity is linear: midpoints are exact.
    const chords = map.affine ? 1 : CHORDS;
    moveTo(enter);
    for (let k = 1; k <= chords; k++) {
      const xi = local[0];
      const eta = local[1];
      moveTo(enter + (k / chords) * (leave - enter));
      flow += (reference[0] + (reference[3] * (xi + local[0])) / 2) * (local[1] - eta);
      flow -= (reference[1] + (reference[4] * (eta + local[1])) / 2) * (local[0] - xi);
    }
  });
  return { ...samples, flow: flow + flowInFractures({ problem, fields }, from, to) };
}
