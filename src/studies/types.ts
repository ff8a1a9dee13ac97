import type { Pacer } from '../core/pacer.ts';
import type { PhysicsScene, Scene } from '../scene/types.ts';

/** One comparison. Plain data, so it passes between threads and into JSON. */
export interface StudyRow {
  readonly quantity: string;
  /** Null for a figure that is only shown. */
  readonly expected: number | null;
  /**
   * Where `expected` comes from: the publication; an independent computation, where the publication
   * leaves out what is needed to repeat it; or mathematics. 'measured' expects nothing.
   */
  readonly origin: 'published' | 'recomputed' | 'exact' | 'measured';
  readonly computed: number;
  /** How far `computed` may be from `expected`. Null for a figure that is shown but not judged. */
  readonly tolerance: number | null;
  /** Present if `expected` is a bound: only a departure on the other side counts. */
  readonly bound?: 'at most' | 'at least';
  readonly ok: boolean;
  /** Present if the row is drawn in one of the study's plots. */
  readonly point?: { readonly plot: string; readonly series: string; readonly x: number };
}

/** Draws each series' computed values as a line, and its expected ones as rings. */
export interface StudyPlot {
  readonly id: string;
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly logX?: boolean;
  readonly logY?: boolean;
}

export interface StudyContext {
  /** Whether to include the cases that take long. */
  readonly full: boolean;
  readonly pacer: Pacer;
  /** For the solves that the study starts. */
  readonly signal?: AbortSignal;
}

/** A published experiment, run again. */
export interface Study {
  /** The first author and the topic. */
  readonly id: string;
  readonly title: string;
  readonly citation: string;
  /** Rows enter them through `plotted`. */
  readonly plots?: readonly StudyPlot[];
  /** One of the study's problems, or the nearest that a scene can describe, to open in the app. */
  readonly scene?: Scene | PhysicsScene;
  run(context: StudyContext): AsyncIterable<StudyRow>;
}

export interface StudyResult extends Pick<Study, 'id' | 'title' | 'citation'> {
  readonly rows: readonly StudyRow[];
}
