import { create } from 'zustand';
import type { Range } from '../../../view/fields.ts';
import { currentModel, useResults } from '../../api.ts';

export const MIN_RADIUS = 2;
export const MAX_RADIUS = 80;

export interface BrushSettings {
  /** In pixels, so that zooming in paints finer. */
  readonly radius: number;
  /** A permeability, or a preset, which follows the rock. */
  readonly paint: 'barrier' | 'channel' | number;
}

export const useBrush = create<BrushSettings>(() => ({ radius: 12, paint: 'barrier' }));

/** Powers of ten, well below all of the rock and well above it. */
export function presetValues(): Range {
  const [low, high] = currentModel()?.permeabilityRange ?? [1, 1];
  const power = (exponent: number): number => Number(`1e${exponent}`);
  return [power(Math.floor(Math.log10(low)) - 3), power(Math.ceil(Math.log10(high)) + 2)];
}

export function brushValue(): number {
  const { paint } = useBrush.getState();
  return typeof paint === 'number' ? paint : presetValues()[paint === 'barrier' ? 0 : 1];
}

export function useBrushValue(): number {
  useBrush(({ paint }) => paint);
  return useResults(brushValue);
}

export function resizeBrush(factor: number): void {
  useBrush.setState(({ radius }) => ({
    radius: Math.min(MAX_RADIUS, Math.max(MIN_RADIUS, radius * factor)),
  }));
}
