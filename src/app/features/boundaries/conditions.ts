import { create } from 'zustand';
import { formatNumber } from '../../../core/format.ts';
import type { BoundaryCondition, Formula, Scene } from '../../../scene/types.ts';
import {
  type BoundaryPiece,
  currentModel,
  editScene,
  type StagePointer,
  useResults,
  useScene,
  useUnit,
  currentScene,
} from '../../api.ts';
import { freshName, rounded } from '../model/measures.ts';

export type Kind = 'wall' | 'pressure' | 'flux' | 'robin';

/** Pixels within which a click finds a boundary. */
const REACH = 24;

/** The name of the boundary whose editor is open on the canvas, where it was clicked, and the open row of the list. */
export const useEditing = create<{ name?: string; at?: StagePointer['world']; row?: string }>(
  () => ({}),
);

export function conditionOf({ boundary = {} }: Scene, name: string): BoundaryCondition | undefined {
  return Object.hasOwn(boundary, name) ? boundary[name] : undefined;
}

export function kindOf(condition: BoundaryCondition | undefined): Kind {
  if (!condition || ('flux' in condition && condition.flux === 0)) return 'wall';
  return 'pressure' in condition ? 'pressure' : 'flux' in condition ? 'flux' : 'robin';
}

/** Keeps the stretch that the name stands for. */
export function setCondition(name: string, condition: BoundaryCondition | undefined): void {
  editScene((scene) => {
    const { where, along } = conditionOf(scene, name) ?? {};
    const stretch = { ...(where !== undefined && { where }), ...(along && { along }) };
    // Without its key, a stretch would vanish and a boundary would fall to `all`.
    const needsKey =
      Object.keys(stretch).length > 0 || (name !== 'all' && conditionOf(scene, 'all'));
    const next = condition ?? (needsKey ? { flux: 0 } : undefined);
    const boundary = { ...scene.boundary, ...(next && { [name]: { ...stretch, ...next } }) };
    if (!next) Reflect.deleteProperty(boundary, name);
    return { boundary };
  });
}

/** The lowest pressure that there is now, as a round number. */
export function lowestPressure(): number {
  const [low, high] = useResults.getState().contours?.range ?? [0, 0];
  const step = 10 ** Math.floor(Math.log10((high - low) / 5 || 1));
  return rounded(step * Math.round(low / step), 6) + 0;
}

/** Adds a stretch at the lowest pressure that there is now, and returns its name. */
export function addStretch(place: Pick<BoundaryCondition, 'along' | 'where'>): string {
  const { boundary = {} } = currentScene();
  const name = freshName('stretch', Object.keys(boundary));
  editScene({ boundary: { ...boundary, [name]: { ...place, pressure: lowestPressure() } } });
  return name;
}

/** The net flow through a boundary, in words. */
export function useFlowText(name: string): string {
  const unit = useUnit('rate');
  // A wall's name may also cover stretches that are open.
  const wall = useScene(
    (scene) => kindOf(conditionOf(scene, name) ?? conditionOf(scene, 'all')) === 'wall',
  );
  return useResults(({ totals }) => {
    const flow = totals && Object.hasOwn(totals.flow, name) ? totals.flow[name] : 0;
    if (wall || !totals || Math.abs(flow) <= 1e-12 * totals.inflow) return '';
    return [formatNumber(Math.abs(flow)), unit, flow > 0 ? 'out' : 'in'].filter(Boolean).join(' ');
  });
}

export function describeCondition(
  condition: BoundaryCondition | undefined,
  symbol: string,
): string {
  const text = (formula: Formula): string =>
    typeof formula === 'number' ? formatNumber(formula) : formula;
  if (!condition || kindOf(condition) === 'wall') return 'No flow';
  if ('flux' in condition) return `u·n = ${text(condition.flux)}`;
  if ('robin' in condition) return `Leaks to ${symbol} = ${text(condition.robin.pressure)}`;
  const { pressure } = condition;
  return typeof pressure === 'object' ? 'Water table' : `${symbol} = ${text(pressure)}`;
}

export function pieceNear({ world: [x, y], projection }: StagePointer): BoundaryPiece | undefined {
  let nearest: BoundaryPiece | undefined;
  let least = REACH / projection.scale;
  for (const piece of currentModel()?.boundaries ?? []) {
    for (const line of piece.lines) {
      for (let k = 0; k + 2 < line.length; k += 2) {
        const dx = line[k + 2] - line[k];
        const dy = line[k + 3] - line[k + 1];
        const along = ((x - line[k]) * dx + (y - line[k + 1]) * dy) / (dx * dx + dy * dy);
        const share = Math.min(1, Math.max(0, along));
        const distance = Math.hypot(x - line[k] - share * dx, y - line[k + 1] - share * dy);
        if (distance < least) [nearest, least] = [piece, distance];
      }
    }
  }
  return nearest;
}

export function usePressureSymbol(): string {
  return useScene(({ units }) => (units === 'hydrogeology' ? 'h' : 'p'));
}
