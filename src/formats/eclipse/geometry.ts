import { InputError } from '../../core/errors.ts';
import { checkCellCount } from '../../core/limits.ts';
import { uniformElements } from '../../mesh/build.ts';
import { HEXAHEDRON, SHAPES } from '../../mesh/shapes.ts';
import type { MeshSource } from '../../mesh/types.ts';
import { Growable } from '../buffers.ts';
import { checkLimit, MAX_NODES } from '../limits.ts';
import type { Deck } from './deck.ts';

/** Writes x, y and depth of the corners of cell i, j, k, in the order of the hexahedron's nodes. */
type CornerFinder = (i: number, j: number, k: number, out: Float64Array) => void;

const CORNERS = SHAPES[HEXAHEDRON].nodes;
/** Corners that differ by this share of their cell's thickness differ by rounding alone. */
const GAP_TOLERANCE = 1e-3;

/** The active cells as hexahedra, with z upwards: layer 1 is on top. */
export function gridMesh({ counts, arrays }: Deck, notices: string[]): MeshSource | undefined {
  const cornerPoint = arrays.has('COORD') || arrays.has('ZCORN');
  if (!cornerPoint && !arrays.has('DX') && !arrays.has('DXV')) return undefined;
  if (!counts) throw new InputError('the grid has no size: DIMENS or SPECGRID is missing.');
  const [nx, ny, nz] = counts;
  const nodeCount = (nx + 1) * (ny + 1) * (nz + 1);
  const active = arrays.get('ACTNUM')?.values;
  checkCellCount(active?.reduce((sum, flag) => sum + (flag ? 1 : 0), 0) ?? nx * ny * nz);
  checkLimit(nodeCount, MAX_NODES, 'nodes');
  const findCorners = (cornerPoint ? pillarCorners : blockCorners)(counts, arrays);

  const coordinates = new Float64Array(3 * nodeCount);
  const sharers = new Uint8Array(nodeCount);
  const [nodes, cellBox, labels] = [0, 1, 2].map(() => new Growable(Int32Array));
  const corners = new Float64Array(24);
  let collapsed = 0;
  let stepped = false;
  for (let cell = 0; cell < nx * ny * nz; cell++) {
    if (active?.[cell] === 0) continue;
    const i = cell % nx;
    const j = Math.floor(cell / nx) % ny;
    const k = Math.floor(cell / (nx * ny));
    const name = (): string => `cell (${i + 1}, ${j + 1}, ${k + 1})`;
    findCorners(i, j, k, corners);
    if (!corners.every(Number.isFinite)) throw new InputError(`${name()} has no size or depth.`);
    let thickness = 0;
    for (let c = 0; c < 4; c++) thickness += Math.abs(corners[3 * c + 14] - corners[3 * c + 2]) / 4;
    if (thickness === 0) {
      collapsed++;
      continue;
    }
    for (let c = 0; c < 8; c++) {
      const [di, dj, dk] = CORNERS[c];
      const node = i + di + (nx + 1) * (j + dj + (ny + 1) * (k + dk));
      nodes.push(node);
      // A node is the mean of the corners that meet in it.
      const count = ++sharers[node];
      for (let axis = 0; axis < 3; axis++) {
        const value = axis === 2 ? 0 - corners[3 * c + 2] : corners[3 * c + axis];
        const gap = value - coordinates[3 * node + axis];
        coordinates[3 * node + axis] += gap / count;
        stepped ||= count > 1 && Math.abs(gap) > GAP_TOLERANCE * thickness;
      }
    }
    if (stepped && cornerPoint) {
      throw new InputError(
        `${name()} does not meet its neighbour: faults and gaps between layers are not supported.`,
      );
    }
    cellBox.push(i + nx * (j + ny * (nz - 1 - k)));
    labels.push(cell + 1);
  }
  if (stepped)
    notices.push('neighbouring blocks differ in depth or size, so corners were averaged.');
  if (collapsed > 0) notices.push(`${collapsed} cells have no thickness, and are inactive.`);
  return {
    coordinates,
    cells: { ...uniformElements(HEXAHEDRON, nodes.finish()), labels: labels.finish() },
    grid: { counts: [nx, ny, nz], cellBox: cellBox.finish() },
  };
}

function requireArray(arrays: Deck['arrays'], name: string): Float64Array {
  const array = arrays.get(name);
  if (!array) throw new InputError(`the grid is incomplete: ${name} is missing.`);
  return array.values;
}

/** COORD has two points of each pillar, and ZCORN the depth of each corner on its pillar. */
function pillarCorners([nx, ny]: readonly number[], arrays: Deck['arrays']): CornerFinder {
  const pillars = requireArray(arrays, 'COORD');
  const depths = requireArray(arrays, 'ZCORN');
  return (i, j, k, out) => {
    for (let c = 0; c < 8; c++) {
      const [di, dj, dk] = CORNERS[c];
      const depth = depths[2 * i + di + 2 * nx * (2 * j + dj + 2 * ny * (2 * k + dk))];
      const top = 6 * (i + di + (nx + 1) * (j + dj));
      const length = pillars[top + 5] - pillars[top + 2];
      const share = length === 0 ? 0 : (depth - pillars[top + 2]) / length;
      out[3 * c] = pillars[top] + share * (pillars[top + 3] - pillars[top]);
      out[3 * c + 1] = pillars[top + 1] + share * (pillars[top + 4] - pillars[top + 1]);
      out[3 * c + 2] = depth;
    }
  };
}

/** Blocks of sides DX, DY, DZ in rows from the origin, each at its TOPS or under the one above. */
function blockCorners(counts: readonly number[], arrays: Deck['arrays']): CornerFinder {
  const [nx, ny, nz] = counts;
  const strides = [1, nx, nx * ny];
  const tops = arrays.get('TOPS')?.values;
  const axes = ['DX', 'DY', 'DZ'].map((name, axis) => {
    const along = arrays.get(`${name}V`)?.values;
    const indexOf = (cell: number): number => Math.floor(cell / strides[axis]) % counts[axis];
    const sides = along
      ? new Float64Array(nx * ny * nz).map((_, cell) => along[indexOf(cell)])
      : requireArray(arrays, name);
    if (sides.some((side) => side < 0)) throw new InputError(`${name} has a negative value.`);
    const starts = new Float64Array(sides.length);
    for (let cell = 0; cell < starts.length; cell++) {
      const before = cell - strides[axis];
      const given = axis === 2 ? (tops?.[cell] ?? NaN) : NaN;
      if (!Number.isNaN(given)) starts[cell] = given;
      else if (indexOf(cell) > 0) starts[cell] = starts[before] + sides[before];
    }
    return { starts, sides };
  });
  return (i, j, k, out) => {
    const cell = i + nx * (j + ny * k);
    for (let at = 0; at < 24; at++) {
      const { starts, sides } = axes[at % 3];
      out[at] = starts[cell] + CORNERS[Math.floor(at / 3)][at % 3] * sides[cell];
    }
  };
}
