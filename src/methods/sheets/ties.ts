import { InputError } from '../../core/errors.ts';
import { forOverlaps, seamCounts } from '../../mesh/seams.ts';
import type { Mesh } from '../../mesh/types.ts';
import { describeFace } from '../network/places.ts';
import { addTo, type Combination, Combinations, heaviest } from './combinations.ts';

/** One intersection, with its sides labelled. */
export interface Mortar {
  /** The master's sheet, then the slave's. */
  readonly sheets: readonly [number, number];
  readonly master: Int32Array;
  readonly slave: Int32Array;
  /** C: for each slave edge, the weights of the master's faces. They sum to one. */
  readonly projection: readonly Combination[];
}

/**
 * Z: the head on each face of a seam, through the heads of those that stay unknowns. Such a face has
 * the single weight 1 on itself.
 */
export type Ties = ReadonlyMap<number, Combination>;

/** Pivots are taken largest first, in rounds with these floors. */
const PIVOT_FLOORS = [0.9, 0.45, 0.2, 0.05, 1e-3, 1e-9];

/** All the sheets are ranked, so that none is master of its own master. The highest come first. */
export function labelMortars({ seams = [], sheets }: Mesh, finerIsMaster: boolean): Mortar[] {
  const sizeOf = (sheet: number): number => sheets?.list[sheet].cellSize ?? 0;
  const compare = (a: number, b: number): number =>
    (finerIsMaster ? -1 : 1) * (sizeOf(b) - sizeOf(a) || a - b);
  return seams
    .map(({ sheets: pair, faces }): Mortar => {
      const first = compare(pair[0], pair[1]) < 0 ? 0 : 1;
      const [master, slave] = [faces[first], faces[1 - first]];
      const projection = Array.from(slave, (): Combination => new Map());
      forOverlaps(slave.length, master.length, (edge, other, share) =>
        projection[edge].set(master[other], share),
      );
      return { sheets: [pair[first], pair[1 - first]], master, slave, projection };
    })
    .sort((a, b) => compare(a.sheets[0], b.sheets[0]));
}

/** Λ_s = C Λ_m, where no edge lies on two intersections (Pichot, Erhel and de Dreuzy, section 3). */
export function pairwiseTies(mesh: Mesh, mortars: readonly Mortar[]): Ties {
  for (const [face, count] of seamCounts(mesh)) {
    if (count === 1) continue;
    throw new InputError(
      `the pairwise rule cannot solve this scene: ${describeFace(mesh, face)} lies on ${count} ` +
        'intersections. Use the rule "repaired".',
    );
  }
  const ties = new Map<number, Combination>();
  for (const { master, slave, projection } of mortars) {
    for (const face of master) ties.set(face, new Map([[face, 1]]));
    slave.forEach((face, k) => ties.set(face, projection[k]));
  }
  return ties;
}

/**
 * Z = A_m + A_s C (section 4): an edge has one head for each intersection that it lies on, and its own
 * is their mean. Those heads outnumber the edges and leave the system singular, so Z is brought to
 * full rank: the same range, with real edges for unknowns.
 */
export function averagedTies(mesh: Mesh, mortars: readonly Mortar[]): Ties {
  const counts = seamCounts(mesh);
  const rows = new Map(
    Array.from(counts.keys(), (face): [number, Combination] => [face, new Map()]),
  );
  const share = (face: number, heads: Combination): void =>
    void addTo(rows.get(face) ?? new Map(), 1 / (counts.get(face) ?? 1), heads);
  // The auxiliary heads are numbered after the faces.
  let next = mesh.faceCount;
  for (const { master, slave, projection } of mortars) {
    const heads = Combinations.identity([]);
    for (const face of master) {
      const own = new Map([[next++, 1]]);
      heads.rows.set(face, own);
      share(face, own);
    }
    slave.forEach((face, k) => share(face, heads.expand(projection[k])));
  }

  const ties = new Combinations(rows);
  const isAuxiliary = (unknown: number): boolean => unknown >= mesh.faceCount;
  for (const floor of PIVOT_FLOORS) {
    for (const [face, terms] of rows) {
      const pivot = heaviest(terms, isAuxiliary);
      if (Math.abs(terms.get(pivot) ?? 0) >= floor)
        ties.eliminate(pivot, new Map(terms).set(face, -1));
    }
  }
  for (const terms of rows.values())
    for (const unknown of terms.keys()) if (isAuxiliary(unknown)) terms.delete(unknown);
  return rows;
}

/**
 * The repair: Λ_s = C Λ_m holds for the real heads. Where several fractures share a stretch, all follow
 * the one of highest rank, and the conditions between the others are dropped: they hold already, or on
 * grids that do not match would lock the line. A slave of two masters that nothing else joins there
 * ties the two together.
 */
export function repairedTies(mesh: Mesh, mortars: readonly Mortar[]): Ties {
  const ties = Combinations.identity(seamCounts(mesh).keys());
  for (const { slave, projection } of mortars) {
    slave.forEach((face, k) => {
      const own = ties.expand(new Map([[face, 1]]));
      const wanted = ties.expand(projection[k]);
      for (const unknown of own.keys()) if (wanted.has(unknown)) return;
      const relation = addTo(own, -1, wanted);
      ties.eliminate(relation.has(face) ? face : heaviest(relation), relation);
    });
  }
  return ties.rows;
}
