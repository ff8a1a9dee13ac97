import { type ReactNode, useEffect, useMemo } from 'react';
import { Polygon } from '../../../view/solid/polygon.ts';
import { SurfaceBuilder } from '../../../view/solid/surface.ts';
import { unitBoxOf } from '../../../view/tracing/unit-box.ts';
import { useResults } from '../../api.ts';
import { showMesh } from '../../state/view.ts';
import { useLines } from '../solid/lines.tsx';
import { useSolid } from '../solid/state.ts';
import { useFractures } from './colours.ts';

const CHANNEL_COLOUR = '#5dffa8';

/** Hands the fractures and channels of a solid to its view. It renders nothing itself. */
export default function FracturePlanes(): ReactNode {
  const view = useSolid((state) => state.view);
  const bounds = useResults(({ model }) => model?.mesh.bounds);
  const { picture, colouring } = useFractures();
  const withEdges = showMesh.use();
  const planes = useMemo(() => {
    if (!picture || !bounds) return undefined;
    const { corners, cornerStart } = picture;
    const builder = new SurfaceBuilder(unitBoxOf(bounds));
    const polygon = new Polygon();
    // On a curved surface the fractures are lines themselves.
    const lines = [...picture.channels];
    picture.blocking.forEach((_, cell) => {
      polygon.count = 0;
      for (let k = cornerStart[cell]; k < cornerStart[cell + 1]; k++) polygon.add(corners, k);
      if (polygon.count === 2) lines.push([...polygon.points.subarray(0, 6)]);
      builder.add(polygon, cell);
    });
    return { surface: builder.finish(withEdges), cellCount: picture.blocking.length, lines };
  }, [picture, bounds, withEdges]);

  useEffect(() => view?.showPlanes(planes && { ...planes, colouring }), [view, planes, colouring]);
  useEffect(
    () => () => {
      view?.showPlanes(undefined);
      view?.showLines('channels', { lines: [], colour: CHANNEL_COLOUR });
    },
    [view],
  );
  useLines('channels', planes?.lines, CHANNEL_COLOUR);
  return null;
}
