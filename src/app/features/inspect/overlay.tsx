import { lazy, type ReactNode } from 'react';
import { Slot } from '../../kit/slot.tsx';
import { useInspection } from './state.ts';

const StageMarks = lazy(() => import('./stage-marks.tsx'));

/** For the plane stage and the solid one. */
export function InspectOverlay(): ReactNode {
  return (
    useInspection(({ views }) => views > 0) && (
      <Slot>
        <StageMarks />
      </Slot>
    )
  );
}
