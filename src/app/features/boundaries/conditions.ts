import { create } from 'zustand';
import { formatNumber } from '../../../core/format.ts';
import type { BoundaryCondition, Formula, Scene, Stretch } from '../../../scene/types.ts';
import {
  type BoundaryPiece,
  currentModel,
  currentPhysics,
  editScene,
  inScope,
  type StagePointer,
  useDerived,
  useResults,
  useScene,
  useUnit,
  currentScene,
} from '../../api.ts';
import type { OtherReport } from '../../solver/protocol.ts';
import { freshName, rounded } from '../model/measures.ts';
import { describeIn, describeValue, kindIn } from '../physics/conditions.ts';

export type Kind = 'wall' | 'pressure' | 'flux' | 'robin';

/** Pixels within which a click finds a boundary. */
const REACH = 24;

/** The name of the boundary whose editor is open on the canvas, where it was clicked, and the open row of the list. */
export const useEditing = create<{ name?: string; at?: StagePointer['world']; row?: string }>(
  () => ({}),
);

export function entryOf<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

export function conditionOf({ boundary }: Scene, name: string): BoundaryCondition | undefined {
  return entryOf(boundary, name);
}

/** The keys of the scene whose conditions are in force. */
export function conditionKeys(): ('boundary' | 'conditions')[] {
  if (!currentPhysics()) return ['boundary'];
  return inScope('drive') ? ['conditions', 'boundary'] : ['conditions'];
}

/** Where the name lies, if it stands for a stretch; otherwise empty. */
export function stretchOf(scene: Scene, name: string): Stretch {
  const entries = conditionKeys().map((key) => entryOf<Stretch>(scene[key], name));
  const { where, along } = entries.find((entry) => entry?.along ?? entry?.where) ?? {};
  return { ...(where !== undefined && { where }), ...(along && { along }) };
}

/** How a boundary is drawn and labelled. Another physics's kinds borrow Darcy's colours. */
export function lookOf(scene: Scene, name: string): { kind: Kind; text: string } {
  const darcy = conditionOf(scene, name);
  const flow = { kind: kindOf(darcy), text: describeCondition(darcy, pressureSymbol(scene)) };
  const physics = currentPhysics();
  if (!physics) return flow;
  const condition = entryOf(scene.conditions, name) ?? entryOf(scene.conditions, 'all');
  const valued = physics.conditions.filter(({ values }) => values.length > 0);
  const place = valued.indexOf(kindIn(physics, condition));
  const text = describeIn(physics, condition);
  const plain = text === physics.conditions[0].label;
  const kind = plain ? 'wall' : place < 0 ? 'robin' : place % 2 ? 'flux' : 'pressure';
  if (inScope('drive') && plain) return flow;
  if (!inScope('drive') || flow.kind === 'wall') return { kind, text };
  return { kind: flow.kind, text: `${flow.text} · ${text}` };
}

export function useLook(name: string): ReturnType<typeof lookOf> {
  return useDerived(() => lookOf(currentScene(), name));
}

export function kindOf(condition: BoundaryCondition | undefined): Kind {
  if (!condition || ('flux' in condition && condition.flux === 0)) return 'wall';
  return 'pressure' in condition ? 'pressure' : 'flux' in condition ? 'flux' : 'robin';
}

/** Keeps the stretch that the name stands for. */
export function setCondition(name: string, condition: BoundaryCondition | undefined): void {
  editScene((scene) => {
    const stretch = stretchOf(scene, name);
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

/** Adds a stretch at the lowest pressure, or of another physics's second kind. Returns its name. */
export function addStretch(place: Pick<BoundaryCondition, 'along' | 'where'>): string {
  const { boundary = {}, conditions } = currentScene();
  const name = freshName('stretch', Object.keys({ ...boundary, ...conditions }));
  const kind = currentPhysics()?.conditions[1].id;
  editScene(
    kind
      ? { conditions: { ...conditions, [name]: { ...place, [kind]: true } } }
      : { boundary: { ...boundary, [name]: { ...place, pressure: lowestPressure() } } },
  );
  return name;
}

/** The net flow through a boundary, or another physics's total, which `brief` leaves unnamed. */
export function useFlowText(name: string, brief = false): string {
  const unit = useUnit('rate');
  // A wall's name may also cover stretches that are open.
  const wall = useScene(
    (scene) => kindOf(conditionOf(scene, name) ?? conditionOf(scene, 'all')) === 'wall',
  );
  return useResults(({ totals, model, physicsReport }) => {
    if (model?.physics) {
      const total = describeTotal(physicsReport?.boundaries, name);
      return brief ? total : total && `${model.physics.boundaryTotal?.label} ${total}`;
    }
    const flow = totals && Object.hasOwn(totals.flow, name) ? totals.flow[name] : 0;
    if (wall || !totals || Math.abs(flow) <= 1e-12 * totals.inflow) return '';
    return [formatNumber(Math.abs(flow)), unit, flow > 0 ? 'out' : 'in'].filter(Boolean).join(' ');
  });
}

/** Parts that are round-off beside the largest total of any boundary read as 0. */
function describeTotal(totals: OtherReport['boundaries'] = {}, name: string): string {
  const least = 1e-8 * Math.max(...Object.values(totals).flat().map(Math.abs));
  const parts = [entryOf(totals, name) ?? 0]
    .flat()
    .map((part) => (Math.abs(part) > least ? part : 0));
  if (!parts.some(Boolean)) return '';
  return describeValue(parts.length > 1 ? parts : parts[0]);
}

function describeCondition(condition: BoundaryCondition | undefined, symbol: string): string {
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
  return useScene(pressureSymbol);
}

function pressureSymbol({ units }: Scene): string {
  return units === 'hydrogeology' ? 'h' : 'p';
}
