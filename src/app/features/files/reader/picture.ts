import { formatNumber } from '../../../../core/format.ts';
import { locatorOf } from '../../../../mesh/locate.ts';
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

/** The permeability in the mesh's plane or, in a solid, in a slice across its thinnest side. */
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

  const locator = locatorOf(mesh);
  const point = min.map((low, axis) => low + 0.501 * sides[axis]);
  // A sheet one cell thick may rise and fall out of any one slice.
  const depths = mesh.axes.length === 2 ? [0.5] : [0.501, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9];
  const normal = 3 - across - up;
  const cells = new Int32Array(width * height).map((_, pixel) => {
    point[across] = min[across] + (((pixel % width) + 0.5) / width) * sides[across];
    point[up] = max[up] - ((Math.floor(pixel / width) + 0.5) / height) * sides[up];
    let cell = -1;
    for (let k = 0; cell < 0 && k < depths.length; k++) {
      point[normal] = min[normal] + depths[k] * sides[normal];
      cell = locator.find(point);
    }
    return cell;
  });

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
  const part = layer ? `Layer ${layer}: ` : mesh.axes.length === 3 ? 'Section: ' : '';
  const [low, high] = range.map((value) => formatNumber(value, 3));
  return {
    width,
    height,
    pixels,
    caption: `${part}K ${uniform ? `= ${low}` : `from ${low} to ${high}`}`,
  };
}
