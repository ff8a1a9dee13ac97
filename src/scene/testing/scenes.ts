import { memoryLoader } from '../imports/files.ts';
import { SceneSession } from '../session.ts';
import type { Scene } from '../types.ts';

/** A unit square of K = 1 with flow from left to right, and then `changes`. */
export function sceneWith(changes: Partial<Scene> = {}): Scene {
  return {
    version: 1,
    mesh: { grid: [8, 8] },
    permeability: 1,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    ...changes,
  };
}

export type Files = Record<string, string | Uint8Array>;

export function sessionOn(files: Files = {}): SceneSession {
  return new SceneSession(memoryLoader(files));
}

export const solveWith = (changes: Partial<Scene>, files?: Files) =>
  sessionOn(files).solve(sceneWith(changes));

export const buildWith = (changes: Partial<Scene>, files?: Files) =>
  sessionOn(files).build(sceneWith(changes));
