import type { Scene } from '../../../scene/types.ts';
import { currentModel, currentScene, editScene, notify } from '../../api.ts';
import { cornersOf, tidy } from '../domain/loops.ts';
import { freshName } from '../model/measures.ts';
import { lowestPressure, setCondition, useEditing } from './conditions.ts';
import { firstProfile } from './profile.tsx';

export function lacksWaterTable({ boundary = {} }: Scene): boolean {
  return !Object.values(boundary).some(
    (condition) => 'pressure' in condition && typeof condition.pressure === 'object',
  );
}

/** The parts of a polyline of x, y that face up more than sideways. The domain is on its left. */
function upwardRuns(line: Float64Array): Float64Array[] {
  const runs: Float64Array[] = [];
  for (let k = 0, start = 0; k < line.length; k += 2) {
    if (line[k] - line[k + 2] > Math.abs(line[k + 3] - line[k + 1])) continue;
    if (k > start) runs.push(line.subarray(start, k + 2));
    start = k + 2;
  }
  return runs;
}

/** Puts one on the widest stretch that faces up, and opens its chart. */
export function addWaterTable(): void {
  const width = (run: Float64Array): number => run[0] - run[run.length - 2];
  const top = (currentModel()?.boundaries ?? [])
    .flatMap((piece) => piece.lines.flatMap(upwardRuns).map((run) => ({ piece, run })))
    .sort((a, b) => width(b.run) - width(a.run))
    .at(0);
  if (!top) return notify('No part of the boundary faces up. Drag a stretch where you want it.');
  const { piece, run } = top;
  const { boundary = {} } = currentScene();
  const isWhole = piece.lines.length === 1 && piece.lines[0].length === run.length;
  const name = isWhole ? piece.name : freshName('top', Object.keys(boundary));
  const pressure = { profile: firstProfile(name, lowestPressure()) };
  const along = cornersOf(run, false).map(tidy);
  if (isWhole) setCondition(name, { pressure });
  else editScene({ boundary: { ...boundary, [name]: { along, pressure } } });
  useEditing.setState({ row: name });
}
