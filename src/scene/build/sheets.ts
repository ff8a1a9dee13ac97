import { InputError, withPlace } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import { checkCellCount } from '../../core/limits.ts';
import { meshFitted } from '../../mesh/sheets/fitted.ts';
import { randomSheets } from '../../mesh/sheets/generator.ts';
import { layOut, type Sheet, type SheetWork, solidBox } from '../../mesh/sheets/layout.ts';
import { meshMapped } from '../../mesh/sheets/mapped.ts';
import { areaOf, planePolygon } from '../../mesh/sheets/polygon.ts';
import { meshStaircases } from '../../mesh/sheets/staircase.ts';
import { meshByVoxels } from '../../mesh/sheets/voxels.ts';
import type { MeshSource, Vector3 } from '../../mesh/types.ts';
import { type Box, boxRound, byAxis, minus } from '../../mesh/vectors.ts';
import type { SceneFiles } from '../imports/files.ts';
import type { SheetMesh } from '../sheet-mesh.ts';
import { suggest } from '../suggest.ts';
import type { FracturePolygon, NetworkMesh, PolygonMesh } from '../types.ts';
import type { Formulas } from './formulas.ts';

const MAX_FRACTURES = 20_000;
/** Cells along the box's longest side, unless the scene gives a size. */
const DEFAULT_CELLS = 20;

interface Fractures {
  readonly sheets: readonly Omit<Sheet, 'cellSize'>[];
  readonly box: Box;
}

type Table = Pick<PolygonMesh, 'box'> & { polygons: FracturePolygon[] };

/** The triangles of a scene's polygons or random network. */
export async function sheetsOf(
  spec: SheetMesh,
  files: SceneFiles,
  formulas: Formulas,
  work: SheetWork,
): Promise<MeshSource> {
  const { sheets, box } =
    'network' in spec
      ? drawNetwork(spec, formulas)
      : await readPolygons(spec, files, formulas, work.notices);
  checkFractureCount(sheets.length);
  const { min, max } = box;
  const { cellSize = Math.max(...minus(max, min)) / DEFAULT_CELLS, cellSizes = {} } = spec;
  const { meshing = 'network' in spec ? 'staircase' : 'fitted' } = spec;
  const finer = 2 ** (spec.refine ?? 0);
  const size = formulas.positive(cellSize, 'mesh.cellSize') / finer;
  const names = sheets.map(({ name }) => name);
  const sizes = new Map(
    Object.entries(cellSizes).map(([name, own]) => {
      if (names.includes(name))
        return [name, formulas.positive(own, `mesh.cellSizes.${name}`) / finer];
      throw new InputError(
        `mesh.cellSizes: unknown fracture "${name}". ${suggest(name, names, 'fractures')}`,
      );
    }),
  );
  if (meshing === 'voxels' && sizes.size > 0) {
    work.notices.push('"cellSizes" is not used: voxels have one size for the whole network.');
    sizes.clear();
  }
  if (meshing === 'staircase' && spec.joins) {
    throw new InputError(
      'mesh.joins: staircases cannot be joined by table. Use "meshing": "fitted".',
    );
  }

  const sized = sheets.map((sheet) => ({ ...sheet, cellSize: sizes.get(sheet.name) ?? size }));
  try {
    const layout = await layOut(sized, box, work);
    if ('divisions' in spec && spec.divisions !== undefined) {
      if (meshing !== 'fitted') throw new InputError('"divisions" needs "meshing": "fitted".');
      return await meshMapped(layout, finer * count(spec.divisions, 'divisions', formulas), work);
    }
    const cells = layout.sheets.reduce(
      (sum, sheet) => sum + (2 * areaOf(sheet.outline)) / sheet.cellSize ** 2,
      0,
    );
    checkCellCount(Number(cells.toPrecision(2)));
    if (meshing === 'voxels') return await meshByVoxels(layout, size, work);
    return await (meshing === 'fitted' ? meshFitted : meshStaircases)(layout, work);
  } catch (error) {
    if (error instanceof InputError) error.message = `mesh: ${error.message}`;
    throw error;
  }
}

