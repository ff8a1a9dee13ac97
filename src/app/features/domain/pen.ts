import { strokeWithRim } from '../../../view/tracing/marks.ts';
import { LIGHT_INK } from '../../../view/tracing/ink.ts';

/** What the user has hold of, or is drawing. */
export const CHOSEN = '#ffd23f';

/** A light line with a dark rim, which shows on every colour map in either theme. */
export function strokeLine(
  context: CanvasRenderingContext2D,
  path: Path2D,
  colour: string,
  width: number,
): void {
  strokeWithRim(
    { context, ink: { ...LIGHT_INK, rim: 'rgb(8 14 28 / 0.75)' } },
    path,
    colour,
    width,
  );
}
