import { create } from 'zustand';
import type { CoefficientSpec } from '../../../problem/physics.ts';
import type { Range } from '../../../view/fields.ts';
import { currentModel, currentPhysics, inScope, useResults } from '../../api.ts';
import type { Paint } from './gesture.ts';

export const MIN_RADIUS = 2;
export const MAX_RADIUS = 80;

export interface BrushSettings {
  /** In pixels, so that zooming in paints finer. */
  readonly radius: number;
  /** A permeability, or a preset, which follows the rock. */
  readonly paint: 'barrier' | 'channel' | number;
  /** The id of what it paints, where the physics has a choice. */
  readonly target?: string;
  /** What has been set for the coefficients of other physics, by id. */
  readonly values?: Readonly<Record<string, number>>;
}

export const useBrush = create<BrushSettings>(() => ({ radius: 12, paint: 'barrier' }));

/** Powers of ten, well below all of the rock and well above it. */
export function presetValues(): Range {
  const [low, high] = currentModel()?.permeabilityRange ?? [1, 1];
  const power = (exponent: number): number => Number(`1e${exponent}`);
  return [power(Math.floor(Math.log10(low)) - 3), power(Math.ceil(Math.log10(high)) + 2)];
}

function brushValue(): number {
  const { paint } = useBrush.getState();
  return typeof paint === 'number' ? paint : presetValues()[paint === 'barrier' ? 0 : 1];
}

const ROCK = { id: 'permeability', label: 'Permeability' };

/** The rock comes first, where it counts. */
export function paintTargets(): (CoefficientSpec | typeof ROCK)[] {
  const own = currentPhysics()?.coefficients.filter(({ brush }) => brush !== undefined) ?? [];
  return inScope('rock') ? [ROCK, ...own] : own;
}

export function paintTarget(): CoefficientSpec | typeof ROCK {
  const targets = paintTargets();
  return targets.find(({ id }) => id === useBrush.getState().target) ?? targets.at(0) ?? ROCK;
}

/** The brush's value and slider. Of a load, or on a log scale, they follow the scene's order of size. */
export function paintFor(spec: CoefficientSpec): {
  value: number;
  min: number;
  max: number;
  log: boolean;
} {
  const { id, brush = 1, slider: [min, max] = [0, 2 * brush] } = spec;
  const log = spec.scale === 'log' && min > 0;
  const [low, high] = currentPhysics()?.ranges[id] ?? [0, 0];
  const decades = log
    ? Math.trunc(Math.log10(Math.sqrt(low * high) / Number(spec.default)))
    : Math.round(Math.log10(spec.role === 'load' ? high / brush : 1));
  const fit = (value: number): number =>
    Number.isFinite(decades) ? Number((value * 10 ** decades).toPrecision(6)) : value;
  return {
    value: useBrush.getState().values?.[id] ?? fit(brush),
    min: fit(min),
    max: fit(max),
    log,
  };
}

/** What a stroke lays down now. */
export function currentPaint(erase: boolean): Paint {
  const target = paintTarget();
  if (!('type' in target)) return erase ? { erase } : { value: brushValue() };
  return { coefficient: target.id, ...(erase ? { erase } : { value: paintFor(target).value }) };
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
