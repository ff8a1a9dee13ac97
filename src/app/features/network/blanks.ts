import type { Scene } from '../../../scene/types.ts';

/** The first fractures of a new scene, in a cube of this side. */
export function blankFractures(
  kind: 'network' | 'polygons',
  side: number,
): Pick<Scene, 'mesh' | 'view'> {
  const view = { field: 'pressure', streamlines: false };
  if (kind === 'network') {
    const network = {
      seed: 1,
      count: 60,
      size: [side, side, side],
      minLength: 0.3 * side,
      exponent: 3.5,
    };
    return { mesh: { network, cellSize: side / 40 }, view };
  }
  const corners = [
    [
      [0, 0, 0.4],
      [0.7, 0, 0.4],
      [0.7, 1, 0.4],
      [0, 1, 0.4],
    ],
    [
      [0.3, 0.1, 0],
      [0.3, 0.9, 0],
      [0.6, 0.9, 1],
      [0.6, 0.1, 1],
    ],
    [
      [0.2, 0.2, 0.75],
      [1, 0.2, 0.75],
      [1, 0.8, 0.75],
      [0.2, 0.8, 0.75],
    ],
  ];
  const polygons = corners.map((polygon, k) => ({
    name: `fracture ${k + 1}`,
    polygon: polygon.map((corner) => corner.map((share) => Number((share * side).toPrecision(12)))),
  }));
  return { mesh: { polygons, cellSize: side / 25 }, view };
}
