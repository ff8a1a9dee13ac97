import { currentScene } from '../../api.ts';

const KEEP_URL_MS = 60_000;

/** Hands a file to the browser to save. */
export function download(name: string, content: Uint8Array | string | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

/** A file name from the scene's title, which any system accepts. */
export function sceneFileName(ending: string, scene = currentScene()): string {
  const stem = (scene.title ?? '')
    .replace(/\.[a-z]{2,6}$/i, '')
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '');
  return (stem.slice(0, 60) || 'darcylab') + ending;
}
