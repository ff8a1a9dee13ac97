import { useCallback, useMemo } from 'react';
import { create } from 'zustand';
import type { Mesh } from '../../../mesh/types.ts';
import type { BlockTensors, UpscaleSettings } from '../../../scene/upscale/types.ts';
import { type QueryState, useQuery, useResults, workerOf } from '../../api.ts';
import { useBackendOverride } from '../../solver/client.ts';
import { blockCounts } from './settings.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('upscale');

/** A suggested block is about this many cells across, up to this many blocks along an axis. */
const CELLS_ACROSS = { plane: 12, solid: 5 };
const MOST_BLOCKS = 24;

/** How the blocks are upscaled, for as long as the tab is open. */
export const useBlockChoices = create<Pick<UpscaleSettings, 'elements' | 'global' | 'refine'>>(
  () => ({}),
);

function suggestedCounts({ axes, bounds, cellCount, grid }: Mesh): number[] {
  const lengths = axes.map((axis) => bounds.max[axis] - bounds.min[axis]);
  const spacing = (lengths.reduce((a, b) => a * b) / cellCount) ** (1 / axes.length);
  const across = axes.length === 3 ? CELLS_ACROSS.solid : CELLS_ACROSS.plane;
  return axes.map((axis, k) => {
    const cells = grid?.counts[axis] ?? lengths[k] / spacing;
    return Math.min(MOST_BLOCKS, Math.ceil(cells / across));
  });
}

export function useBlockSettings(): UpscaleSettings & { grid: readonly number[] } {
  const mesh = useResults(({ model }) => model?.mesh);
  const counts = blockCounts.use();
  const choices = useBlockChoices();
  return useMemo(() => {
    const fits = !mesh || counts.length === mesh.axes.length;
    return { ...choices, grid: fits ? counts : suggestedCounts(mesh) };
  }, [mesh, counts, choices]);
}

/** Follows the scene. A newer question on the same `channel` cancels the one before. */
export function useTensors(channel: string, settings: UpscaleSettings): QueryState<BlockTensors> {
  const key = JSON.stringify(settings);
  const backend = useBackendOverride((state) => state.backend);
  return useQuery(
    useCallback(
      () => worker.tensors(channel, JSON.parse(key) as UpscaleSettings, backend),
      [channel, key, backend],
    ),
  );
}

export function percent(share: number): string {
  const rounded = Number((100 * share).toPrecision(2));
  return `${Math.abs(rounded) < 1e-4 ? 0 : rounded}%`;
}
