// What the multipliers of a multiscale solution say: tractions, and the balance of each macro cell.
import { multiply } from '../../linalg/sparse.ts';
import { dot, maxAbs, sumOfSizes } from '../../linalg/vector.ts';
import type { Vector3 } from '../../mesh/types.ts';
import { diagonalLength } from '../../mesh/vectors.ts';
import type { FaceVectors, FreeBody } from '../../problem/physics.ts';
import { rigidMotions } from '../mhm/engine/bases.ts';
import { forEachFacePoint } from '../mhm/engine/face-points.ts';
import { outlineOf } from '../mhm/engine/outline.ts';
import { forEachPatch, outflowAt } from '../mhm/engine/traces.ts';
import type { MultiscaleSolution } from '../mhm/engine/types.ts';
import type { MediumSpace } from '../nodal/space.ts';
import type { MultiscaleDisplacement } from './multiscale.ts';

/** Exact for tractions of any degree on offer. */
const ORDER = 5;

export interface Tractions {
  /** The mean of σ n_F over each piece that has unknowns, at its centre. */
  readonly arrows: FaceVectors;
  /** Its length, on every piece of the outline. */
  readonly sizes: Float64Array;
  /** The force through each face of the mesh, on the macro cell that n_F points out of. */
  readonly forces: Float64Array;
}

export function tractionsOf({ skeleton, values }: MultiscaleSolution): Tractions {
  const { partition, bases, faceStart } = skeleton;
  const { axes, dimension: d, faceCount } = partition.mesh;
  const { pieceStart } = outlineOf(skeleton);
  const sizes = new Float64Array(pieceStart[bases.length]);
  const forces = new Float64Array(3 * faceCount);
  const [points, vectors]: number[][] = [[], []];
  bases.forEach((basis, index) => {
    if (!basis) return;
    const face = partition.faces[index];
    const psi = new Float64Array(basis.count * d);
    /** For each piece its measure, and the integrals of the position and of the traction. */
    const sums = Array.from({ length: basis.pieces.count }, () => new Float64Array(7));
    forEachFacePoint(partition, face, basis.pieces, ORDER, (point) => {
      const { piece, weight, position, micro } = point;
      const active = basis.active(piece);
      basis.evaluate(point, psi);
      sums[piece][0] += weight;
      for (let i = 0; i < 3; i++) sums[piece][1 + i] += weight * position[i];
      for (let at = 0; at < active.length * d; at++) {
        const force = -weight * psi[at] * values[faceStart[index] + active[Math.floor(at / d)]];
        sums[piece][4 + axes[at % d]] += force;
        forces[3 * face.microFaces[micro] + axes[at % d]] += force;
      }
    });
    sums.forEach((sum, piece) => {
      const means = sum.map((total) => total / sum[0]);
      points.push(...means.subarray(1, 4));
      vectors.push(...means.subarray(4));
      sizes[pieceStart[index] + piece] = Math.hypot(...means.subarray(4));
    });
  });
  return {
    arrows: {
      label: 'Tractions',
      points: Float64Array.from(points),
      vectors: Float64Array.from(vectors),
    },
    sizes,
    forces,
  };
}

/** The forces of the tractions on the nodes of each macro cell. */
export function nodalTractions({ patchwork, multiscale }: MultiscaleDisplacement): Float64Array[] {
  return patchwork.regions.map(({ space }, macro) => {
    const forces = new Float64Array(space.size);
    const coupling = space.traceCoupling(multiscale.skeleton.local(macro).traces);
    multiply(coupling, multiscale.coefficients(macro), forces);
    return forces.map((force) => -force);
  });
}

/**
 * The worst net force on a macro cell that floats, or its net moment over its diameter, against the
 * greatest sum of the sizes of the forces on any.
 */
export function imbalanceOf(solution: MultiscaleDisplacement, tractions: Float64Array[]): number {
  const { patchwork, multiscale, loads } = solution;
  let [worst, scale] = [0, 0];
  patchwork.regions.forEach(({ space }, macro) => {
    scale = Math.max(scale, sumOfSizes(loads[macro]) + sumOfSizes(tractions[macro]));
    if (multiscale.locals[macro].kernelCount === 0) return;
    const forces = loads[macro].map((load, i) => load + tractions[macro][i]);
    worst = Math.max(worst, maxAbs(resultant(space, forces)));
  });
  return worst / (scale || 1);
}

/** One macro cell, with the forces that `nodalTractions` gave for it. */
export function freeBodyOf(
  { patchwork, multiscale, loads }: MultiscaleDisplacement,
  macro: number,
  pushes: Float64Array,
): FreeBody {
  const { space } = patchwork.regions[macro];
  const { axes, dimension: d } = space.mesh;
  const coefficients = multiscale.coefficients(macro);
  const [points, vectors]: number[][] = [[], []];
  const inSpace = (along: ArrayLike<number>): Vector3 => {
    const [x, y, z] = [0, 1, 2].map((axis) =>
      axes.includes(axis) ? along[axes.indexOf(axis)] : 0,
    );
    return [x, y, z];
  };
  forEachPatch(multiscale.skeleton.local(macro).traces, (patch) => {
    const { active, weights, positions } = patch;
    if (active.length === 0) return;
    const mean = (at: (q: number) => number): number =>
      dot(
        weights,
        weights.map((_, q) => at(q)),
      ) / sumOfSizes(weights);
    points.push(...[0, 1, 2].map((i) => mean((q) => positions[3 * q + i])));
    vectors.push(
      ...inSpace(axes.map((_, c) => -mean((q) => outflowAt(patch, coefficients, q, c)))),
    );
  });
  const [load, traction] = [loads[macro], pushes].map((forces) => resultant(space, forces));
  return {
    tractions: { points: Float64Array.from(points), vectors: Float64Array.from(vectors) },
    load: inSpace(load),
    traction: inSpace(traction),
    moment: Array.from(
      load,
      (own, k) => (own + traction[k]) * diagonalLength(space.mesh.bounds),
    ).slice(d),
    clamped: multiscale.locals[macro].kernelCount === 0,
  };
}

/** The net force, and then the net moment about the middle of the mesh over its diameter. */
function resultant(space: MediumSpace, forces: Float64Array): Float64Array {
  const { axes, bounds, dimension: d } = space.mesh;
  const extent = diagonalLength(space.mesh.bounds);
  const positions = space.positions();
  const sums = new Float64Array((d * (d + 1)) / 2);
  const motion = new Float64Array(sums.length * d);
  const offset = Array<number>(d);
  for (let node = 0; node < space.nodeCount; node++) {
    axes.forEach((i, k) => {
      offset[k] = (positions[3 * node + i] - (bounds.min[i] + bounds.max[i]) / 2) / extent;
    });
    rigidMotions(offset, motion);
    for (let at = 0; at < motion.length; at++) {
      sums[Math.floor(at / d)] += motion[at] * forces[d * node + (at % d)];
    }
  }
  return sums;
}
