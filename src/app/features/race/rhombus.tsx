import type { ReactNode } from 'react';
import { useScene } from '../../api.ts';

const BOXES = 6;

/** The rhombus that a square stands for, with the scene's parameter `angle` in degrees. */
export function Rhombus(): ReactNode {
  const degrees = Number(useScene((scene) => scene.parameters?.angle) ?? 90);
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const at = (i: number, j: number): string =>
    `${(i + j * cos) / BOXES - (1 + cos) / 2} ${sin / 2 - (j * sin) / BOXES}`;
  const lines = Array.from({ length: BOXES + 1 }, (_, k) =>
    [
      [at(k, 0), at(k, BOXES)],
      [at(0, k), at(BOXES, k)],
      [at(k, 0), at(0, k)],
      [at(k, BOXES), at(BOXES, k)],
    ].map(([from, to]) => `M${from}L${to}`),
  );
  return (
    <svg
      className="race-rhombus"
      viewBox="-1 -0.52 2 1.04"
      role="img"
      aria-label={`A rhombus of ${degrees}°, cut into triangles`}
    >
      <path d={lines.flat().join('')} />
    </svg>
  );
}
