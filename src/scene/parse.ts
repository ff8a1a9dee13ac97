import * as v from 'valibot';
import { InputError } from '../core/errors.ts';
import { CONSTANTS, COORDINATES } from '../expression/functions.ts';
import { parseJson } from './json.ts';
import { isDarcy } from './physics/choice.ts';
import { isRecord, mustBe, type Schema, UNKNOWN_KEY } from './schema/parts.ts';
import { SCENE_VERSION, scene as sceneSchema, stroke as strokeSchema } from './schema/scene.ts';
import type { Scene, Stroke } from './types.ts';

const MAX_DEPTH = 64;
/** The validator drops these from a record without a word. */
const RESERVED_KEYS = ['__proto__', 'prototype', 'constructor'];

/** A scene from the text or the bytes of its file. */
export async function readScene(content: Uint8Array | string): Promise<Scene> {
  const decoded =
    typeof content === 'string'
      ? content
      : await (await import('../formats/text.ts')).decodeText(content);
  const text = decoded.replace(/^\uFEFF/, '');
  if (text.trim() === '') throw new InputError('the scene is empty.');
  return parseScene(parseJson(text));
}

/** Checks a scene of any released version, and returns a copy in the current one. */
export function parseScene(input: unknown): Scene {
  if (!isRecord(input)) throw new InputError(`a scene ${mustBe('an object')({ input })}`);
  checkStructure(input, 0);
  const scene = validate(sceneSchema, restore(input), '') as Scene;
  checkParameterNames(scene);
  return scene;
}

/** Checks `strokes[index]` alone. */
export function parseStroke(input: unknown, index: number): Stroke {
  return validate(strokeSchema, input, `strokes[${index}]`) as Stroke;
}

/** Brings a scene up to the current version. Each new version adds its migration here. */
function restore(input: Record<string, unknown>): Record<string, unknown> {
  const { version } = input;
  if (version === undefined) {
    throw new InputError(`version: is missing. A scene starts with "version": ${SCENE_VERSION}.`);
  }
  if (typeof version === 'number' && Number.isInteger(version) && version > SCENE_VERSION) {
    throw new InputError(
      `this scene is version ${version}, from a newer Darcylab; this one reads up to version ` +
        `${SCENE_VERSION}. Update Darcylab to open it.`,
    );
  }
  return isDarcy(input) ? input : { ...input, permeability: input.permeability ?? 1 };
}

function validate(schema: Schema, input: unknown, root: string): unknown {
  const result = v.safeParse(schema, input, { abortPipeEarly: true });
  if (result.success) return result.output;
  // A misspelt key also leaves one missing; the misspelling is the cause.
  const issue =
    result.issues.find(({ message }) => message.startsWith(UNKNOWN_KEY)) ?? result.issues[0];
  const path = (issue.path ?? []).reduce(
    (place, { key }) =>
      typeof key === 'number' ? `${place}[${key}]` : `${place && `${place}.`}${String(key)}`,
    root,
  );
  const misplaced = /^boundary\./.test(path) && !isDarcy(input as Scene);
  const hint = misplaced ? ' The conditions of another physics go under "conditions".' : '';
  throw new InputError(`${path}: ${issue.message}${hint}`);
}

function checkStructure(input: unknown, depth: number): void {
  if (typeof input !== 'object' || input === null) return;
  if (depth > MAX_DEPTH) {
    throw new InputError(`the scene is nested too deeply; the limit is ${MAX_DEPTH} levels.`);
  }
  const reserved = RESERVED_KEYS.find((key) => Object.hasOwn(input, key));
  if (reserved) throw new InputError(`"${reserved}" cannot be used as a key or a name.`);
  for (const value of Object.values(input)) checkStructure(value, depth + 1);
}

function checkParameterNames({ parameters = {} }: Scene): void {
  for (const name of Object.keys(parameters)) {
    if (!/^[A-Za-z_]\w*$/.test(name)) {
      throw new InputError(
        `parameters.${name}: a name has letters, digits and _, and does not start with a digit.`,
      );
    }
    if (COORDINATES.includes(name) || CONSTANTS.has(name)) {
      throw new InputError(`parameters.${name}: expressions already use this name.`);
    }
  }
}
