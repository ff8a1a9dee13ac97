import { formatNumber } from '../../../../core/format.ts';
import { locatorOf } from '../../../../mesh/locate.ts';
import type { Mesh } from '../../../../mesh/types.ts';
import type { BuiltScene } from '../../../../scene/session.ts';
import type { FileCoefficient, Scene } from '../../../../scene/types.ts';
import { RAMP_SIZE, rampTexels } from '../../../../view/colour-maps.ts';
import { positionIn, rangeOf } from '../../../../view/fields.ts';
import { cellPermeabilities } from '../../../../view/flow-fields.ts';
import type { Picture } from './protocol.ts';

const LONG_SIDE = 440;
const MIN_SIDE = 40;
/** Edges are drawn where a cell covers at least this many pixels. */
const PIXELS_FOR_EDGES = 60;
const PICTURED_BOXES = 100_000;

/** As much of a scene as its picture needs: of a grid, one layer, and no finer than can be seen. */
export function picturedPart(scene: Scene): { scene: Scene; layer?: number } {
  if (!('grid' in scene.mesh)) return { scene };
  const { grid, size, origin } = scene.mesh;
  const spec = scene.permeability as FileCoefficient;
  const layer = spec.layer ?? (grid.length === 3 ? 1 : undefined);
  const coarsening = Math.max(1, Math.sqrt((grid[0] * grid[1]) / PICTURED_BOXES));
  const mesh = {
    grid: grid.slice(0, 2).map((count) => Math.ceil(count / coarsening)),
    size: size?.slice(0, 2),
    origin: origin?.slice(0, 2),
    cell: 'quadrilateral' as const,
  };
  return { scene: { version: 1, mesh, permeability: { ...spec, layer } }, layer };
}

/** The permeability in the mesh's plane or, of a solid, as seen along its thinnest side. */
export function drawPicture({ problem, permeability }: BuiltScene, layer?: number): Picture {
  const { mesh } = problem;
  const { min, max } = mesh.bounds;
  const sides = max.map((high, axis) => high - min[axis]);
  const countOrSide = mesh.grid?.counts ?? sides;
  const thinnest = countOrSide.lastIndexOf(Math.min(...countOrSide));
  const [across, up] =
    mesh.axes.length === 2 ? mesh.axes : [0, 1, 2].filter((axis) => axis !== thinnest);
  const [width, height] = [across, up].map((axis) =>
    Math.max(MIN_SIDE, Math.round((LONG_SIDE * sides[axis]) / Math.max(sides[across], sides[up]))),
  );

  const cellAt = (mesh.axes.length === 3 && mesh.grid ? outerBoxes : section)(mesh, across, up);
  const cells = new Int32Array(width * height).map((_, pixel) =>
    cellAt(((pixel % width) + 0.5) / width, 1 - (Math.floor(pixel / width) + 0.5) / height),
  );

  const values = cellPermeabilities(mesh, permeability);
  const range = rangeOf(values, 'log');
  const uniform = range[0] === range[1];
  const showsEdges = new Set(cells).size * (uniform ? 10 : PIXELS_FOR_EDGES) < cells.length;
  const ramp = rampTexels('rock');
  const pixels = new Uint8ClampedArray(4 * cells.length);
  cells.forEach((cell, pixel) => {
    if (cell < 0) return;
    const position = uniform ? 0.75 : positionIn(range, 'log', values[cell]);
    const texel = 4 * Math.round(position * (RAMP_SIZE - 1));
    const onEdge = showsEdges && (cells[pixel + 1] !== cell || cells[pixel + width] !== cell);
    for (let k = 0; k < 3; k++) pixels[4 * pixel + k] = ramp[texel + k] * (onEdge ? 0.7 : 1);
    pixels[4 * pixel + 3] = 255;
  });
  const part = layer ? `Layer ${layer}: ` : mesh.axes.length === 3 && !mesh.grid ? 'Section: ' : '';
  const [low, high] = range.map((value) => formatNumber(value, 3));
  return {
    width,
    height,
    pixels,
    caption: `${part}K ${uniform ? `= ${low}` : `from ${low} to ${high}`}`,
  };
}

/** The cell at a point of the picture, given as shares of its width and height; or -1. */
type CellFinder = (u: number, v: number) => number;

function section(mesh: Mesh, across: number, up: number): CellFinder {
  const { min, max } = mesh.bounds;
  const locator = locatorOf(mesh);
  // Off the very middle, where a regular mesh has faces.
  const point = min.map((low, axis) => low + 0.501 * (max[axis] - low));
  return (u, v) => {
    point[across] = min[across] + u * (max[across] - min[across]);
    point[up] = min[up] + v * (max[up] - min[up]);
    return locator.find(point);
  };
}

/** Layers rise and fall out of any one section, so a grid is drawn box by box. */
function outerBoxes({ grid }: Mesh, across: number, up: number): CellFinder {
  const { counts = [1, 1, 1], cellBox = new Int32Array() } = grid ?? {};
  const strides = [1, counts[0], counts[0] * counts[1]];
  const index = (box: number, axis: number): number =>
    Math.floor(box / strides[axis]) % counts[axis];
  const outermost = new Int32Array(counts[across] * counts[up]).fill(-1);
  cellBox.forEach((box, cell) => {
    const column = index(box, across) + counts[across] * index(box, up);
    if (outermost[column] < 0 || box > cellBox[outermost[column]]) outermost[column] = cell;
  });
  return (u, v) =>
    outermost[Math.floor(u * counts[across]) + counts[across] * Math.floor(v * counts[up])];
}
