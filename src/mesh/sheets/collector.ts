import { checkCellCount } from '../../core/limits.ts';
import { uniformElements } from '../build.ts';
import { SEGMENT, TRIANGLE } from '../shapes.ts';
import type { Group, MeshSource, SheetSystem, Vector3 } from '../types.ts';
import type { Layout, Sheet, SheetWork } from './layout.ts';

/** Gathers the triangles of one sheet after another. Sheet k becomes region k. */
export class SheetCollector {
  private readonly layout: Layout;
  private readonly coordinates: number[] = [];
  private readonly nodes: number[] = [];
  private readonly regions: Group[] = [];
  private readonly lines: number[] = [];
  /** The sides of the box come first, in their usual order. */
  private readonly groups = new Map(
    [...'xyz'].flatMap((axis) => ['min', 'max'].map((end): [string, number[]] => [axis + end, []])),
  );

  constructor(layout: Layout) {
    this.layout = layout;
  }

  /** Calls `mesh` for each sheet that has an outline, with a pause for cancelling in between. */
  async each(work: SheetWork, mesh: (sheet: Sheet, index: number) => void): Promise<void> {
    const { sheets } = this.layout;
    for (const [index, sheet] of sheets.entries()) {
      await work.pacer.checkpoint();
      work.onProgress?.(index / sheets.length);
      const first = this.nodes.length / 3;
      if (sheet.outline.length > 0) mesh(sheet, index);
      checkCellCount(this.nodes.length / 3);
      const members = new Int32Array(this.nodes.length / 3 - first).map((_, k) => first + k);
      this.regions.push({ name: sheet.name, members });
    }
  }

  addNode(point: Vector3): number {
    return this.coordinates.push(point[0], point[1], point[2]) / 3 - 1;
  }

  addTriangle(a: number, b: number, c: number): void {
    this.nodes.push(a, b, c);
  }

  /** Puts an edge in these boundary groups. */
  mark(from: number, to: number, names: readonly string[]): void {
    if (names.length === 0) return;
    const line = this.lines.push(from, to) / 2 - 1;
    for (const name of names) {
      if (!this.groups.has(name)) this.groups.set(name, []);
      this.groups.get(name)?.push(line);
    }
  }

  finish(traces?: SheetSystem['traces']): MeshSource {
    const { box, sheets } = this.layout;
    const list = sheets.map(({ name, origin, u, v, cellSize, aperture, permeability }) => ({
      ...{ name, origin, u, v, cellSize },
      ...{ aperture, permeability },
    }));
    return {
      coordinates: Float64Array.from(this.coordinates),
      cells: uniformElements(TRIANGLE, Int32Array.from(this.nodes)),
      regions: this.regions,
      marks: {
        elements: uniformElements(SEGMENT, Int32Array.from(this.lines)),
        groups: [...this.groups]
          .filter(([, lines]) => lines.length > 0)
          .map(([name, lines]) => ({
            name,
            members: Int32Array.from(lines),
          })),
      },
      sheets: { box, list, traces },
    };
  }
}
