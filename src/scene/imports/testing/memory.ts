import { type SceneResult, SceneSession } from '../../session.ts';
import type { Scene } from '../../types.ts';
import { memoryLoader, type ReadFile } from '../files.ts';
import { sceneFromFiles } from '../from-files.ts';

export type Contents = Record<string, string | Uint8Array>;

export const LEFT_TO_RIGHT = { xmin: { pressure: 1 }, xmax: { pressure: 0 } };

export function sessionWith(contents: Contents): SceneSession {
  return new SceneSession(memoryLoader(contents));
}

export function read(
  content: string | Uint8Array,
  name = 'file',
  others: Contents = {},
): Promise<ReadFile> {
  return sessionWith({ ...others, [name]: content }).files.read(name);
}

/** The values of a file's arrays, by name. */
export async function valuesOf(content: string | Uint8Array): Promise<Record<string, number[]>> {
  const { arrays } = await read(content);
  return Object.fromEntries(arrays.map(({ name, values }) => [name, [...values]]));
}

/** Solves the scene that the files make by themselves, with some keys changed. */
export async function solveFiles(
  contents: Contents,
  changes: Partial<Scene> = {},
): Promise<SceneResult> {
  const session = sessionWith(contents);
  const { scene } = await sceneFromFiles(Object.keys(contents), session.files);
  return session.solve({ ...scene, ...changes });
}
