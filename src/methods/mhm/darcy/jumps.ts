import type { Family } from '../../../elements/family.ts';
import type { Terminals } from '../../../elements/terminals.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { depthInside, invertMap } from '../../../mesh/reference-cell.ts';
import { PRESSURE } from '../../../problem/types.ts';
import { forEachPatch } from '../engine/traces.ts';
import type { Patch, Skeleton } from '../engine/types.ts';

/** How the pressure of one macro cell is read at each point of a face. */
export interface TraceReader {
  readonly macro: number;
  /** +1 if n_F points out of it. */
  readonly sign: number;
  /** Point q reads entries `start[q]` up to `start[q + 1]`: a cell, one of its terminals, a weight. */
  readonly start: number[];
  readonly cells: number[];
  readonly terminals: number[];
  readonly weights: number[];
}

/** Gauss points for the jump across one macro face, on the finer of the two sub-meshes. */
export interface JumpRule {
  readonly face: number;
  readonly weights: number[];
  readonly pieces: number[];
  /** The micro face of each point; and +1 where that points along n_F. */
  readonly microFaces: number[];
  readonly microSigns: number[];
  /** One on a boundary, where the points are in the order of the macro cell's patches. */
  readonly sides: readonly TraceReader[];
}

const known = new WeakMap<Skeleton, JumpRule[]>();

/** For the inner faces and those with a given pressure. A skeleton serves one element. */
export function jumpRules(skeleton: Skeleton, family: Family<Terminals>): JumpRule[] {
  let rules = known.get(skeleton);
  if (!rules) known.set(skeleton, (rules = buildRules(skeleton, family)));
  return rules;
}

function buildRules(skeleton: Skeleton, family: Family<Terminals>): JumpRule[] {
  const { mesh, faces, cells, macroOf } = skeleton.partition;
  /** For each micro face of the skeleton, the patches of the first macro cell and of the second. */
  const patches = new Map<number, Patch[][]>();
  cells.forEach((_, macro) => {
    const { sub, traces } = skeleton.local(macro);
    forEachPatch(traces, (patch) => {
      const lists = patches.get(sub.rimFaces[patch.rim]) ?? [[], []];
      lists[traces.sideSigns[patch.side] > 0 ? 0 : 1].push(patch);
      patches.set(sub.rimFaces[patch.rim], lists);
    });
  });

  return faces.flatMap(({ first, second, kind, microFaces }, face) => {
    if (second < 0 && kind !== PRESSURE) return [];
    const macros = second < 0 ? [first] : [first, second];
    const subs = macros.map((macro) => skeleton.local(macro).sub);
    const maps = subs.map((sub) => new CellMap(sub.mesh));
    const finer = Number(subs.length > 1 && subs[1].level > subs[0].level);
    const sides = macros.map((macro, k): TraceReader => ({
      macro,
      sign: 1 - 2 * k,
      start: [0],
      cells: [],
      terminals: [],
      weights: [],
    }));
    const rule: JumpRule = { face, weights: [], pieces: [], microFaces: [], microSigns: [], sides };
    const points = Array.from(microFaces).flatMap((micro) =>
      (patches.get(micro)?.[finer] ?? []).map((patch) => ({ micro, patch })),
    );
    for (const { micro, patch } of points.sort((a, b) => a.patch.rim - b.patch.rim)) {
      patch.weights.forEach((weight, q) => {
        rule.weights.push(weight);
        rule.pieces.push(patch.piece);
        rule.microFaces.push(micro);
        rule.microSigns.push(macroOf[mesh.faceCells[mesh.faceStart[micro]]] === first ? 1 : -1);
        const position = patch.positions.subarray(3 * q, 3 * q + 3);
        sides.forEach((reader, k) => {
          const candidates = k === finer ? [patch] : (patches.get(micro)?.[k] ?? []);
          addPoint(reader, maps[k], family, candidates, position);
        });
      });
    }
    return [rule];
  });
}

/** Adds the trace at a point, in whichever of the patches' cells holds it. */
function addPoint(
  reader: TraceReader,
  map: CellMap,
  family: Family<Terminals>,
  candidates: readonly Patch[],
  position: Float64Array,
): void {
  const local = new Float64Array(3);
  const holds = ({ cell }: Patch): boolean => {
    map.moveTo(cell);
    return invertMap(map, position, local) < Infinity && depthInside(map.shape, local) > -1e-7;
  };
  const patch = candidates.find(holds);
  if (!patch) throw new Error('A point of a macro face lies in no cell beside it.');
  const element = family(map.shape);
  const trace = new Float64Array(element.points.length);
  element.trace(patch.localFace, local, trace);
  for (const terminal of element.onFace[patch.localFace]) {
    reader.cells.push(patch.cell);
    reader.terminals.push(terminal);
    reader.weights.push(trace[terminal]);
  }
  reader.start.push(reader.cells.length);
}
