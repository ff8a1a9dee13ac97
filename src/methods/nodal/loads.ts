import type { CellData, Condition } from '../../problem/physics.ts';
import { addTraceMoments, forEachPatch } from '../mhm/engine/traces.ts';
import type { TraceTable } from '../mhm/engine/types.ts';
import type { Region } from './patchwork.ts';

/**
 * Which numbers of a scene's value are the components of a space, and how many numbers a value
 * has: the mesh's axes of three, or both of two.
 */
export interface Picking {
  readonly taken: readonly number[];
  readonly of: number;
}

/** Writes the components of value `item` of a list. */
export function pick(
  { taken, of }: Picking,
  values: Float64Array,
  item: number,
  out: Float64Array,
): void {
  for (let c = 0; c < taken.length; c++) out[c] = values[of * item + taken[c]];
}

/** Adds (f, v). A formula is evaluated at the Gauss points, except on a coarse grid. */
export function addVolumeLoad(
  { space, parents }: Region,
  data: CellData,
  picking: Picking,
  load: Float64Array,
): void {
  const { mesh, degree, level } = space;
  const varies = data.varies && level === 0;
  const order = varies ? degree + 3 : Math.ceil((degree + mesh.dimension) / 2);
  const positions = new Float64Array(3 * order ** mesh.dimension);
  const value = new Float64Array(space.components);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let values = data.values;
    if (varies) {
      space.forCellPoints(cell, order, ({ position, index }) => positions.set(position, 3 * index));
      values = data.at(parents[cell], positions);
    } else if (level === 0) {
      pick(picking, values, parents[cell], value);
      if (!value.some(Boolean)) continue;
    }
    space.forCellPoints(cell, order, (point) => {
      pick(picking, values, varies ? point.index : parents[space.part], value);
      space.addLoad(point, value, load);
    });
  }
}

/** Adds ⟨g, v⟩ over the faces with one kind of condition. */
export function addBoundaryLoad(
  { space, rims }: Region,
  conditions: readonly Condition[],
  kind: string,
  picking: Picking,
  load: Float64Array,
): void {
  const value = new Float64Array(space.components);
  space.forEachRim(
    (rim) => conditions[rims[rim]]?.kind === kind,
    (rim) => {
      const values = conditions[rims[rim.index]].at(rim.positions);
      if (!values.some(Boolean)) return;
      rim.forEachPoint((point) => {
        pick(picking, values, point.index, value);
        space.addLoad(point, value, load);
      });
    },
  );
}

/** ⟨s ψ, g⟩ for each multiplier of a macro cell, over the faces with one kind of condition. */
export function traceMoments(
  { rims }: Region,
  traces: TraceTable,
  conditions: readonly Condition[],
  kind: string,
  { taken, of }: Picking,
): Float64Array {
  const moments = new Float64Array(traces.count);
  if (!rims.some((rim) => conditions[rim]?.kind === kind)) return moments;
  forEachPatch(traces, (patch) => {
    const condition = conditions[rims[patch.rim]];
    if (condition?.kind !== kind) return;
    const values = condition.at(patch.positions);
    addTraceMoments(
      patch,
      values.filter((_, at) => taken.includes(at % of)),
      moments,
    );
  });
  return moments;
}