function count(formula: number | string, place: string, formulas: Formulas): number {
  return Math.max(1, Math.round(formulas.positive(formula, place)));
}

function checkFractureCount(fractures: number): void {
  if (fractures <= MAX_FRACTURES) return;
  throw new InputError(
    `mesh: there are ${formatCount(fractures)} fractures; the limit is ${formatCount(MAX_FRACTURES)}.`,
  );
}

function drawNetwork({ network }: NetworkMesh, formulas: Formulas): Fractures {
  const read = (key: 'minLength' | 'maxLength' | 'exponent' | 'aspect', usual: number): number => {
    const formula = network[key];
    return formula === undefined ? usual : formulas.positive(formula, `mesh.network.${key}`);
  };
  const refuse = (key: string, rule: string, value: number): never => {
    throw new InputError(`mesh.network.${key}: must be ${rule}, not ${formatNumber(value)}.`);
  };
  const box: Box = { min: [0, 0, 0], max: byAxis((i) => network.size?.[i] ?? 1) };
  const minLength = read('minLength', NaN);
  // A disk of this size cuts the box as a whole plane would.
  const maxLength = read('maxLength', Math.max(minLength, 100 * Math.max(...box.max)));
  const [exponent, aspect] = [read('exponent', 3.5), read('aspect', 1)];
  if (exponent <= 1) refuse('exponent', 'above 1', exponent);
  if (aspect < 1 || aspect > 100) refuse('aspect', 'from 1 to 100', aspect);
  if (maxLength < minLength) refuse('maxLength', 'no less than minLength', maxLength);
  const total = count(network.count, 'mesh.network.count', formulas);
  checkFractureCount(total);
  const law = { seed: network.seed, count: total, box, minLength, maxLength, exponent, aspect };
  return { box, sheets: randomSheets(law) };
}

async function readPolygons(
  spec: PolygonMesh,
  files: SceneFiles,
  formulas: Formulas,
  notices: string[],
): Promise<Fractures> {
  const table: Table =
    'file' in spec.polygons
      ? await readTable(spec.polygons.file, files, notices)
      : { polygons: spec.polygons };
  const corners = spec.box ?? table.box;
  const box = corners && { min: byAxis((i) => corners.min[i]), max: byAxis((i) => corners.max[i]) };
  if (box && minus(box.max, box.min).some((side) => side <= 0)) {
    throw new InputError('mesh.box: "max" must be above "min" along every axis.');
  }
  const given: Vector3[] = [];
  const sheets = table.polygons.map(({ polygon, sides, aperture, permeability, ...rest }, k) => {
    const place = 'file' in spec.polygons ? spec.polygons.file : `mesh.polygons[${k}]`;
    const { name = `fracture ${k + 1}` } = rest;
    if (sides && sides.length !== polygon.length) {
      throw new InputError(
        `${place}.sides: needs ${polygon.length} names, one for each side, not ${sides.length}.`,
      );
    }
    const points = polygon.map((corner, n) =>
      byAxis((i) => formulas.number(corner[i], `${place}.polygon[${n}]`)),
    );
    given.push(...points);
    return {
      ...withPlace(place, () => planePolygon(points, name, sides)),
      name,
      aperture:
        aperture === undefined ? undefined : formulas.positive(aperture, `${place}.aperture`),
      permeability:
        permeability === undefined
          ? undefined
          : formulas.positive(permeability, `${place}.permeability`),
    };
  });
  return { sheets, box: box ?? solidBox(boxRound(given)) };
}

async function readTable(name: string, files: SceneFiles, notices: string[]): Promise<Table> {
  const { readFractureFile } = await import('../imports/fracture-file.ts');
  const { box, shapes } = await readFractureFile(name, files, notices);
  if (shapes.some(([corner]) => corner.length !== 3)) {
    throw new InputError(`${name}: it holds lines in a plane, where polygons in space are needed.`);
  }
  return {
    polygons: shapes.map((polygon) => ({ polygon })),
    box: box && { min: box.slice(0, 3), max: box.slice(3) },
  };
}
