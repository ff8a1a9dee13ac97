import { attempt, sceneWithView, useDocument } from '../../api.ts';
import { download, sceneFileName } from '../files/download.ts';
import type { Work } from './records.ts';

export function currentWork(): Work {
  return { scene: sceneWithView(), files: useDocument.getState().files };
}

/** One JSON file that holds the scene, its view and its imported data. */
export function saveAsFile(work: Work = currentWork()): Promise<void> {
  return attempt(async () => {
    const { bundle, sceneText } = await import('../../../scene/bundle.ts');
    download(sceneFileName('.json', work.scene), sceneText(bundle(work.scene, work.files)));
  });
}
