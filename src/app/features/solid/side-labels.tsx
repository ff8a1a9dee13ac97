import type { ReactNode } from 'react';
import type { SolidCamera } from '../../../view/solid/camera.ts';
import { type Model, useProjection } from '../../api.ts';
import { lookOf, useEditing } from '../boundaries/conditions.ts';

/** Buttons on the sides of the bounds that face the eye: on all, or on those that water may cross. */
export function SideLabels({
  model,
  camera,
  all,
}: {
  model: Model;
  camera: SolidCamera;
  all: boolean;
}): ReactNode {
  const projection = useProjection();
  return [0, 1, 2].flatMap((axis) =>
    (['min', 'max'] as const).map((end, side) => {
      const name = 'xyz'[axis] + end;
      const { kind, text } = lookOf(model.scene, name);
      const exists = model.boundaries.some((piece) => piece.name === name);
      if (!exists || !camera.faces(axis, side) || (kind === 'wall' && !all)) return null;
      const [left, top] = camera.toScreen(camera.box.centre.with(axis, camera.bounds[end][axis]));
      const { width, height } = camera.viewport;
      if (left < 0 || left > width || top < 0 || top > height) return null;
      const open = (): void => useEditing.setState({ name, at: projection?.toWorld([left, top]) });
      return (
        <button
          key={name}
          className="boundary-label"
          data-kind={kind}
          aria-label={`${name}: ${text}`}
          aria-haspopup="dialog"
          style={{ left, top }}
          onClick={open}
        >
          {text}
        </button>
      );
    }),
  );
}
