import { evenTicks, LatticeMaker } from '../../methods/upscaling/lattice.ts';
import type { PeriodicCell } from '../../methods/upscaling/periodic-elements.ts';

/** Blocks of 0.2 m in x and z, the top row first; # is the permeable rock. */
export const PATTERNS = {
  A: ['##.#', '.#..', '.##.', '..##', '...#', '...#'],
  B: ['....', '..##', '.###', '....', '###.', '##..'],
};
export type PatternName = keyof typeof PATTERNS;

const BLOCK = 0.2;
export const WIDTH = 4 * BLOCK;
export const WELL_RADIUS = 0.05;

export interface CellSpec {
  readonly pattern: PatternName;
  /** In one period. */
  readonly bricks: readonly number[];
  /** Whether the permeable rock fades in and out along y, with period π/5. */
  readonly fading?: boolean;
  /** The least x. */
  readonly start?: number;
  /** How many times the pattern is repeated along x. */
  readonly periods?: number;
}

/** A cell of the paper, in mD, on bricks of five tetrahedra. */
export function paperCell(spec: CellSpec): PeriodicCell {
  const { pattern, bricks, fading, start = 0, periods = 1 } = spec;
  const lattice = new LatticeMaker('five-tetrahedra').on([
    evenTicks(start, start + periods * WIDTH, periods * bricks[0]),
    evenTicks(0, fading ? Math.PI / 5 : 0.6, bricks[1]),
    evenTicks(0, 6 * BLOCK, bricks[2]),
  ]);
  const { cellVolumes, cellCentroids: at } = lattice.mesh;
  const values = cellVolumes.map((_, cell) => {
    const row = PATTERNS[pattern][5 - Math.floor(at[3 * cell + 2] / BLOCK)];
    if (row[Math.floor((at[3 * cell] - start) / BLOCK) % 4] === '.') return 1;
    return fading ? 100 * (1 - 0.99 * Math.sin(5 * at[3 * cell + 1]) ** 2) : 100;
  });
  return { ...lattice, permeability: { components: 1, values } };
}
