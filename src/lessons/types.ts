import type { Token } from 'marked';
import type { Scene } from '../scene/types.ts';
import type { Change } from './changes.ts';
import type { Formula } from './formulas.ts';

/** Markdown, lexed. It holds `MathToken`s and `NumberToken`s besides marked's own. */
export type Prose = readonly Token[];

export interface LessonHeader {
  readonly title: string;
  readonly summary: string;
  readonly chapter: string;
  readonly order: number;
}

export interface Lesson extends LessonHeader {
  readonly steps: readonly Step[];
}

/** One slide. */
export interface Step {
  readonly title: string;
  readonly opening: Phase;
  readonly question?: Prediction | Exercise;
  /** What waits for the answer. Its scene is the opening's own object unless a block changed it. */
  readonly reveal: Phase;
}

export interface Phase {
  readonly scene: Scene;
  /** Of the step's heading, or of the block that last changed the scene. */
  readonly line: number;
  readonly beside?: Beside | FigureBlock;
  readonly blocks: readonly Block[];
  readonly checks: readonly Check[];
}

export type Block =
  | { readonly kind: 'prose'; readonly prose: Prose }
  | { readonly kind: 'controls'; readonly controls: readonly Control[] }
  | FigureBlock;

export interface FigureBlock {
  readonly kind: 'figure';
  readonly line: number;
  readonly id: string;
  readonly options: Readonly<Record<string, unknown>>;
}

/** A second scene: the first, as it is at any moment, with these changes. */
export interface Beside {
  readonly kind: 'scene';
  readonly titles: readonly string[];
  readonly changes: readonly Change[];
}

export type Control = { readonly label: string; readonly line: number } & (
  | { readonly kind: 'tool'; readonly tool: string }
  | { readonly kind: 'switch'; readonly paths: readonly string[] }
  | {
      readonly kind: 'choice';
      readonly paths: readonly string[];
      readonly choices: readonly { readonly label: string; readonly value: unknown }[];
    }
  | {
      readonly kind: 'slider';
      readonly paths: readonly string[];
      readonly min: number;
      readonly max: number;
      readonly step?: number;
      readonly log: boolean;
    }
);

export interface Prediction {
  readonly kind: 'predict';
  readonly prose: Prose;
  readonly choices: readonly {
    readonly prose: Prose;
    readonly right: boolean;
    readonly reply: Prose;
  }[];
}

export interface Exercise {
  readonly kind: 'exercise';
  readonly line: number;
  readonly prose: Prose;
  readonly hint: Prose;
  /** The goal; or, if there is a tolerance, the value to be typed. */
  readonly formula: Formula;
  readonly tolerance?: { readonly size: number; readonly relative: boolean };
  readonly solution: readonly Change[];
}

/** What must hold in a phase's scene, once `when` has been applied to it. */
export interface Check {
  readonly line: number;
  readonly formula: Formula;
  readonly when: readonly Change[];
  /** The digits that the formula must round to. Without them it must be true. */
  readonly claim?: string;
  /** A number that is quoted live need only exist. */
  readonly live?: boolean;
}
