// What moves a picture: a displacement deforms the mesh, and a complex field turns with time.
import * as v from 'valibot';
import { create } from 'zustand';
import { roundStep } from '../../view/fields.ts';
import { extentOf } from '../../view/plane-geometry.ts';
import type { Point } from '../../view/projection.ts';
import { useResults } from '../state/results.ts';
import { viewSetting, viewSwitch } from '../state/view.ts';

/** The longest displacement is drawn as about this share of the mesh. */
const REACH = 0.045;
/** It may grow or shrink by this factor before the scale follows, so that an edit can be seen. */
const SLACK = 2;

export const showDeformed = viewSwitch('deformed', true);
/** Multiplies the scale that is chosen automatically. */
export const deformationFactor = viewSetting(
  'deformation',
  v.pipe(v.number(), v.minValue(0), v.maxValue(100)),
  1,
);

/** ωt, in radians. */
export const usePhase = create<number>(() => 0);

let automatic = { mesh: undefined as unknown, scale: 0 };

/** How many times its true size a displacement is drawn; 0 if it is not. */
export function deformationScale(): number {
  const { deformation, model } = useResults.getState();
  if (!deformation?.largest || !showDeformed.get()) return 0;
  const drawn = (automatic.scale * deformation.largest) / REACH;
  if (automatic.mesh !== model?.mesh || drawn > SLACK || drawn < 1 / SLACK) {
    automatic = { mesh: model?.mesh, scale: roundStep(REACH / deformation.largest) };
  }
  return automatic.scale * deformationFactor.get();
}

let deformed: { shifts: Float32Array; scale: number; positions: Float32Array } | undefined;

/** In place of the plane geometry's own, while it is drawn deformed. */
export function deformedPositions(): Float32Array | undefined {
  const { deformation: { shifts } = {}, model } = useResults.getState();
  const scale = deformationScale();
  if (!shifts || !scale || !model?.geometry) return undefined;
  if (deformed?.shifts !== shifts || deformed.scale !== scale) {
    const positions = model.geometry.positions.map((place, k) => place + scale * shifts[k]);
    deformed = { shifts, scale, positions };
  }
  return deformed.positions;
}

/** The point of the plane mesh that is drawn at `world`. */
export function materialPoint(world: Point): Point {
  const positions = deformedPositions();
  const geometry = useResults.getState().model?.geometry;
  if (!positions || !geometry) return world;
  const extent = extentOf(geometry.bounds);
  const [x, y] = world.map((at, axis) => (at - geometry.bounds.min[axis]) / extent);
  let [nearest, least] = [0, Infinity];
  for (let k = 0; k < positions.length; k += 2) {
    const gap = (positions[k] - x) ** 2 + (positions[k + 1] - y) ** 2;
    if (gap < least) [nearest, least] = [k, gap];
  }
  const back = (axis: number): number =>
    world[axis] - extent * (positions[nearest + axis] - geometry.positions[nearest + axis]);
  return [back(0), back(1)];
}
