import { referenceVelocity } from '../../elements/raviart-thomas.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { FACE_PLANES, faceGap } from '../../mesh/reference-cell.ts';
import { SEGMENT, SHAPES } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { projectOnFace } from './crossing.ts';

/** Integrates exp(x) over an interval of length 2 to 1e-12. */
const GAUSS = quadratureRule(SEGMENT, 6);
const MAX_PANELS = 256;

/**
 * The path of a particle through one cell, in closed form (Kaasschieter, thesis, part IV,
 * section 9). On the reference cell each coordinate obeys dξ/dτ = α + γξ, whatever the cell's
 * distortion, and real time passes as dt = porosity × det J dτ.
 */
export class CellPath {
  readonly map: CellMap;
  /** The local number of the face that the path leaves by, or -1 if it never leaves. */
  exitFace = -1;
  /** τ at the exit. */
  exitAt = Infinity;
  /** Whether any face has outflow, within reach or not. */
  hasOutflow = false;
  private readonly mesh: Mesh;
  private readonly flux: Float64Array;
  /** α, then γ. */
  private readonly velocity = new Float64Array(6);
  private readonly start = new Float64Array(3);
  private readonly point = new Float64Array(3);

  constructor(mesh: Mesh, flux: Float64Array) {
    this.mesh = mesh;
    this.flux = flux;
    this.map = new CellMap(mesh);
  }

  /** `direction` is 1 with the flow and -1 against it. */
  begin(cell: number, local: Float64Array, direction: number): void {
    const { mesh, flux, velocity } = this;
    this.map.moveTo(cell);
    referenceVelocity(mesh, flux, cell, velocity);
    for (let k = 0; k < 6; k++) velocity[k] *= direction;
    for (let i = 0; i < 3; i++) this.start[i] = local[i];

    const { shape } = this.map;
    const { faces } = SHAPES[shape];
    const planes = FACE_PLANES[shape];
    this.exitFace = -1;
    this.exitAt = Infinity;
    this.hasOutflow = false;
    for (let face = 0, side = mesh.cellStart[cell]; face < faces.length; face++, side++) {
      // Only the sign of the stored flux opens a face, so two cells never disagree about it.
      const outflow = direction * mesh.faceSign[side] * flux[mesh.sideArcs[side]];
      if (!(outflow > 0)) continue;
      this.hasOutflow = true;
      const axis = planes[4 * face] !== 0 ? 0 : planes[4 * face + 1] !== 0 ? 1 : 2;
      const speedAtFace = faces[face].length === 3 ? 2 * outflow : outflow;
      const gap = Math.max(0, faceGap(shape, face, local));
      const arrival = timeToCover(gap, speedAtFace, velocity[3 + axis]);
      if (arrival >= this.exitAt) continue;
      this.exitAt = arrival;
      this.exitFace = face;
    }
  }

  /** Writes the reference coordinates at τ; at the exit, exactly on its face. */
  place(tau: number, out: Float64Array): void {
    const { velocity, start } = this;
    for (let i = 0; i < 3; i++) {
      const slope = velocity[3 + i];
      const speed = velocity[i] + slope * start[i];
      const z = slope * tau;
      // Round-off grows exponentially beside a dividing plane, and must not leave the cell.
      const move = speed === 0 ? 0 : speed * tau * (z === 0 ? 1 : Math.expm1(z) / z);
      out[i] = Math.min(Math.max(start[i] + move, 0), 1);
    }
    if (tau === this.exitAt) projectOnFace(this.map.shape, this.exitFace, out);
  }

  /** The integral of det J between two values of τ: the time taken if the porosity is 1. */
  duration(from: number, to: number): number {
    const { map, point, velocity } = this;
    if (map.affine) return (to - from) * map.differentiate(0, 0, 0);
    const rate = Math.abs(velocity[3]) + Math.abs(velocity[4]) + Math.abs(velocity[5]);
    const panels = Math.min(MAX_PANELS, 1 + Math.floor(rate * (to - from)));
    const width = (to - from) / panels;
    let sum = 0;
    for (let panel = 0; panel < panels; panel++) {
      for (let q = 0; q < GAUSS.length; q += 4) {
        this.place(from + (panel + GAUSS[q]) * width, point);
        sum += GAUSS[q + 3] * map.differentiate(point[0], point[1], point[2]);
      }
    }
    return sum * width;
  }

  /** The rate per unit τ at which the flow in a stream tube grows. */
  divergence(): number {
    return this.velocity[3] + this.velocity[4] + this.velocity[5];
  }

  /** How far the path up to τ is from a straight line at constant speed; 0 if it is one. */
  bending(tau: number): number {
    const { velocity, map } = this;
    const rate = Math.max(Math.abs(velocity[3]), Math.abs(velocity[4]), Math.abs(velocity[5]));
    return rate * tau + (map.affine ? 0 : 0.25);
  }
}

/** For a speed that changes by `slope` per unit distance. Infinity if it starts out negative. */
export function timeToCover(gap: number, finalSpeed: number, slope: number): number {
  const speed = finalSpeed - slope * gap;
  if (!(speed > 0)) return Infinity;
  const z = (slope * gap) / speed;
  if (z < -0.5) return Math.log(finalSpeed / speed) / slope;
  return (gap / speed) * (z === 0 ? 1 : Math.log1p(z) / z);
}
