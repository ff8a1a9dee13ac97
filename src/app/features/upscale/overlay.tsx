import { type ReactNode, useCallback } from 'react';
import type { UpscaledBlock } from '../../../scene/upscale/types.ts';
import { CanvasLayer, type DrawLayer, useResults } from '../../api.ts';
import { useBlockSettings, useTensors } from './choices.ts';
import { outlineOf } from './outline.ts';

/** The longest semi-axis of all, as a share of a block's shorter side. */
const LONGEST = 0.46;
/** In pixels. */
const THINNEST = 1;
const COLOURS = {
  upper: '#ff8a5c',
  lower: '#74adff',
  wall: 'rgb(255 255 255 / 0.8)',
  rim: 'rgb(10 16 30 / 0.85)',
};

/** The coarse grid, with each block's bounds as nested ellipses on one scale. */
export default function BlockOverlay(): ReactNode {
  const settings = useBlockSettings();
  const mesh = useResults(({ model }) => model?.mesh);
  const { value } = useTensors('blocks', settings);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      if (!mesh || value?.axes.length !== 2) return;
      const { min, max } = mesh.bounds;
      const [width, height] = mesh.axes.map(
        (axis, k) => (projection.scale * (max[axis] - min[axis])) / settings.grid[k],
      );
      const outer = ({ upper, tensor }: UpscaledBlock): number[][] => upper ?? tensor;
      const longest = value.blocks.reduce(
        (most, block) => Math.max(most, outlineOf(outer(block)).major),
        0,
      );
      const scale = (LONGEST * Math.min(width, height)) / longest;
      const [walls, uppers, lowers] = [new Path2D(), new Path2D(), new Path2D()];
      for (const block of value.blocks) {
        const [x, y] = projection.toScreen([block.centre[0], block.centre[1]]);
        walls.rect(x - width / 2, y - height / 2, width, height);
        for (const [path, tensor] of [
          [uppers, outer(block)],
          [lowers, block.lower ?? block.tensor],
        ] as const) {
          const { major, minor, angle } = outlineOf(tensor);
          const [a, b] = [major, minor].map((size) => Math.max(THINNEST, scale * size));
          path.moveTo(x + a * Math.cos(angle), y - a * Math.sin(angle));
          path.ellipse(x, y, a, b, -angle, 0, 2 * Math.PI);
        }
      }
      context.strokeStyle = COLOURS.rim;
      context.lineWidth = 2.5;
      context.stroke(walls);
      context.lineWidth = 4.5;
      context.stroke(uppers);
      context.strokeStyle = COLOURS.wall;
      context.lineWidth = 1;
      context.stroke(walls);
      context.strokeStyle = context.fillStyle = COLOURS.upper;
      context.lineWidth = 2.5;
      context.stroke(uppers);
      uppers.addPath(lowers);
      context.fill(uppers, 'evenodd');
      context.fillStyle = COLOURS.lower;
      context.globalAlpha = 0.7;
      context.fill(lowers);
    },
    [mesh, value, settings],
  );
  return <CanvasLayer draw={draw} />;
}
