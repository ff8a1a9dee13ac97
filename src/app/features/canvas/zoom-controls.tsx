import { Maximize, Minus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { roundStep } from '../../../view/fields.ts';
import { camera, hasPlaneMesh, useStage, useUnit } from '../../api.ts';
import { IconButton } from '../../kit/index.tsx';
import { zoomBy } from '../../stage/projection.ts';

export const ZOOM_STEP = Math.SQRT2;
const SCALE_BAR_PIXELS = 64;

export function ZoomControls(): ReactNode {
  const scale = useStage(({ projection }) => projection?.scale);
  const unit = useUnit('length');
  if (!scale) return null;
  const length = roundStep(SCALE_BAR_PIXELS / scale);
  return (
    <div className="zoom-controls floating">
      {hasPlaneMesh() && (
        <div className="scale-bar" style={{ width: length * scale }}>
          {formatNumber(length)} {unit}
        </div>
      )}
      <IconButton
        className="wide-only"
        icon={Minus}
        label="Zoom out"
        shortcut="-"
        onClick={() => zoomBy(1 / ZOOM_STEP)}
      />
      <IconButton
        className="wide-only"
        icon={Plus}
        label="Zoom in"
        shortcut="+"
        onClick={() => zoomBy(ZOOM_STEP)}
      />
      <IconButton
        icon={Maximize}
        label="Fit the domain"
        shortcut="0"
        onClick={() => camera.set(null)}
      />
    </div>
  );
}
