import * as v from 'valibot';
import { InputError } from '../../../core/errors.ts';
import type { Scene } from '../../../scene/types.ts';

/** A scene with its view and its imported files. */
export interface Work {
  readonly scene: Scene;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export const RECORD_VERSION = 1;

/** What the store holds under `work/ID`. */
export interface WorkRecord {
  readonly version: number;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** False for a scene that was only looked at, which may be cleared away. */
  readonly edited: boolean;
  /** With its view, and without `files`. */
  readonly scene: Scene;
  /** The key of its `DataRecord`, which is apart so that an edit does not write it again. */
  readonly data?: string;
}

/** What the store holds under `data/ID`. Several works may share one. */
export interface DataRecord {
  readonly files: readonly (readonly [name: string, bytes: Uint8Array])[];
  /** The scene's own `files`. */
  readonly embedded?: Record<string, string>;
}

const envelope = v.object({
  version: v.number(),
  savedAt: v.pipe(v.number(), v.finite()),
  scene: v.object({ title: v.optional(v.string()) }),
});

/** Whether it can be listed. The scene itself is checked when it is opened. */
export function isWorkRecord(stored: unknown): stored is WorkRecord {
  return v.is(envelope, stored);
}

export function workOf(record: WorkRecord, data: DataRecord | undefined): Work {
  if (record.version > RECORD_VERSION) {
    throw new InputError('It was saved by a newer Darcylab. Update Darcylab to open it.');
  }
  const files = data?.embedded;
  return { scene: files ? { ...record.scene, files } : record.scene, files: new Map(data?.files) };
}

export function titleOf({ title }: Scene): string {
  return title || 'Untitled scene';
}
