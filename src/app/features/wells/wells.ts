import { create } from 'zustand';
import { formatNumber } from '../../../core/format.ts';
import type { WellResult } from '../../../scene/build/wells.ts';
import type { Scene, Well } from '../../../scene/types.ts';
import { unitsOf } from '../../../scene/units.ts';
import { currentScene, editScene, useQuery, useResults, workerOf } from '../../api.ts';
import { domainBox, freshName, rounded, typicalPermeability } from '../model/measures.ts';
import { areSources } from './sources.ts';
import type * as Worker from './worker.ts';

const { results } = workerOf<typeof Worker>('wells');

/** A new well pumps this share of what flows through the domain: enough to see. */
const FIRST_SHARE = 0.3;

export const useChosenWell = create<{ index?: number }>(() => ({}));

export function wellName(well: Well, index: number): string {
  return well.name ?? `well${index + 1}`;
}

/** In the order of the scene's wells; those of the last solution while the next is awaited. */
export function useWellResults(): readonly (WellResult | undefined)[] {
  return useQuery(results).value ?? [];
}

export function describeResult({ rate, pressure }: WellResult): { rate: string; pressure: string } {
  const { id, labels } = unitsOf(currentScene());
  const symbol = id === 'hydrogeology' ? 'h' : 'p';
  return {
    rate: `${rate > 0 ? '+' : rate < 0 ? '−' : ''}${formatNumber(Math.abs(rate), 3)} ${labels.rate}`.trim(),
    pressure: `${symbol} = ${formatNumber(pressure)} ${labels.pressure}`.trim(),
  };
}

/** Whether anything holds a pressure. If nothing does, the rates must add up to zero. */
function isAnchored({ boundary = {}, wells = [] }: Scene): boolean {
  return [...Object.values(boundary), ...wells].some((it) => 'pressure' in it || 'robin' in it);
}

function firstRate(scene: Scene): number {
  const sibling = scene.wells?.findLast((well) => 'rate' in well && Number(well.rate) < 0);
  if (sibling && 'rate' in sibling) return Number(sibling.rate);
  const unitDrop = typicalPermeability() * unitsOf(scene).mobility * (domainBox().size[2] ?? 1);
  const inflow = useResults.getState().totals?.inflow ?? 0;
  return -rounded(inflow > 1e-9 * unitDrop ? FIRST_SHARE * inflow : unitDrop, 1);
}

export function addWell(at: number[]): number {
  const scene = currentScene();
  const { wells = [] } = scene;
  const name = freshName(areSources() ? 'source' : 'well', wells.map(wellName));
  const control = areSources()
    ? { rate: 1 }
    : isAnchored(scene)
      ? { rate: firstRate(scene) }
      : { pressure: 0 };
  editScene({ wells: [...wells, { name, at, ...control }] });
  useChosenWell.setState({ index: wells.length });
  return wells.length;
}

export function setWell(index: number, well: Well): void {
  editScene(({ wells }) => ({ wells: wells?.with(index, well) }));
}

export function removeWell(index = useChosenWell.getState().index): void {
  const { wells = [] } = currentScene();
  if (index === undefined || index >= wells.length) return;
  useChosenWell.setState({ index: undefined });
  editScene({ wells: wells.length > 1 ? wells.toSpliced(index, 1) : undefined });
}
