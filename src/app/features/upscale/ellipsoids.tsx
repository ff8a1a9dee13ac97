import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react';
import type { Bounds } from '../../../methods/upscaling/bounds.ts';
import { principalAxes, type Tensor } from '../../../methods/upscaling/tensors.ts';
import { outlineOf } from './outline.ts';

/** In the drawing's own units: the longest semi-axis, the axes, and where their names stand. */
const RADIUS = 78;
const AXIS = 86;
const LABEL = 94;
const RADIANS_PER_PIXEL = 0.012;
const PIXELS_PER_KEY = 10;
const KEYS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const dot = (u: readonly number[], v: readonly number[]): number =>
  u.reduce((sum, entry, k) => sum + entry * v[k], 0);

/** The two bounds as nested ellipses or, in a solid, as ellipsoids that turn when dragged. */
export function Ellipsoids({
  bounds,
  axes,
}: {
  bounds: Bounds;
  axes: readonly string[];
}): ReactNode {
  const [{ yaw, pitch }, setTurn] = useState({ yaw: 0.5, pitch: 0.35 });
  const solid = axes.length === 3;
  // Rightwards and upwards on the screen.
  const screen = solid
    ? [
        [Math.cos(yaw), Math.sin(yaw), 0],
        [-Math.sin(yaw) * Math.sin(pitch), Math.cos(yaw) * Math.sin(pitch), Math.cos(pitch)],
      ]
    : [
        [1, 0],
        [0, 1],
      ];
  const scale = RADIUS / Math.sqrt(principalAxes(bounds.upper).values[0]);

  function shadow(tensor: Tensor, className: string, key?: number): ReactNode {
    const seen = screen.map((u) =>
      screen.map((v) =>
        dot(
          u,
          tensor.map((row) => dot(row, v)),
        ),
      ),
    );
    const { major, minor, angle } = outlineOf(seen);
    const [rx, ry] = [major, minor].map((size) => Math.max(0.3, scale * size));
    const turn = `rotate(${(-180 * angle) / Math.PI})`;
    return <ellipse key={key} className={className} rx={rx} ry={ry} transform={turn} />;
  }
  /** Without one of its principal values, an ellipsoid is its section across that axis. */
  function sections(tensor: Tensor): ReactNode {
    const { values, directions } = principalAxes(tensor);
    return directions.map((v, k) =>
      shadow(
        tensor.map((row, i) => row.map((entry, j) => entry - values[k] * v[i] * v[j])),
        'section',
        k,
      ),
    );
  }
  function turn(right: number, down: number): void {
    setTurn((now) => ({
      yaw: now.yaw - RADIANS_PER_PIXEL * right,
      pitch: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, now.pitch + RADIANS_PER_PIXEL * down)),
    }));
  }
  const handlers = {
    tabIndex: 0,
    onPointerDown: (event: PointerEvent) => event.currentTarget.setPointerCapture(event.pointerId),
    onPointerMove: (event: PointerEvent) => event.buttons && turn(event.movementX, event.movementY),
    onKeyDown(event: KeyboardEvent): void {
      const step = KEYS[event.key];
      if (!step) return;
      event.preventDefault();
      event.stopPropagation();
      turn(PIXELS_PER_KEY * step[0], PIXELS_PER_KEY * step[1]);
    },
  };

  return (
    <svg
      className={solid ? 'ellipsoids solid' : 'ellipsoids'}
      viewBox="-102 -102 204 204"
      role="img"
      aria-label={`The bounds as nested ${solid ? 'ellipsoids: drag or use the arrow keys to turn them' : 'ellipses'}`}
      {...(solid && handlers)}
    >
      {axes.map((name, k) => {
        const [x, y] = [screen[0][k], -screen[1][k]];
        return (
          <g key={name} className="axis">
            <line x1={-AXIS * x} y1={-AXIS * y} x2={AXIS * x} y2={AXIS * y} />
            <text x={LABEL * x} y={LABEL * y}>
              {name}
            </text>
          </g>
        );
      })}
      {(['upper', 'lower'] as const).map((side) => (
        <g key={side} className={side}>
          {shadow(bounds[side], 'body')}
          {solid && sections(bounds[side])}
        </g>
      ))}
    </svg>
  );
}
