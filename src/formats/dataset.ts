import type { PlanarGraph, Point } from '../mesh/drawn/planar-graph.ts';
import type { MeshSource } from '../mesh/types.ts';

/** What a reader understood of a file. */
export interface Dataset {
  /** The format's name, for people. */
  readonly format: string;
  readonly mesh?: MeshSource;
  /** A domain that has yet to be triangulated. */
  readonly outline?: Outline;
  /** With this, the arrays have an item for each box of a grid. */
  readonly raster?: Raster;
  /** With these x, y, z, the arrays have an item for each point. */
  readonly points?: { readonly coordinates: Float64Array; readonly dimension: number };
  /** Without `raster` or `points`, they have an item for each cell of `mesh`. */
  readonly arrays: readonly DataArray[];
}

export type Axis = 'x' | 'y' | 'z';

/** Boxes in the order of the file: along x first, then y, then z. */
export interface Raster {
  /** Boxes along two or three axes, if the file says. */
  readonly counts?: readonly number[];
  /** The axes along which the file runs backwards. */
  readonly flip: readonly Axis[];
  /** The lowest corner and the sides of the whole raster, if the file says. */
  readonly origin?: readonly number[];
  readonly size?: readonly number[];
  /** The value that stands for no data. It may be NaN. */
  readonly noData?: number;
  /** Zero for an inactive box. */
  readonly active?: Float64Array;
  /** For bare values, how many stand on a line; 0 if that varies. */
  readonly lineLength?: number;
}

export interface DataArray {
  readonly name: string;
  /** Numbers for each item, side by side. */
  readonly components: number;
  readonly values: Float64Array;
  readonly lines?: LineIndex;
}

/** Pairs of a line number and the index of the first value on that line, in rising order. */
export type LineIndex = Int32Array;

/** Straight segments in the plane, which cells must follow. */
export interface Outline extends PlanarGraph {
  /** A point inside each hole. */
  readonly holes: readonly Point[];
  /** A point inside each region. */
  readonly regions: readonly { at: Point; name: string }[];
}

export interface ReadContext {
  /** The file's name, which leads to its companions. */
  readonly name: string;
  /** Takes what the user should know about how the file was read. */
  readonly notices: string[];
  /** The unpacked bytes of a companion file, by its path from this file's folder. */
  readonly companion: (path: string) => Promise<Uint8Array>;
  readonly onProgress?: (fraction: number) => void;
}

/** The line of the file that holds a value, where the format has lines. */
export function lineOf({ lines }: DataArray, index: number): number | undefined {
  let line: number | undefined;
  for (let k = 0; lines && k < lines.length && lines[k + 1] <= index; k += 2) line = lines[k];
  return line;
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}
