import type { Scene } from '../../../scene/types.ts';
import { currentScene, editScene, notifyError, useView } from '../../api.ts';
import { worker } from './settings.ts';

/** What a switch may change. */
const KEYS = ['physics', 'coefficients', 'conditions', 'boundary', 'strokes', 'solver'] as const;

/** Makes one undo step. */
export async function choosePhysics(id: string): Promise<void> {
  const before = currentScene();
  const next = await worker
    .switched(before, id)
    .catch((error: unknown) => notifyError(error, 'This physics cannot be chosen'));
  if (!next || currentScene() !== before) return;
  const changed = KEYS.filter((key) => JSON.stringify(next[key]) !== JSON.stringify(before[key]));
  editScene(Object.fromEntries(changed.map((key) => [key, next[key]])) as Partial<Scene>);
  useView.setState({ field: undefined, range: null, colourMap: null });
}
