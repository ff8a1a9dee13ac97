import { Plus, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import { beginGesture, cancelGesture, currentModel, endGesture, useResults } from '../../api.ts';
import { IconButton } from '../../kit/index.tsx';
import { tidy } from '../domain/loops.ts';
import { VectorField } from '../model/controls.tsx';
import { domainBox, useUnits } from '../model/measures.ts';
import { usePressureSymbol } from './conditions.ts';
import './profile.css';

type Range = readonly [number, number];

/** An arrow key moves a point by this share of the chart. */
const KEY_STEP = 0.02;
const ARROWS: Record<string, Range | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** How far a boundary reaches along the mesh's first axis. */
export function spanOf(name: string): Range {
  const lines = currentModel()?.boundaries.find((piece) => piece.name === name)?.lines ?? [];
  const xs = lines.flatMap((line) => [...line].filter((_, k) => k % 2 === 0)).sort((a, b) => a - b);
  const { min, size } = domainBox();
  return xs.length > 0 ? [xs[0], xs[xs.length - 1]] : [min[0], min[0] + size[0]];
}

/** A gentle slope through `level`, of the size of the pressures in the scene. */
export function firstProfile(name: string, level: number): PlanePoint[] {
  const [left, right] = spanOf(name);
  const [low, high] = useResults.getState().contours?.range ?? [0, 0];
  const relief = high - low > 1e-6 * Math.abs(high) ? high - low : 0.02 * (right - left);
  const rise = Number(relief.toPrecision(1));
  return [1, 0.8, 0.3, 0].map((share, k) =>
    tidy([toStep(left + (k * (right - left)) / 3, right - left), level + share * rise]),
  );
}

/** Rounded to a power of ten that is about a pixel of a chart of this range. */
function toStep(value: number, range: number): number {
  const step = 10 ** Math.floor(Math.log10(range / 100));
  return Number((step * Math.round(value / step)).toPrecision(12));
}

function padded(values: number[]): Range {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const pad = 0.35 * (high - low) || 0.1 * Math.abs(high) || 1;
  return [toStep(low - pad, 30 * pad), toStep(high + pad, 30 * pad)];
}

interface ProfileProps {
  name: string;
  profile: PlanePoint[];
  onChange(profile: PlanePoint[]): void;
}

/** A chart of the pressure along a boundary, whose points are dragged, nudged or typed. */
export function ProfileEditor({ name, profile, onChange }: ProfileProps): ReactNode {
  const points = profile.toSorted((a, b) => a[0] - b[0]);
  const last = points.length - 1;
  const [picked, pick] = useState(0);
  const chosen = Math.min(picked, last);
  // The chart holds still under a drag.
  const [held, hold] = useState<readonly [Range, Range]>();
  const chart = useRef<HTMLDivElement>(null);
  const { labels, pressureName } = useUnits();
  const symbol = usePressureSymbol();
  const [left, right] = spanOf(name);
  const ends = [Math.min(left, points[0][0]), Math.max(right, points[last][0])] as const;
  const ranges = held ?? [
    ends[1] > ends[0] ? ends : padded([left]),
    padded(points.map(([, p]) => p)),
  ];
  const sizes = ranges.map(([low, high]) => high - low);
  const percent = ([x, p]: PlanePoint): number[] => [
    (100 * (x - ranges[0][0])) / sizes[0],
    (100 * (ranges[1][1] - p)) / sizes[1],
  ];

  /** A point stays between its neighbours. */
  function move(k: number, [x, p]: number[]): void {
    const gap = 0.01 * sizes[0];
    const least = k > 0 ? toStep(points[k - 1][0] + gap, sizes[0]) : ranges[0][0];
    const most = k < last ? toStep(points[k + 1][0] - gap, sizes[0]) : ranges[0][1];
    const kept = x === points[k][0] || least > most;
    const across = kept ? points[k][0] : Math.min(most, Math.max(least, toStep(x, sizes[0])));
    onChange(points.with(k, [across, p === points[k][1] ? p : toStep(p, sizes[1])]));
  }

  function drag(k: number, { clientX, clientY }: PointerEvent): void {
    const box = chart.current?.getBoundingClientRect();
    if (!held || !box) return;
    const up = Math.min(1, Math.max(0, (box.bottom - clientY) / box.height));
    move(k, [
      held[0][0] + (sizes[0] * (clientX - box.left)) / box.width,
      held[1][0] + sizes[1] * up,
    ]);
  }

  function nudge(k: number, event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    move(
      k,
      points[k].map((at, axis) => at + KEY_STEP * sizes[axis] * arrow[axis]),
    );
  }

  function insert(): void {
    const k = Math.min(chosen, last - 1);
    const [a, b] =
      last > 0 ? points.slice(k) : [points[0], [points[0][0] + sizes[0], points[0][1]]];
    pick(k + 1);
    onChange(points.toSpliced(k + 1, 0, tidy([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])));
  }

  const line = [
    [0, percent(points[0])[1]],
    ...points.map(percent),
    [100, percent(points[last])[1]],
  ];
  return (
    <>
      <div className="profile" role="group" aria-label="Water table">
        <div ref={chart}>
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden>
            <polygon points={`0,100 ${line.join(' ')} 100,100`} />
            <polyline points={line.join(' ')} />
          </svg>
          {ranges[1].map((end) => (
            <span key={end}>{`${formatNumber(end, 6)} ${labels.pressure}`}</span>
          ))}
          {points.map((point, k) => (
            <button
              key={k}
              type="button"
              aria-label={`Point ${k + 1}: ${pressureName.toLowerCase()} ${point[1]} at ${point[0]}`}
              aria-description="The arrow keys move it."
              aria-current={k === chosen}
              style={{ left: `${percent(point)[0]}%`, top: `${percent(point)[1]}%` }}
              onFocus={() => pick(k)}
              onKeyDown={(event) => nudge(k, event)}
              onPointerDown={(event) => {
                event.currentTarget.setPointerCapture(event.pointerId);
                // A field that is being typed in commits to the point that it was showing.
                event.currentTarget.focus();
                hold([ranges[0], ranges[1]]);
                beginGesture();
              }}
              onPointerMove={(event) => drag(k, event)}
              onPointerCancel={cancelGesture}
              onLostPointerCapture={() => {
                hold(undefined);
                endGesture();
              }}
            />
          ))}
        </div>
      </div>
      <div className="inline top corner-row">
        <VectorField
          label="Point"
          hideLabel
          names={[
            labels.length ? `x, ${labels.length}` : 'x',
            [symbol, labels.pressure].filter(Boolean).join(', '),
          ]}
          value={points[chosen]}
          onChange={(point) => onChange(points.with(chosen, point as PlanePoint))}
        />
        <IconButton icon={Plus} label="Add a point" onClick={insert} />
        <IconButton
          icon={Trash2}
          label="Delete the point"
          disabled={points.length <= 2}
          onClick={() => onChange(points.toSpliced(chosen, 1))}
        />
      </div>
    </>
  );
}
