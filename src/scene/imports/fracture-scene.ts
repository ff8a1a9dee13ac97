import { formatCount, formatNumber } from '../../core/format.ts';
import { looksLikeFractures } from '../../formats/fracture-table.ts';
import { unpack } from '../../formats/read.ts';
import { byteText } from '../../formats/text.ts';
import type { Mesh } from '../../mesh/types.ts';
import { boxRound, minus, pointAt } from '../../mesh/vectors.ts';
import { dimensionOf, reachesInside } from '../build/fractures/shapes.ts';
import type { FractureSet, GridMesh } from '../types.ts';
import { conduitIn } from './conduit.ts';
import type { SceneFiles } from './files.ts';
import { readFractureFile } from './fracture-file.ts';

const HEAD_BYTES = 1 << 14;
/** Boxes along the longest side of the rock that is put round a table, by its dimension. */
const BOXES = [0, 0, 64, 12];
/** With more groups than this, one pattern stands for them all. */
const MOST_SETS = 12;

/** The names that are tables of fractures. */
export async function fractureTables(
  names: readonly string[],
  files: SceneFiles,
): Promise<string[]> {
  const tables: string[] = [];
  for (const name of names.filter((own) => /\.(csv|txt)(\.gz)?$/i.test(own))) {
    const bytes = await files
      .bytes(name)
      .then(unpack)
      .catch(() => new Uint8Array());
    const head = byteText(bytes, 0, HEAD_BYTES).replace(/[^\t\n\r -~]/g, '');
    if (looksLikeFractures(bytes.length < HEAD_BYTES ? `${head}\n` : head)) tables.push(name);
  }
  return tables;
}

/** The table's own box, or else the one round its fractures. */
export async function gridRoundTables(
  names: readonly string[],
  files: SceneFiles,
): Promise<GridMesh> {
  const tables = await Promise.all(names.map((name) => readFractureFile(name, files)));
  const dimension = tables[0].shapes[0][0].length;
  const { min, max } = boxRound(
    tables.flatMap(({ box, shapes }) =>
      box ? [pointAt(box), pointAt(box, 1)] : shapes.flat().map((point) => pointAt([...point, 0])),
    ),
  );
  const longest = Math.max(...minus(max, min)) || 1;
  // Fractures that all lie in one line or plane get rock on either side.
  const margins = minus(max, min)
    .slice(0, dimension)
    .map((side) => (side > 1e-3 * longest ? 0 : longest / 2));
  const size = margins.map((margin, axis) => max[axis] - min[axis] + 2 * margin);
  const grid = size.map((side) => Math.max(2, Math.round((BOXES[dimension] * side) / longest)));
  return { grid, size, origin: margins.map((margin, axis) => min[axis] - margin) };
}

/** The groups of a mesh that could be fractures or channels: those that are not boundaries. */
export function innerGroups(mesh: Mesh): { name: string; dimension: number }[] {
  return (mesh.marks?.groups ?? [])
    .filter(
      (group) =>
        dimensionOf(mesh, group) > 0 && !group.name.startsWith('.') && reachesInside(mesh, group),
    )
    .map((group) => ({ name: group.name, dimension: dimensionOf(mesh, group) }));
}

/**
 * Sets for the tables, and for the mesh's groups that are named like fractures. In Flow123d's meshes,
 * whose boundaries start with a dot, every other group of a lower dimension is one.
 */
export function guessSets(
  tables: readonly string[],
  size: number,
  mesh: Mesh | undefined,
  notices: string[],
): FractureSet[] {
  const conduit = conduitIn(size, 1);
  const sets: FractureSet[] = tables.map((file) => ({ file, ...conduit }));
  if (mesh) {
    const isDotted = mesh.marks?.groups.some(({ name }) => name.startsWith('.'));
    const groups = innerGroups(mesh).filter(
      ({ name, dimension }) =>
        isDotted || (dimension === mesh.dimension - 1 && /frac|fault/i.test(name)),
    );
    const sheets = groups
      .filter(({ dimension }) => dimension === mesh.dimension - 1)
      .map(({ name }) => name);
    const stem = sheets[0]?.replace(/\d+$/, '');
    const areAlike = sheets.length > MOST_SETS && sheets.every((name) => name.startsWith(stem));
    for (const group of areAlike ? [`${stem}*`] : sheets) sets.push({ group, ...conduit });
    for (const { name } of groups.filter(
      ({ dimension }) => sheets.length > 0 && dimension < mesh.dimension - 1,
    )) {
      sets.push({
        group: name,
        aperture: Number((Number(conduit.aperture) ** 2).toPrecision(1)),
        permeability: 1e7,
      });
    }
    if (groups.length > 0)
      notices.push(`${formatCount(groups.length)} of the mesh's groups were taken for fractures.`);
  }
  if (sets.length > 0) {
    notices.push(
      `No properties came with the fractures, so they have an aperture of ${formatNumber(Number(conduit.aperture))} ` +
        `and a permeability of ${formatNumber(Number(conduit.permeability))}.`,
    );
  }
  return sets;
}
