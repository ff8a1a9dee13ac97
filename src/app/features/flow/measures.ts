import type { Streamline } from '../../../analysis/types.ts';
import { formatNumber } from '../../../core/format.ts';
import { type Units, unitsOf } from '../../../scene/units.ts';
import { roundStep } from '../../../view/fields.ts';
import { currentModel, currentScene } from '../../api.ts';
import type { Quantity } from '../../solver/protocol.ts';

const DAYS_PER_YEAR = 365.25;
/** Time marks on the median line. */
const MARKS = 12;

export function currentUnits(): Units {
  return unitsOf(currentModel()?.scene ?? currentScene());
}

/** The unit that suits a time, with its length in the scene's own: years for a long one. */
export function timeUnit(time: number): { name: string; length: number } {
  if (!currentUnits().labels.time) return { name: '', length: 1 };
  return time < 2 * DAYS_PER_YEAR
    ? { name: 'days', length: 1 }
    : { name: 'years', length: DAYS_PER_YEAR };
}

/** A number with its unit. */
export function measure(value: number, quantity: Quantity, digits = 4): string {
  const { name, length } =
    quantity === 'time' ? timeUnit(value) : { name: currentUnits().labels[quantity], length: 1 };
  return `${formatNumber(value / length, digits)} ${name}`.trim().replace(/^1 days$/, '1 day');
}

export function axisLabel(name: string, quantity: Quantity): string {
  const unit = currentUnits().labels[quantity];
  return unit ? `${name} (${unit})` : name;
}

export function durationOf({ times }: Streamline): number {
  return Math.abs(times[times.length - 1]);
}

export function medianDuration(lines: readonly Streamline[]): number {
  return Float64Array.from(lines, durationOf).sort()[lines.length >> 1] ?? 0;
}

/** A round time between marks, in whole years where `measure` would give years. */
export function markInterval(lines: readonly Streamline[]): number {
  const rough = medianDuration(lines) / MARKS;
  const { length } = timeUnit(rough);
  return length * roundStep(rough / length);
}
