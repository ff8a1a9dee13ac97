import type { ReactNode } from 'react';
import { create } from 'zustand';
import { distance } from '../../../mesh/drawn/planar-graph.ts';
import type { MeshSteps } from '../../../scene/types.ts';
import {
  CanvasLayer,
  currentScene,
  type DrawLayer,
  editScene,
  type Gesture,
  type StagePointer,
  useScene,
} from '../../api.ts';
import { Button, Slider } from '../../kit/index.tsx';
import { rounded, withoutKeys } from '../model/measures.ts';
import { CHOSEN, strokeLine } from './pen.ts';
import { isDrag, pixelStep, reachOf, roundTo } from './snap.ts';

type Focus = NonNullable<MeshSteps['refineNear']>[number];

/** Of the circle that a click refines, in pixels. */
const CLICK_RADIUS = 36;

const useRefining = create<{ levels: number; growing?: Focus }>(() => ({ levels: 2 }));

function setFoci(refineNear: Focus[]): void {
  editScene(({ mesh }) => ({
    mesh: refineNear.length > 0 ? { ...mesh, refineNear } : withoutKeys(mesh, 'refineNear'),
  }));
}

export function begin(start: StagePointer): Gesture {
  const foci = currentScene().mesh.refineNear ?? [];
  const { world, projection } = start;
  const hit = foci.findIndex(({ at }) => distance([at[0], at[1]], world) <= reachOf(start));
  const focus = (now: StagePointer): Focus => ({
    at: roundTo(world, pixelStep(projection)),
    radius: rounded(
      isDrag(start, now) ? distance(world, now.world) : CLICK_RADIUS / projection.scale,
    ),
    levels: useRefining.getState().levels,
  });
  const cancel = (): void => useRefining.setState({ growing: undefined });
  return {
    move: (now) => useRefining.setState({ growing: focus(now) }),
    end(now) {
      cancel();
      setFoci(hit >= 0 && !isDrag(start, now) ? foci.toSpliced(hit, 1) : [...foci, focus(now)]);
    },
    cancel,
  };
}

export function Options(): ReactNode {
  const levels = useRefining((state) => state.levels);
  const any = useScene(({ mesh }) => Boolean(mesh.refineNear?.length));
  return (
    <>
      <Slider
        label="Finer by"
        min={1}
        max={5}
        step={1}
        value={levels}
        format={(halvings) => `${2 ** halvings}×`}
        onChange={(next) => useRefining.setState({ levels: next })}
      />
      <Button disabled={!any} onClick={() => setFoci([])}>
        Remove all
      </Button>
    </>
  );
}

export function Circles(): ReactNode {
  const foci = useScene(({ mesh }) => mesh.refineNear) ?? [];
  const growing = useRefining((state) => state.growing);
  const draw: DrawLayer = (context, projection) => {
    for (const { at, radius } of growing ? [...foci, growing] : foci) {
      const [x, y] = projection.toScreen(at);
      const path = new Path2D();
      path.arc(x, y, radius * projection.scale, 0, 2 * Math.PI);
      path.addPath(new Path2D(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`));
      strokeLine(context, path, CHOSEN, 1.6);
    }
  };
  return <CanvasLayer transient draw={draw} />;
}
