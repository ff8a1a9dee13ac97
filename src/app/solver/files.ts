import { InputError } from '../../core/errors.ts';
import type { SceneFiles } from '../state/document.ts';

const versions = new WeakMap<SceneFiles, number>();
const sources = new Map<number, { files: WeakRef<SceneFiles>; baseUrl?: string }>();

/** A number by which the worker can ask for these files. */
export function versionOf(files: SceneFiles, baseUrl?: string): number {
  const known = versions.get(files);
  if (known !== undefined) return known;
  const version = sources.size;
  versions.set(files, version);
  sources.set(version, { files: new WeakRef(files), baseUrl });
  return version;
}

/** Finds a file by its name, then by the last part of it, then beside the scene's address. */
export async function loadFile(version: number, name: string): Promise<Uint8Array> {
  const source = sources.get(version);
  const files = source?.files.deref();
  const held = files?.get(name) ?? files?.get(name.replace(/.*[\\/]/, ''));
  if (held) return held;
  if (!source?.baseUrl) {
    throw new InputError(`the file "${name}" is not open. Drop it on the page with the scene.`);
  }
  const bytes = await download(new URL(name, source.baseUrl));
  // It was part of the scene all along, so keeping it is not an edit.
  (files as Map<string, Uint8Array> | undefined)?.set(name, bytes);
  return bytes;
}

export async function download(url: URL): Promise<Uint8Array> {
  const response = await fetch(url).catch(() => {
    throw new InputError(`${url} could not be reached, or its server does not share it (CORS).`);
  });
  if (!response.ok) throw new InputError(`${url} answered with status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}
