import { InputError } from '../../core/errors.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { cellsUnderStroke } from '../../media/strokes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { parseStroke } from '../parse.ts';
import { isRecord } from '../schema/parts.ts';
import type { Stroke } from '../types.ts';
import type { Rock } from './rock.ts';
import { type Components, copyTensor, rotatedTensors, widenField } from './tensors.ts';

/** Rock with checked strokes on it. */
export interface Painting {
  readonly rock: Rock;
  readonly strokes: readonly Stroke[];
  readonly permeability: TensorField;
}

/**
 * Paints strokes, which need not have been validated. If they only add to those of `previous`, or
 * carry its last one further, just the new part is checked and painted, on a copy. With
 * `coefficient`, the rock stands for that coefficient, and takes the strokes that name it.
 */
export function paint(
  rock: Rock,
  given: readonly Stroke[],
  previous?: Painting,
  coefficient?: string,
): Painting {
  const old = previous?.strokes ?? [];
  const strokes = given.map((stroke, k) =>
    k < old.length && addedPoints(old[k], stroke) === 0 ? old[k] : parseStroke(stroke, k),
  );
  const last = old.length - 1;
  const continues =
    previous?.rock === rock &&
    old.every(
      (stroke, k) => stroke === strokes[k] || (k === last && addedPoints(stroke, strokes[k]) > 0),
    );
  const start = continues ? previous.permeability : rock.permeability;

  const { mesh } = rock.domain;
  const pending = strokes.flatMap((stroke, k) => {
    const painted = continues && k <= last ? old[k].points.length : 0;
    if (painted === stroke.points.length || stroke.coefficient !== coefficient) return [];
    checkPoints(mesh, stroke, k);
    const points = stroke.points.slice(Math.max(0, painted - 1));
    return [{ path: { ...stroke, points }, ink: inkOf(mesh, stroke) }];
  });
  if (pending.length === 0) return { rock, strokes, permeability: start };

  const components = pending.reduce<number>(
    (most, { ink }) => Math.max(most, ink?.components ?? 1),
    start.components,
  );
  const permeability = widenField(start, components as Components);
  for (const { path, ink } of pending) {
    cellsUnderStroke(mesh, path, (cell) =>
      copyTensor(ink ?? rock.permeability, ink ? 0 : cell, permeability, cell),
    );
  }
  return { rock, strokes, permeability };
}

/** How many points `next` adds to the end of `stroke`; negative if it differs in any other way. */
function addedPoints(stroke: Stroke, next: unknown): number {
  if (!isRecord(next) || !Array.isArray(next.points)) return -1;
  const settings: Record<string, unknown> = stroke;
  for (const key in { ...stroke, ...next }) {
    if (key !== 'points' && settings[key] !== next[key]) return -1;
  }
  for (let k = 0; k < stroke.points.length; k++) {
    const point = stroke.points[k];
    const other: ArrayLike<unknown> | undefined = next.points[k];
    if (other?.length !== point.length) return -1;
    for (let i = 0; i < point.length; i++) if (other[i] !== point[i]) return -1;
  }
  return next.points.length - stroke.points.length;
}

function checkPoints({ axes }: Mesh, { points }: Stroke, index: number): void {
  const size = points[0].length;
  const fits = size === axes.length || (size === 2 && axes.length === 3);
  if (fits && points.every((point) => point.length === size)) return;
  const wanted = axes.length === 3 ? 'all have 2 or all have 3' : `have ${axes.length}`;
  throw new InputError(`strokes[${index}].points: on this mesh they must ${wanted} coordinates.`);
}

/** The one tensor that a stroke lays down; none for the eraser. */
function inkOf({ axes }: Mesh, stroke: Stroke): TensorField | undefined {
  if (!('value' in stroke)) return undefined;
  const { value, ratio = 1, angle = 0 } = stroke;
  if (ratio === 1) return { components: 1, values: Float64Array.of(value) };
  const principal = axes.map((_, i) => Float64Array.of(i === 0 ? value : value / ratio));
  return rotatedTensors(axes, principal, Float64Array.of(angle));
}
