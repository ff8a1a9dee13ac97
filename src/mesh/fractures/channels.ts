import { edgeKey } from '../edge-key.ts';
import { sidesOf } from '../sheets/polygon.ts';
import type { Vector3 } from '../types.ts';
import { between, cross, dot, length, minus } from '../vectors.ts';

/** Straight pieces that meet only at their ends. */
export interface LineNetwork {
  readonly points: readonly Vector3[];
  readonly segments: readonly { from: number; to: number; owners: number[] }[];
}

/** Splits polylines in space where they come within `tolerance`, and merges those that overlap. */
export function joinChannels(
  lines: readonly { owner: number; points: readonly Vector3[] }[],
  tolerance: number,
): LineNetwork {
  const points: Vector3[] = [];
  const nodeAt = (point: Vector3): number => {
    const twin = points.findIndex((other) => length(minus(other, point)) <= 2 * tolerance);
    return twin >= 0 ? twin : points.push(point) - 1;
  };
  const legs = lines
    .flatMap(({ owner, points: line }) =>
      sidesOf(line.map(nodeAt))
        .slice(0, -1)
        .map(([from, to]) => ({ owner, start: points[from], end: points[to] })),
    )
    .filter(({ start, end }) => start !== end);
  /** The share of the way along a leg at which a point lies on it, or NaN. */
  const placeOn = ({ start, end }: (typeof legs)[number], point: Vector3): number => {
    const step = minus(end, start);
    const share = Math.max(0, Math.min(1, dot(minus(point, start), step) / dot(step, step)));
    return length(minus(between(start, end, share), point)) <= tolerance ? share : NaN;
  };
  legs.forEach((a, k) => {
    for (const b of legs.slice(0, k)) {
      const [u, v] = [minus(a.end, a.start), minus(b.end, b.start)];
      const normal = cross(u, v);
      const share = dot(cross(minus(b.start, a.start), v), normal) / dot(normal, normal);
      const nearest = between(a.start, a.end, share);
      if (share > 0 && share < 1 && placeOn(b, nearest) >= 0) nodeAt(nearest);
    }
  });

  const segments = new Map<number, LineNetwork['segments'][number]>();
  for (const leg of legs) {
    const stops = points
      .map((point, node) => ({ node, share: placeOn(leg, point) }))
      .filter(({ share }) => share >= 0)
      .sort((p, q) => p.share - q.share);
    for (const [{ node: from }, { node: to }] of sidesOf(stops).slice(0, -1)) {
      const owners = new Set(segments.get(edgeKey(from, to))?.owners).add(leg.owner);
      segments.set(edgeKey(from, to), { from, to, owners: [...owners] });
    }
  }
  return { points, segments: [...segments.values()] };
}
