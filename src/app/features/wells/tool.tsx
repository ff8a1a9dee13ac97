import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { distance } from '../../../mesh/drawn/planar-graph.ts';
import { encloses } from '../../../mesh/drawn/polygons.ts';
import type { PlanePoint } from '../../../scene/types.ts';
import type { Point } from '../../../view/projection.ts';
import {
  currentModel,
  currentScene,
  type Gesture,
  type StagePointer,
  useScene,
} from '../../api.ts';
import { IconButton } from '../../kit/index.tsx';
import { isDrag, pixelStep, reachOf, roundTo } from '../domain/snap.ts';
import { loopsOf } from '../domain/loops.ts';
import { WellControl } from './control.tsx';
import { areSources } from './sources.ts';
import { addWell, removeWell, setWell, useChosenWell, useWellResults, wellName } from './wells.ts';

export function begin(start: StagePointer): Gesture | undefined {
  const loops = loopsOf(currentModel()?.geometry?.outline ?? []);
  const corners = loops.flat();
  /** A corner of the domain draws a well to it, as for a five-spot. */
  function site(pointer: StagePointer, world: Point): PlanePoint | undefined {
    const point = roundTo(world, pixelStep(pointer.projection));
    const inside = loops.filter((loop) => encloses(loop, point)).length % 2 === 1;
    const corner = corners.find((at) => distance(at, world) <= 0.7 * reachOf(pointer));
    return corner ?? (inside ? point : undefined);
  }

  const gaps = (currentScene().wells ?? []).map(({ at }) => distance([at[0], at[1]], start.world));
  let index = gaps.indexOf(Math.min(...gaps));
  if (index >= 0 && gaps[index] <= 1.2 * reachOf(start)) useChosenWell.setState({ index });
  else {
    const at = site(start, start.world);
    if (!at) return undefined;
    index = addWell(at);
  }

  const well = currentScene().wells?.[index];
  let dragging = false;
  return {
    move(pointer) {
      if (!well || !(dragging ||= isDrag(start, pointer))) return;
      const [x, y] = [0, 1].map((k) => well.at[k] + pointer.world[k] - start.world[k]);
      const at = site(pointer, [x, y]);
      if (at) setWell(index, { ...well, at: [...at, ...well.at.slice(2)] });
    },
  };
}

export function Options(): ReactNode {
  const index = useChosenWell((chosen) => chosen.index) ?? -1;
  const well = useScene(({ wells }) => wells?.[index]);
  const result = useWellResults()[index];
  if (!well)
    return (
      <p className="hint">
        Click to {areSources() ? 'place a source' : 'drill a well'}, or to choose one.
      </p>
    );
  return (
    <>
      <WellControl {...{ well, index, result }} />
      <IconButton
        icon={Trash2}
        label={`Delete ${wellName(well, index)}`}
        shortcut="delete"
        onClick={() => removeWell(index)}
      />
    </>
  );
}
