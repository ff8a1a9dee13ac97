import { faceCentres } from '../build/conditions.ts';
import { boundaryGroups } from '../build/boundary-names.ts';
import { InputError } from '../../core/errors.ts';
import { type Dataset, product } from '../../formats/dataset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FileCoefficient, GridMesh, Scene } from '../types.ts';

// What a scene made from data files alone is given besides them.

export const ACROSS_X: Scene['boundary'] = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };

/** In feet (Christie and Blunt, "Tenth SPE comparative solution project"). */
export const SPE10 = { counts: [60, 220, 85], box: [20, 10, 2] };
/** Past this many boxes, a plane grid is not cut into triangles. */
const MAX_CUT_BOXES = 500_000;
/** The share of a round mesh's length at each end that takes the pressure. */
const END_SHARE = 0.05;

/** A grid with a box for each value; flat if the values are one box thick. */
export function gridUnder(
  { raster, points }: Dataset,
  spec: FileCoefficient,
  chosenSize: number[] | undefined,
  notices: string[],
): GridMesh {
  if (points) return gridRound(points.coordinates, points.dimension);
  const counts = (raster?.counts ?? spec.grid ?? []).slice(0, spec.layer ? 2 : 3);
  const thin = counts.length === 3 ? counts.lastIndexOf(1) : -1;
  const spanned = (all: readonly number[]): number[] =>
    all.slice(0, counts.length).filter((_, axis) => axis !== thin);
  const grid = spanned(counts);
  const isSpe10 = counts[0] === SPE10.counts[0] && counts[1] === SPE10.counts[1];
  let size = chosenSize?.length === grid.length ? chosenSize : raster?.size && spanned(raster.size);
  if (!size && isSpe10) {
    size = spanned(counts.map((count, axis) => count * SPE10.box[axis]));
    notices.push("The boxes were given the size of SPE10's: 20 × 10 × 2.");
  }
  const mesh: GridMesh = { grid, size: size ?? grid };
  if (raster?.origin?.some(Boolean) && !chosenSize) mesh.origin = spanned(raster.origin);
  if (grid.length === 2 && product(grid) > MAX_CUT_BOXES) mesh.cell = 'quadrilateral';
  return mesh;
}

/** A grid of nearly square boxes over scattered points. */
function gridRound(coordinates: Float64Array, dimension: number): GridMesh {
  const origin = new Array<number>(dimension).fill(Infinity);
  const end = new Array<number>(dimension).fill(-Infinity);
  coordinates.forEach((value, at) => {
    if (at % 3 >= dimension) return;
    origin[at % 3] = Math.min(origin[at % 3], value);
    end[at % 3] = Math.max(end[at % 3], value);
  });
  const size = end.map((high, axis) => high - origin[axis]);
  if (size.includes(0)) throw new InputError('the points lie on a line, so they cover no area.');
  const step = Math.max(...size) / (dimension === 2 ? 128 : 32);
  return { grid: size.map((side) => Math.max(4, Math.round(side / step))), size, origin };
}

/** A pressure drop along the mesh's first axis: between its sides or, if it is round, its ends. */
export function boundaryAcross(mesh: Mesh): Scene['boundary'] {
  const [axis] = mesh.axes;
  const letter = 'xyz'[axis];
  const sides = boundaryGroups({ mesh, whole: mesh, cells: new Int32Array(), notices: [] }).filter(
    ({ name, members }) => name.match(`^${letter}(min|max)$`) && members.length > 0,
  );
  if (sides.length === 2)
    return { [`${letter}min`]: { pressure: 1 }, [`${letter}max`]: { pressure: 0 } };
  const levels = faceCentres(mesh, mesh.boundaryFaces)
    .filter((_, at) => at % 3 === axis)
    .sort();
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const reach = END_SHARE * (high - low);
  const digits = 3 + Math.max(0, Math.ceil(Math.log10(Math.max(-low, high) / reach)));
  const level = (value: number): number => Number(value.toPrecision(Math.min(digits, 17)));
  return {
    inlet: { where: `${letter} < ${level(low + reach)}`, pressure: 1 },
    outlet: { where: `${letter} > ${level(high - reach)}`, pressure: 0 },
  };
}
