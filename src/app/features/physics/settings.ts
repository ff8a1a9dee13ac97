import type { FieldSpec } from '../../../problem/physics.ts';
import { currentPhysics, viewSwitch, workerOf } from '../../api.ts';
import type * as Worker from './worker.ts';

export const worker = workerOf<typeof Worker>('physics');

export const showFaceVectors = viewSwitch('faceVectors', false);
export const animated = viewSwitch('animated', true);

export function hasField(test: (field: FieldSpec) => boolean): boolean {
  return currentPhysics()?.fields.some(test) ?? false;
}
