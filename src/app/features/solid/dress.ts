import { atPhase } from '../../../view/fields.ts';
import type { Skin } from '../../../view/physics/skin.ts';
import type { SolidPicture } from '../../../view/solid/solid-view.ts';
import type { Surface } from '../../../view/solid/surface.ts';
import type { ShownColouring } from '../../stage/colouring.ts';

export type Dressed = Pick<SolidPicture, 'surface' | 'colouring' | 'cellCount'>;

let last: { skin: Skin; scale: number; shape: Surface; byVertex: Surface } | undefined;

/** The skin's faces, deformed by `scale`: with their own cells, and with each vertex as a cell. */
export function shapeOf(skin: Skin, scale: number): { shape: Surface; byVertex: Surface } {
  if (last?.skin !== skin || last.scale !== scale) {
    const { surface, shifts } = skin;
    const positions = surface.positions.map((place, k) => place + scale * (shifts?.[k] ?? 0));
    const shape = { ...surface, positions };
    last = { skin, scale, shape, byVertex: { ...shape, cells: shape.cells.map((_, k) => k) } };
  }
  return last;
}

/** A solid in its skin, which has colours inside the cells if it was made for the field on show. */
export function dress(
  skin: Skin,
  plain: Dressed,
  colouring: ShownColouring | undefined,
  scale: number,
  phase: number,
): Dressed {
  const { shape, byVertex } = shapeOf(skin, scale);
  if (!colouring || skin.field?.id !== colouring.record.id) return { ...plain, surface: shape };
  return {
    surface: byVertex,
    colouring: { ...colouring, field: atPhase(skin.field, phase) },
    cellCount: byVertex.cells.length,
  };
}
