import { formatNumber } from '../../../core/format.ts';
import { atPhase } from '../../../view/fields.ts';
import { shorten } from '../../../view/figure/figure.ts';
import { currentColouring, currentScene, fieldName, useResults, useStage } from '../../api.ts';
import { drawLayers } from '../../stage/canvas-layer.tsx';
import { deformationScale, deformedPositions, usePhase } from '../../stage/motion.ts';
import { showContours, showMesh } from '../../state/view.ts';
import type { Subject } from './picture.ts';

/** Labels that are elements, because they can be clicked. */
const LABELS = '.boundary-label, [data-pictured]';

/** The stage as it is now, without its controls. */
export function stageSubject(): Subject | undefined {
  const { projection, cells, marksLegend } = useStage.getState();
  const { model, contours } = useResults.getState();
  const overlays = document.querySelector('.stage .overlays');
  if (!projection || !cells || !model || !overlays) return undefined;
  const { geometry, units } = model;
  const colouring = currentColouring();
  const unit = colouring?.record.quantity && units.labels[colouring.record.quantity];
  const scale = deformationScale();
  return {
    title: currentScene().title ?? '',
    legend: colouring && {
      colouring,
      label:
        fieldName(colouring.record) +
        (unit ? ` (${unit})` : '') +
        (scale ? `; shape × ${formatNumber(scale, 2)}` : ''),
    },
    marksLegend,
    scale: geometry && { pixelsPerUnit: projection.scale, unit: units.labels.length },
    viewport: projection.viewport,
    cells,
    plane: geometry && {
      geometry,
      positions: deformedPositions(),
      projection,
      colouring: colouring && {
        ...colouring,
        field: atPhase(colouring.field, usePhase.getState()),
      },
      contours: showContours.get() ? contours : undefined,
      edges: showMesh.get(),
    },
    drawOverlays(context) {
      drawLayers(overlays, context, projection);
      const origin = overlays.getBoundingClientRect();
      for (const label of overlays.querySelectorAll<HTMLElement>(LABELS)) {
        drawLabel(context, label, origin);
      }
    },
  };
}

function drawLabel(context: CanvasRenderingContext2D, label: HTMLElement, origin: DOMRect): void {
  const box = label.getBoundingClientRect();
  const style = getComputedStyle(label);
  const { offsetWidth: width, offsetHeight: height } = label;
  if (width === 0) return;
  context.save();
  context.translate(box.x + box.width / 2 - origin.x, box.y + box.height / 2 - origin.y);
  context.rotate(((parseFloat(style.rotate) || 0) * Math.PI) / 180);
  // A wall's label is filled only to hide the stage's dots.
  if (label.dataset.kind !== 'wall') {
    context.beginPath();
    context.roundRect(-width / 2, -height / 2, width, height, height / 2);
    context.fillStyle = style.backgroundColor;
    context.fill();
  }
  context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.fillStyle = style.color;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillText(shorten(context, label.textContent, width), 0, 0.5);
  context.restore();
}
