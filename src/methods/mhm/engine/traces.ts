import { accumulate } from '../../../linalg/sparse.ts';
import { firstCell, localFace } from '../../../mesh/faces.ts';
import { FaceWalker } from './face-points.ts';
import { evenPieces } from './pieces.ts';
import type { FaceBasis, Partition, Patch, SubMesh, TraceTable } from './types.ts';

/**
 * `patches` holds for each: rim, cell, local face, side, piece, and the counts of its points and
 * of its active multipliers. `numbers` holds its normal, weights, locals, positions and values.
 */
const HEADER = 7;

interface Tabulation {
  readonly partition: Partition;
  readonly bases: readonly (FaceBasis | undefined)[];
  readonly components: number;
  readonly order: number;
}

export function tabulateTraces(
  { partition, bases, components, order }: Tabulation,
  macro: number,
  { mesh, rimFaces }: SubMesh,
): TraceTable {
  const { faces } = partition.cells[macro];
  const sideStart = Int32Array.from([0, ...faces.map((face) => bases[face]?.count ?? 0)]);
  accumulate(sideStart);
  const sideSigns = Int8Array.from(faces, (f) => (partition.faces[f].first === macro ? 1 : -1));
  const pieces = faces.map((f) => bases[f]?.pieces ?? evenPieces(partition, partition.faces[f], 1));
  const places = new Map<number, readonly [side: number, k: number]>();
  faces.forEach((face, side) =>
    partition.faces[face].microFaces.forEach((micro, k) => places.set(micro, [side, k])),
  );

  const walker = new FaceWalker(partition, mesh);
  const psi = new Float64Array(sideStart[faces.length] * components);
  const points = order ** (mesh.dimension - 1);
  const [patches, active, numbers]: number[][] = [[], [], []];
  mesh.boundaryFaces.forEach((own, rim) => {
    const [side, k] = places.get(rimFaces[rim]) ?? [0, 0];
    const [basis, sign] = [bases[faces[side]], sideSigns[side]];
    const cell = firstCell(mesh, own);
    let [at, width] = [0, 0];
    walker.walk(own, partition.faces[faces[side]], k, pieces[side], order, (point) => {
      const { index: q, piece } = point;
      if (q === 0) {
        const functions = basis?.active(piece) ?? [];
        patches.push(rim, cell, localFace(mesh, cell, own), side, piece, points, functions.length);
        for (const i of functions) active.push(sideStart[side] + i);
        for (let i = 0; i < 3; i++) numbers.push(sign * point.normal[i]);
        at = numbers.length;
        width = functions.length * components;
        for (let i = 0; i < points * (7 + width); i++) numbers.push(0);
      }
      numbers[at + q] = point.weight;
      for (let i = 0; i < 3; i++) {
        numbers[at + points + 3 * q + i] = point.local[i];
        numbers[at + 4 * points + 3 * q + i] = point.position[i];
      }
      basis?.evaluate(point, psi);
      for (let i = 0; i < width; i++) numbers[at + 7 * points + q * width + i] = sign * psi[i];
    });
  });
  return {
    count: sideStart[faces.length],
    components,
    sideStart,
    sideSigns,
    sideKinds: Int32Array.from(faces, (face) => partition.faces[face].kind),
    patches: new Int32Array(patches),
    active: new Int32Array(active),
    numbers: new Float64Array(numbers),
  };
}

/** Visits the whole boundary of the sub-mesh, in the order of its faces. Patches may be kept. */
export function forEachPatch(traces: TraceTable, visit: (patch: Patch) => void): void {
  const { patches, active, numbers, components } = traces;
  let [first, at] = [0, 0];
  const take = (length: number): Float64Array => numbers.subarray(at, (at += length));
  for (let k = 0; k < patches.length; k += HEADER) {
    const [points, functions] = [patches[k + 5], patches[k + 6]];
    visit({
      rim: patches[k],
      cell: patches[k + 1],
      localFace: patches[k + 2],
      side: patches[k + 3],
      piece: patches[k + 4],
      active: active.subarray(first, (first += functions)),
      normal: take(3),
      weights: take(points),
      locals: take(3 * points),
      positions: take(3 * points),
      values: take(points * functions * components),
    });
  }
}

/** One component of the outflow s λ at point q of a patch, from the macro cell's real coefficients. */
export function outflowAt(
  { active, values, weights }: Patch,
  coefficients: Float64Array,
  q: number,
  component = 0,
): number {
  const components = values.length / (weights.length * active.length);
  let sum = 0;
  for (let i = 0; i < active.length; i++) {
    sum += coefficients[active[i]] * values[(q * active.length + i) * components + component];
  }
  return sum;
}

/** Adds ⟨s ψ_i, g⟩ over a patch to `out`, where `given` holds the components of g at each point. */
export function addTraceMoments(
  { active, values, weights }: Patch,
  given: ArrayLike<number>,
  out: Float64Array,
): void {
  const components = given.length / weights.length;
  for (let q = 0, at = 0; q < weights.length; q++) {
    for (let i = 0; i < active.length; i++) {
      for (let c = 0; c < components; c++) {
        out[active[i]] += weights[q] * values[at++] * given[q * components + c];
      }
    }
  }
}
