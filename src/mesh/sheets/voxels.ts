import { formatCount } from '../../core/format.ts';
import { distance } from '../drawn/planar-graph.ts';
import type { MeshSource, Vector3 } from '../types.ts';
import { byAxis, minus } from '../vectors.ts';
import { arrange, PointTable } from './arrangement.ts';
import { SheetCollector } from './collector.ts';
import { Drawing, fillSheet } from './fill.ts';
import { describeSheets, isEmpty, type Layout, type SheetWork } from './layout.ts';
import { isCovered, toPlane, toSpace } from './polygon.ts';

/** Starts the name of a group that stands for one step between two voxels. */
const STEP = '\0';

/**
 * The conforming mesh after Erhel, de Dreuzy and Poirriez. Borders and intersections become chains of
 * voxels, once for the whole network; each sheet projects them on its plane and is triangulated. The
 * projections of one step do not coincide in space, and are joined by table.
 */
export async function meshByVoxels(
  layout: Layout,
  size: number,
  work: SheetWork,
): Promise<MeshSource> {
  const { box, sheets, intersections } = layout;
  const { vertices, pieces } = await arrange(layout, work.pacer);
  // Voxels are centred on the nodes of a lattice that holds the box's sides.
  const extent = minus(box.max, box.min);
  const spacing = byAxis((i) => extent[i] / Math.max(1, Math.round(extent[i] / size)));
  const voxelAt = (point: Vector3): Vector3 =>
    byAxis((i) => Math.round((point[i] - box.min[i]) / spacing[i] + 1e-6));
  const voxels = new PointTable(0.01);
  const centre = (voxel: number): Vector3 =>
    byAxis((i) => box.min[i] + voxels.points[voxel][i] * spacing[i]);
  function walk(from: number, to: number): number[] {
    const start = voxelAt(vertices[from]);
    const span = minus(voxelAt(vertices[to]), start);
    const count = Math.max(...span.map(Math.abs));
    return Array.from({ length: count + 1 }, (_, k) =>
      voxels.find(byAxis((i) => start[i] + Math.round((span[i] * k) / (count || 1)))),
    );
  }

  const collector = new SheetCollector(layout);
  const rows = new Map<string, { sheets: number[]; nodes: number[] }>();
  await collector.each(work, (sheet, index) => {
    const drawing = new Drawing((voxel) => toPlane(sheet, centre(voxel)));
    for (const { from, to, groups, shared } of pieces[index]) {
      const chain = walk(from, to);
      for (let k = 1; k < chain.length; k++) {
        const [a, b] = [Math.min(chain[k - 1], chain[k]), Math.max(chain[k - 1], chain[k])];
        drawing.addSegment(a, b, shared ? [`${STEP}${a} ${b}`] : groups);
      }
    }
    const edges = fillSheet(
      drawing,
      size,
      (at) => !isCovered(sheet, at),
      (at) => collector.addNode(toSpace(sheet, at)),
      collector,
    );
    // Where projections cross or overlap, a step keeps its longest edge, and an edge one step.
    for (const { from, to, groups } of edges.sort(
      (a, b) => distance(...b.ends) - distance(...a.ends),
    )) {
      collector.mark(
        from,
        to,
        groups.filter((name) => !name.startsWith(STEP)),
      );
      const step = groups.find(
        (name) => name.startsWith(STEP) && rows.get(name)?.sheets.at(-1) !== index,
      );
      if (step === undefined) continue;
      const row = rows.get(step) ?? { sheets: [], nodes: [] };
      row.sheets.push(index);
      row.nodes.push(from, to);
      rows.set(step, row);
    }
  });

  const source = collector.finish();
  const joins = [...rows.values()].filter((row) => row.sheets.length > 1);
  const keyOf = (a: number, b: number): number => a * sheets.length + b;
  const met = new Set(intersections.map((meeting) => keyOf(...meeting.sheets)));
  const joined = new Set(
    joins.flatMap((row) =>
      row.sheets.flatMap((b, k) => row.sheets.slice(0, k).map((a) => keyOf(a, b))),
    ),
  );
  const lost = [...met].filter((pair) => !joined.has(pair)).length;
  const gained = [...joined].filter((pair) => !met.has(pair)).length;
  if (lost + gained > 0) {
    work.notices.push(
      `Voxels parted ${formatCount(lost)} of the ${formatCount(met.size)} pairs of fractures that ` +
        `meet, and joined ${formatCount(gained)} that only pass close.`,
    );
  }
  const small = sheets.filter((sheet, k) => !isEmpty(sheet) && !source.regions?.[k].members.length);
  if (small.length > 0)
    work.notices.push(`Left out, as narrower than a voxel: ${describeSheets(small)}.`);
  return { ...source, joins: joins.map(({ nodes }) => nodes) };
}
