import { concatenate } from '../../formats/buffers.ts';
import { type CsvCell, csvLines } from '../../formats/csv.ts';
import type { DataArray } from '../../formats/dataset.ts';
import { encodePieces } from '../../formats/sink.ts';
import { encodeText } from '../../formats/text.ts';
import { firstCell, isJunction, neighbourCell, sideOf, sideOutflow } from '../../mesh/faces.ts';
import { faceArea, faceCentre } from '../../mesh/geometry.ts';
import { cellsOf } from '../../mesh/pick.ts';
import { seamCounts } from '../../mesh/seams.ts';
import type { Group, Mesh } from '../../mesh/types.ts';
import type { Problem } from '../../problem/types.ts';

const AXIS_NAMES = ['x', 'y', 'z'];
const TENSOR_NAMES = ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'];
const MATRIX_NAMES = AXIS_NAMES.flatMap((row) => AXIS_NAMES.map((column) => row + column));
/** Without it, Excel takes UTF-8 for the local code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** A row for each cell, numbered from 1. */
export function cellsCsv(mesh: Mesh, arrays: readonly DataArray[]): Uint8Array {
  const columns = [
    { name: '', components: 3, values: mesh.cellCentroids },
    { name: 'volume', components: 1, values: mesh.cellVolumes },
    ...arrays,
  ];
  const header = columns.flatMap(({ name, components }) => {
    if (components === 1) return name;
    const parts = components === 3 ? AXIS_NAMES : components === 6 ? TENSOR_NAMES : MATRIX_NAMES;
    return parts.map((part) => (name ? `${name}_${part}` : part));
  });
  const regions = memberNames(mesh.regions);
  function* rows(): Generator<CsvCell[]> {
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const row: CsvCell[] = [cell + 1];
      for (const { components, values } of columns) {
        for (let k = 0; k < components; k++) row.push(values[components * cell + k]);
      }
      yield [...row, regions.get(cell)];
    }
  }
  return encodeTable(['cell', ...header, 'region'], rows(), mesh.regions);
}

/**
 * A row for each face. Its flow is the total from `from_cell` to `to_cell`, or to the outside.
 * A junction has a row for each cell after its first, with all that enters that cell. A seam
 * has one for each cell, with what leaves it. A face with a fracture in it has one for each wall,
 * with what passes into the fracture.
 */
export function facesCsv({ mesh, namedBoundaries }: Problem, flux: Float64Array): Uint8Array {
  const groups = [...namedBoundaries, ...mesh.faceGroups].filter(
    ({ name }, k, all) => name !== 'all' && all.findIndex((other) => other.name === name) === k,
  );
  const names = memberNames(groups);
  const seams = seamCounts(mesh);
  const centre = new Float64Array(3);
  function* rows(): Generator<CsvCell[]> {
    for (let face = 0; face < mesh.faceCount; face++) {
      faceCentre(mesh, face, centre);
      const from = firstCell(mesh, face);
      const to = neighbourCell(mesh, face, from);
      const cells = [from + 1, to < 0 ? undefined : to + 1];
      const place = [face + 1, ...centre, faceArea(mesh, face)];
      if (seams.has(face)) {
        for (const cell of cellsOf(mesh, face)) {
          yield [
            ...place,
            cell + 1,
            undefined,
            sideOutflow(mesh, flux, sideOf(mesh, cell, face)),
            'mortar',
          ];
        }
        continue;
      }
      if (!isJunction(mesh, face) && to >= 0 && mesh.sideArcs[sideOf(mesh, to, face)] !== face) {
        for (const cell of [from, to]) {
          yield [
            ...place,
            cell + 1,
            undefined,
            sideOutflow(mesh, flux, sideOf(mesh, cell, face)),
            'fracture',
          ];
        }
        continue;
      }
      if (!isJunction(mesh, face)) {
        yield [...place, ...cells, flux[face], names.get(face)];
        continue;
      }
      for (const cell of cellsOf(mesh, face).slice(1)) {
        const inflow = -sideOutflow(mesh, flux, sideOf(mesh, cell, face));
        yield [...place, from + 1, cell + 1, inflow, names.get(face)];
      }
    }
  }
  const header = ['face', ...AXIS_NAMES, 'area', 'from_cell', 'to_cell', 'flow', 'boundary'];
  return encodeTable(header, rows(), groups);
}

function memberNames(groups: readonly Group[]): Map<number, string> {
  const names = new Map<number, string>();
  for (const { name, members } of groups) {
    for (const k of members) names.set(k, names.has(k) ? `${names.get(k)} | ${name}` : name);
  }
  return names;
}

function encodeTable(
  header: readonly string[],
  rows: Iterable<CsvCell[]>,
  named: readonly Group[],
): Uint8Array {
  const mark = named.some(({ name }) => /[^ -~]/.test(name)) ? BYTE_ORDER_MARK : '';
  return concatenate([encodeText(mark), encodePieces(csvLines(header, rows))]);
}
