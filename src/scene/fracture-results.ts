import { sideOutflow } from '../mesh/faces.ts';
import type { FlowFields, Problem } from '../problem/types.ts';

/** One fracture or channel. Where several overlap, each is given all that they share. */
export interface FractureResult {
  readonly name: string;
  readonly cells: number;
  /** Its length, or in a solid a fracture's area. */
  readonly size: number;
  /** The mean; null if none of it is left. */
  readonly pressure: number | null;
  /** The net gain from the rock; of a channel, from its fractures. */
  readonly exchange: number;
  /** All that enters it, through walls, ends and junctions or from its source. */
  readonly throughflow: number;
}

export function fractureResults(
  { fractures }: Problem,
  { layers = [] }: FlowFields,
): FractureResult[] {
  return (fractures?.names ?? []).map((name, index) => {
    let [cells, size, integral, exchange, throughflow] = [0, 0, 0, 0, 0];
    fractures?.layers.forEach(({ mesh, sources }, k) => {
      const { pressure, flux, exchanged } = layers[k];
      const outflows = new Map<number, number>();
      for (const cell of mesh.regions[index].members) {
        const gain = exchanged?.[cell] ?? 0;
        cells++;
        size += mesh.cellVolumes[cell];
        integral += mesh.cellVolumes[cell] * pressure[cell];
        exchange += gain;
        throughflow += Math.max(gain, 0) + Math.max(sources[cell], 0);
        for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
          const face = mesh.cellFaces[side];
          outflows.set(face, (outflows.get(face) ?? 0) + sideOutflow(mesh, flux, side));
        }
      }
      for (const outflow of outflows.values()) throughflow += Math.max(-outflow, 0);
    });
    return {
      name,
      cells,
      size,
      pressure: cells > 0 ? integral / size : null,
      exchange,
      throughflow,
    };
  });
}
