import { forEachFacePoint } from './face-points.ts';
import type { FaceBasis, FacePoint, MacroFace, Partition, Pieces } from './types.ts';

/** A function that keeps less than this of its size, once the earlier ones are taken out, is dropped. */
const INDEPENDENCE = 1e-7;

/** Where a piece lies. */
export interface PieceExtent {
  readonly measure: number;
  readonly centre: Float64Array;
  /** Its mean s and t; and half its width in each, were it a box. */
  readonly middle: readonly [number, number];
  readonly reach: readonly [number, number];
}

/** Functions of order one that span the multipliers of each piece. They need not be independent. */
export interface Span {
  readonly count: number;
  readonly components: number;
  /** Gauss points along each direction that integrate a product of two of them. */
  readonly order: number;
  /** Writes `components` numbers for each function. */
  evaluate(point: FacePoint, extent: PieceExtent, out: Float64Array): void;
}

export function pieceExtents(partition: Partition, face: MacroFace, pieces: Pieces): PieceExtent[] {
  const moments = Array.from({ length: pieces.count }, () => new Float64Array(8));
  forEachFacePoint(partition, face, pieces, 2, ({ piece, weight, position, s, t }) => {
    const terms = [1, s, t, s * s, t * t, position[0], position[1], position[2]];
    terms.forEach((term, i) => (moments[piece][i] += weight * term));
  });
  return moments.map((sums, piece) => {
    const [, s, t, ss, tt] = sums.map((sum) => sum / sums[0]);
    const reach = (mean: number, square: number): number =>
      Math.sqrt(3 * Math.max(0, square - mean * mean)) || 1;
    const half = 'breaks' in pieces && (pieces.breaks[piece + 1] - pieces.breaks[piece]) / 2;
    return {
      measure: sums[0],
      centre: sums.slice(5).map((sum) => sum / sums[0]),
      middle: [s, t],
      reach: [half || reach(s, ss), reach(t, tt)],
    };
  });
}

/**
 * Multipliers that are discontinuous between pieces: on each, the span made orthogonal in its given
 * order, with a mean square of one. Powers of s thus become Legendre's polynomials.
 */
export function spannedBasis(
  partition: Partition,
  face: MacroFace,
  pieces: Pieces,
  span: Span,
): FaceBasis {
  const { count, components } = span;
  const extents = pieceExtents(partition, face, pieces);
  const values = new Float64Array(count * components);
  const samples = extents.map(() => Array.from({ length: count }, (): number[] => []));
  forEachFacePoint(partition, face, pieces, span.order, (point) => {
    const extent = extents[point.piece];
    span.evaluate(point, extent, values);
    const root = Math.sqrt(point.weight / extent.measure);
    values.forEach((value, at) =>
      samples[point.piece][Math.floor(at / components)].push(root * value),
    );
  });
  const recipes = samples.map(orthonormalRecipes);
  let total = 0;
  const active = recipes.map((list) => list.map(() => total++));
  return {
    pieces,
    components,
    count: total,
    active: (piece) => active[piece],
    evaluate(point, out) {
      span.evaluate(point, extents[point.piece], values);
      recipes[point.piece].forEach((recipe, i) => {
        for (let c = 0; c < components; c++) {
          let sum = 0;
          for (let j = 0; j < count; j++) sum += recipe[j] * values[j * components + c];
          out[i * components + c] = sum;
        }
      });
    },
  };
}

/** Gram-Schmidt, twice over. Each recipe gives one orthonormal vector in terms of the given ones. */
function orthonormalRecipes(vectors: number[][]): number[][] {
  const kept: { vector: number[]; recipe: number[] }[] = [];
  const inner = (a: number[], b: number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);
  vectors.forEach((vector, j) => {
    const recipe = vectors.map((_, i) => Number(i === j));
    for (const earlier of [...kept, ...kept]) {
      const overlap = inner(vector, earlier.vector);
      earlier.vector.forEach((x, i) => (vector[i] -= overlap * x));
      earlier.recipe.forEach((x, i) => (recipe[i] -= overlap * x));
    }
    const size = Math.sqrt(inner(vector, vector));
    if (size < INDEPENDENCE) return;
    kept.push({ vector: vector.map((x) => x / size), recipe: recipe.map((x) => x / size) });
  });
  return kept.map(({ recipe }) => recipe);
}
