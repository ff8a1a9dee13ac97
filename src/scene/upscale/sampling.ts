import type { Pacer } from '../../core/pacer.ts';
import { readTensor, type TensorField } from '../../elements/tensor-field.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/types.ts';
import { nearestPoints } from '../imports/nearest.ts';

/** A gap in the rock gets this share of the nearest K. */
const GAP_SHARE = 1e-8;
/** Points tried in each direction, in search of the far side of a gap. */
const PROBES = 4;
const POINTS_PER_CHECKPOINT = 4096;

/** Codes in `Sample.kinds`. */
export const ROCK = 0;
/** Outside the mesh, with rock on both sides: a hole or a slit, which blocks the flow. */
const GAP = 1;
/** Beyond the edge of the domain, which the nearest rock is continued into. */
export const BEYOND = 2;

/** What lies at each of some points. */
export interface Sample {
  /** The cell of the scene that holds it, or else the nearest that holds one. -1 if none does. */
  readonly owners: Int32Array;
  readonly kinds: Uint8Array;
}

/** `points` are along the mesh's axes, three numbers each. No gap is wider than twice `reach`. */
export async function sampleAt(
  mesh: Mesh,
  points: Float64Array,
  reach: readonly number[],
  pacer: Pacer,
): Promise<Sample> {
  const { axes } = mesh;
  const locator = locatorOf(mesh);
  const point = Float64Array.from(mesh.bounds.min);
  function find(index: number, along = 0, step = 0): number {
    for (let k = 0; k < axes.length; k++) point[axes[k]] = points[3 * index + k];
    point[axes[along]] += step;
    return locator.find(point);
  }
  function meetsRock(index: number, along: number, sign: number): boolean {
    for (let probe = 1; probe <= PROBES; probe++) {
      if (find(index, along, (sign * probe * reach[along]) / PROBES) >= 0) return true;
    }
    return false;
  }

  const owners = new Int32Array(points.length / 3);
  const kinds = new Uint8Array(owners.length);
  const [inside, outside]: number[][] = [[], []];
  for (let index = 0; index < owners.length; index++) {
    if (index % POINTS_PER_CHECKPOINT === 0) await pacer.checkpoint();
    owners[index] = find(index);
    (owners[index] < 0 ? outside : inside).push(index);
  }
  if (inside.length === 0) return { owners, kinds: kinds.fill(BEYOND) };
  if (outside.length === 0) return { owners, kinds };

  const gather = (indices: number[]): Float64Array =>
    new Float64Array(3 * indices.length).map(
      (_, k) => points[3 * indices[Math.floor(k / 3)] + (k % 3)],
    );
  const nearest = nearestPoints(gather(inside), gather(outside), [...axes.keys()]);
  for (const [k, index] of outside.entries()) {
    if (k % POINTS_PER_CHECKPOINT === 0) await pacer.checkpoint();
    owners[index] = owners[inside[nearest[k]]];
    const isGap = axes.some(
      (_, along) => meetsRock(index, along, 1) && meetsRock(index, along, -1),
    );
    kinds[index] = isGap ? GAP : BEYOND;
  }
  return { owners, kinds };
}

/** Where xx, yy, zz, xy, yz, xz of a lattice are found, by the axes of a plane mesh. */
const PLANE_SLOTS: Readonly<Record<string, readonly number[]>> = {
  '0,2': [0, 2, 1, 5, 4, 3],
  '1,2': [1, 2, 0, 4, 5, 3],
};

/** K at the sampled points, with the mesh's axes turned into the first two or three. */
export function sampledPermeability(
  { axes }: Mesh,
  field: TensorField,
  { owners, kinds }: Sample,
): TensorField {
  const { components } = field;
  const slots = PLANE_SLOTS[axes.join()] ?? [0, 1, 2, 3, 4, 5];
  const values = new Float64Array(components * owners.length);
  const k = new Float64Array(6);
  owners.forEach((owner, index) => {
    readTensor(field, owner, k);
    const share = kinds[index] === GAP ? GAP_SHARE : 1;
    for (let i = 0; i < components; i++) values[components * index + i] = share * k[slots[i]];
  });
  return { components, values };
}
