import { encodeBase64 } from '../formats/base64.ts';
import { baseName } from './imports/files.ts';
import type { Scene } from './types.ts';

/** Formats that never lead on to another file, as an Eclipse deck or a Triangle mesh does. */
const SELF_CONTAINED = /\.(csv|png|msh|vtu|vtk|asc|npy)(\.gz)?$/i;

/**
 * The scene with the files that it needs inside it, so that it can be solved anywhere.
 * `files` are matched by name, or else by the last part of it.
 */
export function bundle(scene: Scene, files: ReadonlyMap<string, Uint8Array>): Scene {
  const { files: embedded = {}, ...bare } = scene;
  const named = fileNames({ ...bare, view: undefined });
  const mayLeadOn = named.some((name) => !SELF_CONTAINED.test(name));
  const names = mayLeadOn ? [...named, ...Object.keys(embedded), ...files.keys()] : named;
  const entries = [...new Set(names)].flatMap((name) => {
    if (Object.hasOwn(embedded, name)) return [[name, embedded[name]]];
    const bytes = files.get(name) ?? files.get(baseName(name));
    return bytes ? [[name, encodeBase64(bytes)]] : [];
  });
  return entries.length > 0 ? { ...bare, files: Object.fromEntries(entries) } : bare;
}

/** JSON for people to read: indented, with each list of numbers on one line. */
export function sceneText(scene: Scene): string {
  // A raw line break is never inside a JSON string, so no text is touched.
  const flat = (list: string): string => list.replace(/,\s+/g, ', ').replace(/\n\s*/g, '');
  return `${JSON.stringify(scene, null, 2).replace(/\[\n[-+\d.e,\s]*\]/g, flat)}\n`;
}

function fileNames(spec: unknown): string[] {
  if (typeof spec !== 'object' || spec === null) return [];
  return Object.entries(spec).flatMap(([key, value]) =>
    (key === 'file' || key === 'mask') && typeof value === 'string' ? [value] : fileNames(value),
  );
}
