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

/** A number with its unit. Long times are in years. */
export function measure(value: number, quantity: Quantity, digits = 4): string {
  const unit = currentUnits().labels[quantity];
  if (unit !== 'day') return `${formatNumber(value, digits)} ${unit}`.trim();
  const inYears = value >= 2 * DAYS_PER_YEAR;
  const text = formatNumber(inYears ? value / DAYS_PER_YEAR : value, digits);
  return `${text} ${inYears ? 'year' : 'day'}${text === '1' ? '' : 's'}`;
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
  const unit =
    currentUnits().labels.time === 'day' && rough > 2 * DAYS_PER_YEAR ? DAYS_PER_YEAR : 1;
  return unit * roundStep(rough / unit);
}
