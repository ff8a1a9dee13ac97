import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { BASIS_COLOURS } from '../../../view/skeleton/marks.ts';
import { type Gesture, hasPlaneMesh, type StagePointer } from '../../api.ts';
import { IconButton } from '../../kit/index.tsx';
import { materialPoint } from '../../stage/motion.ts';
import { useSpace } from '../flow/space.ts';
import { useBasis, usePicture } from './answers.ts';
import { hideBasis, placeOf, showBasis, stepBasis } from './basis-choice.ts';
import { chosenBasis } from './settings.ts';
import './multiscale.css';

function pick({ world, screen }: StagePointer): boolean {
  const at = hasPlaneMesh() ? materialPoint(world) : useSpace.getState().space?.placeAt(screen);
  if (at) showBasis({ ...chosenBasis.get(), at: Array.from(at) });
  return at !== undefined;
}

/** A drag that starts beside a solid turns it. */
export function begin(pointer: StagePointer): Gesture | undefined {
  return pick(pointer) ? { move: pick } : useSpace.getState().space?.turn(pointer);
}

/** The controls stay in the corner, so that they outlast a change to the brush. */
export function Options(): ReactNode {
  return null;
}

function Stepper(props: { what: 'unknown' | 'piece'; keys: string[]; text: string }): ReactNode {
  const { what, keys, text } = props;
  return (
    <div className="skeleton-stepper">
      <IconButton
        icon={ChevronLeft}
        label={`Previous ${what}`}
        shortcut={keys[0]}
        onClick={() => stepBasis(what, -1)}
      />
      <span aria-live="polite">{text}</span>
      <IconButton
        icon={ChevronRight}
        label={`Next ${what}`}
        shortcut={keys[1]}
        onClick={() => stepBasis(what, 1)}
      />
    </div>
  );
}

export function BasisControls(): ReactNode {
  const picture = usePicture();
  const place = placeOf(picture, chosenBasis.use());
  const marks = useBasis(picture)?.marks;
  if (!place || !picture) return null;
  const open = picture.pieces.filter(({ unknownCount }) => unknownCount > 0);
  const rank = open.indexOf(picture.pieces[place.piece]) + 1;
  return (
    <div className="basis-controls floating" role="group" aria-label="Basis function">
      <div className="skeleton-stepper">
        <strong>Basis function</strong>
        <IconButton icon={X} label="Hide the basis function" onClick={hideBasis} />
      </div>
      <Stepper what="piece" keys={['shift+o', 'o']} text={`Piece ${rank} of ${open.length}`} />
      <Stepper
        what="unknown"
        keys={['shift+u', 'u']}
        text={`Unknown ${place.unknown + 1} of ${place.count}`}
      />
      {marks && marks.positive.length + marks.negative.length > 0 && (
        <p className="basis-key">
          <i style={{ background: BASIS_COLOURS.positive }} /> above zero
          <i style={{ background: BASIS_COLOURS.negative }} /> below
        </p>
      )}
    </div>
  );
}
