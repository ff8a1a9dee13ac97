import { formatCount, formatNumber } from '../../core/format.ts';
import type { DataArray, Dataset } from '../../formats/dataset.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import type { ElementList, Group } from '../../mesh/types.ts';

/** What was understood of a file: plain data, which `darcylab inspect --json` prints. */
export interface FileDescription {
  readonly format: string;
  readonly nodes?: number;
  /** By the name of their shape. */
  readonly cells?: Record<string, number>;
  /** Elements of lower dimension. */
  readonly marks?: Record<string, number>;
  readonly groups?: readonly { name: string; dimension: number; elements: number }[];
  readonly outline?: { points: number; segments: number; holes: number; regions: number };
  readonly grid?: readonly number[];
  readonly points?: number;
  readonly fields: readonly FieldDescription[];
}

/** The range leaves out the zeros and the missing values. */
export interface FieldDescription {
  readonly name: string;
  readonly values: number;
  readonly min?: number;
  readonly max?: number;
  readonly zeros: number;
  readonly missing: number;
}

const LISTED = 12;

export function describeFile(file: Dataset): FileDescription {
  const { format, mesh, outline, raster, points, arrays } = file;
  return {
    format,
    ...(mesh && {
      nodes: mesh.coordinates.length / 3,
      cells: countShapes(mesh.cells),
      marks: mesh.marks ? countShapes(mesh.marks.elements) : {},
      groups: [
        ...describeGroups(mesh.cells, mesh.regions),
        ...(mesh.marks ? describeGroups(mesh.marks.elements, mesh.marks.groups) : []),
      ],
    }),
    outline: outline && {
      points: outline.points.length,
      segments: outline.segments.length,
      holes: outline.holes.length,
      regions: outline.regions.length,
    },
    grid: raster?.counts,
    points: points && points.coordinates.length / 3,
    fields: arrays.map((array) => describeField(array, raster?.noData)),
  };
}

/** The same as labels and text, for people. */
export function descriptionRows(description: FileDescription): [string, string][] {
  const { format, nodes, cells, marks, groups = [], outline, grid, points, fields } = description;
  const listed = (names: string[]): string =>
    names.slice(0, LISTED).join(', ') +
    (names.length > LISTED ? ` and ${names.length - LISTED} more` : '');
  const counted = (counts: Record<string, number> = {}): string =>
    Object.entries(counts)
      .map(([name, count]) => `${formatCount(count)} ${plural(name.replace(/s$/, ''), count)}`)
      .join(', ');
  const rows: [string, string | undefined][] = [
    ['Format', format],
    ['Grid', grid?.join(' × ')],
    ['Nodes', nodes?.toLocaleString('en-US')],
    ['Cells', counted(cells)],
    ['Other elements', counted(marks)],
    ['Groups', listed(groups.map(({ name }) => name))],
    ['Outline', counted(outline)],
    ['Points', points?.toLocaleString('en-US')],
    ...fields
      .slice(0, LISTED)
      .map((field): [string, string] => [
        field.name === 'values' ? 'Values' : field.name,
        fieldText(field),
      ]),
    ['More fields', listed(fields.slice(LISTED).map(({ name }) => name))],
  ];
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}

function fieldText({ values, min, max, zeros, missing }: FieldDescription): string {
  const range =
    min === undefined
      ? ''
      : min === max
        ? zeros > 0
          ? `, those not zero equal to ${formatNumber(min)}`
          : `, all ${formatNumber(min)}`
        : ` from ${formatNumber(min)} to ${formatNumber(max ?? min)}`;
  const gaps = Object.entries({ zero: zeros, missing }).filter(([, count]) => count > 0);
  const rest = gaps.map(([kind, count]) => `${formatCount(count)} ${kind}`).join(', ');
  return `${formatCount(values)} ${plural('value', values)}${range}${rest && ` (${rest})`}`;
}

function plural(name: string, count: number): string {
  if (count === 1) return name;
  return name.endsWith('hedron') ? name.replace(/on$/, 'a') : `${name}s`;
}

function countShapes({ shapes }: ElementList): Record<string, number> {
  const counts = SHAPES.map(() => 0);
  for (const shape of shapes) counts[shape]++;
  return Object.fromEntries(
    SHAPES.map(({ name }, k) => [name, counts[k]] as const).filter(([, count]) => count > 0),
  );
}

function describeGroups(
  { shapes }: ElementList,
  groups: readonly Group[] = [],
): NonNullable<FileDescription['groups']> {
  return groups
    .filter(({ members }) => members.length > 0)
    .map(({ name, members }) => ({
      name,
      dimension: SHAPES[shapes[members[0]]].dimension,
      elements: members.length,
    }));
}

function describeField({ name, values }: DataArray, noData?: number): FieldDescription {
  let [min, max, zeros, missing] = [Infinity, -Infinity, 0, 0];
  for (const value of values) {
    if (value === 0) zeros++;
    else if (value === noData || !Number.isFinite(value)) missing++;
    else {
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  return { name, values: values.length, ...(min <= max && { min, max }), zeros, missing };
}
