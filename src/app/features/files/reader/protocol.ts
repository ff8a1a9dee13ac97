import type { GridGuess } from '../../../../formats/grid-guess.ts';
import type { Scene } from '../../../../scene/types.ts';

/** Colours of the permeability, row by row from the top, in RGBA. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly caption: string;
}

/** What the user may choose, where the files leave it open. */
export interface OpenQuestions {
  /** Empty unless the values are a list without a grid. */
  readonly guesses: readonly GridGuess[];
  /** Of a file that does say. */
  readonly counts?: readonly number[];
  readonly fields: readonly string[];
  readonly hasNamedPermeability: boolean;
}

/** What came of reading some files. With a `scene` and no `fault`, they can be opened. */
export interface Reading {
  readonly scene?: Scene;
  /** Whether the scene came from a scene file, and not from data alone. */
  readonly isSceneFile?: boolean;
  readonly fault?: string;
  /** Files that are named, but were not given. */
  readonly missing?: readonly string[];
  readonly descriptions?: readonly { name: string; rows: [string, string][] }[];
  readonly questions?: OpenQuestions;
  readonly notices?: readonly string[];
  readonly picture?: Picture;
}
