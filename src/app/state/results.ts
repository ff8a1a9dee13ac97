import { create } from 'zustand';
import type { Backend, Progress, SolveReport } from '../../problem/types.ts';
import type {
  Drawing,
  FrameState,
  Model,
  OtherReport,
  PhysicsModel,
  Quantity,
} from '../solver/protocol.ts';
import { camera } from './view.ts';

/** What has come back from the solve worker. It may lag behind the scene. */
export interface Results extends Drawing {
  /** `solved` says that the solve ended; `report.status` says how. */
  readonly status: 'solving' | 'solved' | 'cancelled' | 'failed';
  readonly model?: Model;
  readonly progress?: Progress;
  /** Of the last solve that ended on this mesh. A new object means a new solution. */
  readonly report?: SolveReport;
  /** In its place, for a physics other than Darcy's. */
  readonly physicsReport?: OtherReport;
  /** Of a transient scene. */
  readonly frame?: FrameState;
  /** Where the last solve on any mesh ran, and why there. */
  readonly backend?: { readonly id: Backend; readonly reason: string };
  /** Relative residuals of the newest solve that has any. */
  readonly history: readonly number[];
}

export const useResults = create<Results>(() => ({ status: 'solving', history: [] }));

/** On a new mesh or physics nothing drawn so far holds, and on another domain the camera may show nothing. */
export function acceptModel(model: Model): void {
  const { model: before, status, progress, backend, history } = useResults.getState();
  if (model.mesh === before?.mesh && model.physics?.id === before.physics?.id) {
    return useResults.setState({ model, ...(!model.scene.time && { frame: undefined }) });
  }
  useResults.setState({ model, status, progress, backend, history }, true);
  const { min, max } = model.mesh.bounds;
  const centre = camera.get()?.centre;
  const lost = centre?.some(
    (at, k) => at < min[model.mesh.axes[k]] || at > max[model.mesh.axes[k]],
  );
  if (lost && JSON.stringify(before?.mesh.bounds) !== JSON.stringify({ min, max }))
    camera.set(null);
}

export function currentModel(): Model | undefined {
  return useResults.getState().model;
}

export function anyReport({
  report,
  physicsReport,
}: Results): SolveReport | OtherReport | undefined {
  return report ?? physicsReport;
}

/** Nothing for Darcy's. */
export function currentPhysics(): PhysicsModel | undefined {
  return currentModel()?.physics;
}

export function usePhysics(): PhysicsModel | undefined {
  return useResults(currentPhysics);
}

/** Whether the mesh lies in a coordinate plane. False until the first scene is built. */
export function hasPlaneMesh(): boolean {
  return currentModel()?.geometry !== undefined;
}

export function useUnit(quantity: Quantity | undefined): string {
  return useResults(({ model }) => (quantity && model?.units.labels[quantity]) ?? '');
}
