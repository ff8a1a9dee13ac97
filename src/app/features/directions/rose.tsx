import type { PointerEvent, ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { beginGesture, editScene, endGesture, useQuery, useScene, workerOf } from '../../api.ts';
import { Callout, ProgressBar } from '../../kit/index.tsx';
import './rose.css';
import type * as Worker from './worker.ts';

const worker = workerOf<typeof Worker>('directions');
const askRose = (): Promise<Worker.Rose> => worker.rose();

/** In the units of the drawing. */
const RADIUS = 100;
const DECADES = 4;
const DIAL_STEP = 5;

function pointAt(degrees: number, radius: number): [number, number] {
  const angle = (Math.PI * degrees) / 180;
  return [radius * Math.cos(angle), -radius * Math.sin(angle)];
}

function turnDial(event: PointerEvent<SVGSVGElement>): void {
  const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
  const angle = Math.atan2(top + height / 2 - event.clientY, event.clientX - left - width / 2);
  const direction = (DIAL_STEP * Math.round((180 * angle) / Math.PI / DIAL_STEP) + 360) % 360;
  editScene(({ coefficients }) =>
    coefficients?.direction === direction ? {} : { coefficients: { ...coefficients, direction } },
  );
}

/** A polar plot of the scattered share, on a logarithmic radius. It is also the direction's dial. */
export default function DirectionRose(): ReactNode {
  const { value, error, stale } = useQuery(askRose);
  const direction = useScene((scene) => scene.coefficients?.direction ?? 0);
  if (error) return <Callout tone="warning">{error}</Callout>;
  if (!value) return <ProgressBar label="Sending the wave in from every side" />;
  const families = Object.entries(value);
  const largest = Math.max(...families.flatMap(([, shares]) => shares));
  const top = Math.ceil(Math.log10(largest || 1));
  const radiusOf = (share: number): number =>
    RADIUS * Math.max(0, 1 + (Math.log10(share) - top) / DECADES);
  const rings = Array.from({ length: DECADES }, (_, k) => 10 ** (top - k));
  const [x, y] = pointAt(Number(direction), RADIUS + 6);
  return (
    <figure className="rose" aria-busy={stale}>
      <svg
        viewBox="-114 -114 228 228"
        role="img"
        aria-label={`Scattered share by direction, at most ${formatNumber(largest, 2)}`}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          beginGesture();
          turnDial(event);
        }}
        onPointerMove={(event) => {
          if (event.currentTarget.hasPointerCapture(event.pointerId)) turnDial(event);
        }}
        onLostPointerCapture={() => endGesture()}
      >
        {rings.map((share) => (
          <circle key={share} className="ring" r={radiusOf(share)} />
        ))}
        {families.map(([family, shares]) => (
          <polygon
            key={family}
            className={family}
            points={shares
              .map((own, k) => pointAt((360 * k) / shares.length, radiusOf(own)))
              .join(' ')}
          />
        ))}
        {rings.map((share) => (
          <text key={share} y={3 - radiusOf(share)}>
            {formatNumber(share, 1)}
          </text>
        ))}
        {Number.isFinite(x) && (
          <g className="needle">
            <line x2={x} y2={y} />
            <circle cx={x} cy={y} r={5} />
          </g>
        )}
      </svg>
      <figcaption>
        {families.map(([family]) => (
          <span key={family} className={family}>
            {family}
          </span>
        ))}
        Drag to turn the wave.
      </figcaption>
    </figure>
  );
}
