import { InputError } from '../../../core/errors.ts';
import { exponentsUpTo } from '../../../elements/polynomials.ts';
import { invertDefinite } from '../../../linalg/dense.ts';
import { dot } from '../../../linalg/vector.ts';
import { faceNodes } from '../../../mesh/faces.ts';
import { dot3 } from './chart.ts';
import { forEachFacePoint } from './face-points.ts';
import { finestPieces } from './pieces.ts';
import { pieceExtents, spannedBasis } from './spanned-basis.ts';
import type { FaceBasis, FacePoint, MacroFace, Partition, Pieces } from './types.ts';

export interface PolynomialOptions {
  readonly degree: number;
  /** 1 unless given. */
  readonly components?: number;
  /** Q_l in place of P_l, on a face that is made of quadrilaterals. */
  readonly tensor?: boolean;
  /** Constant on each micro face, at its central value: all that RT0 can carry. */
  readonly stepped?: boolean;
}

/**
 * P_l on each piece. On a jagged face the flux of a smooth field is not smooth, so the multipliers
 * there are q · n for a vector q of polynomials: a uniform flow then passes undisturbed.
 */
export function polynomialBasis(
  partition: Partition,
  face: MacroFace,
  pieces: Pieces,
  { degree, components = 1, tensor, stepped }: PolynomialOptions,
): FaceBasis {
  const { mesh } = partition;
  const corners = new Int32Array(4);
  const boxes = tensor && face.microFaces.every((micro) => faceNodes(mesh, micro, corners) === 4);
  const powers = exponentsUpTo(degree, mesh.dimension === 3 ? degree : 0)
    .filter(([i, j]) => boxes || i + j <= degree)
    .sort(([i, j], [k, l]) => i + j - k - l);
  const directions = face.flat ? 1 : mesh.dimension;
  const steps = stepped && degree > 0 && pieceExtents(partition, face, finestPieces(face));
  const scalar = spannedBasis(partition, face, pieces, {
    count: powers.length * directions,
    components: 1,
    order: steps ? 1 : (boxes ? 2 * degree : degree) + 1,
    evaluate(point, { middle, reach }, out) {
      const u = ((steps ? steps[point.micro].middle[0] : point.s) - middle[0]) / reach[0];
      const v = ((steps ? steps[point.micro].middle[1] : point.t) - middle[1]) / reach[1];
      for (let d = 0; d < directions; d++) {
        const share = face.flat ? 1 : dot3(face.frame, point.normal, 3 * d);
        for (let m = 0; m < powers.length; m++) {
          out[m * directions + d] = share * u ** powers[m][0] * v ** powers[m][1];
        }
      }
    },
  });
  return withComponents(scalar, components);
}

/** P_l on each piece, l ≥ 1, and continuous within the face: a hat at each break, and bubbles. */
export function continuousBasis(
  partition: Partition,
  face: MacroFace,
  pieces: Pieces,
  { degree, components = 1 }: Pick<PolynomialOptions, 'degree' | 'components'>,
): FaceBasis {
  if (degree < 1) throw new InputError('continuous multipliers need a degree of at least 1.');
  if (pieces.count === 1) return polynomialBasis(partition, face, pieces, { degree, components });
  if (!('breaks' in pieces)) {
    throw new InputError('in three dimensions, continuous multipliers need undivided faces.');
  }
  const { breaks } = pieces;
  const scalar: FaceBasis = {
    pieces,
    components: 1,
    count: degree * pieces.count + 1,
    active: (piece) => Array.from({ length: degree + 1 }, (_, i) => degree * piece + i),
    evaluate({ s, piece }, out) {
      const u = (s - breaks[piece]) / (breaks[piece + 1] - breaks[piece]);
      out[0] = 1 - u;
      for (let i = 1; i < degree; i++) out[i] = 4 * u * (1 - u) * (2 * u - 1) ** (i - 1);
      out[degree] = u;
    },
  };
  return withComponents(scalar, components);
}

/** The traces of rigid motions on each piece: 3 in two dimensions, and 6 in three. */
export function rigidBasis(partition: Partition, face: MacroFace, pieces: Pieces): FaceBasis {
  const { axes, dimension: d } = partition.mesh;
  return spannedBasis(partition, face, pieces, {
    count: (d * (d + 1)) / 2,
    components: d,
    order: 2,
    evaluate({ position }, { centre, measure }, out) {
      const size = measure ** (1 / (d - 1));
      rigidMotions(
        axes.map((axis) => (position[axis] - centre[axis]) / size),
        out,
      );
    },
  });
}

/** Writes the translations and then the rotations at an offset, one after another. */
export function rigidMotions(offset: readonly number[], out: Float64Array): void {
  const d = offset.length;
  out.fill(0);
  for (let i = 0, mode = d; i < d; i++) {
    out[i * d + i] = 1;
    for (let j = 0; j < i; j++, mode++) {
      out[mode * d + j] = -offset[i];
      out[mode * d + i] = offset[j];
    }
  }
}

/** In two dimensions: P_l on each piece, and the cosine and sine of each wavenumber × arc length. */
export function oscillatingBasis(
  partition: Partition,
  face: MacroFace,
  pieces: Pieces,
  { degree, wavenumbers }: { readonly degree: number; readonly wavenumbers: readonly number[] },
): FaceBasis {
  const phase = (Math.max(0, ...wavenumbers) * face.measure) / face.microFaces.length;
  return spannedBasis(partition, face, pieces, {
    count: degree + 1 + 2 * wavenumbers.length,
    components: 1,
    order: degree + 2 * wavenumbers.length + 2 + Math.min(Math.ceil(phase), 40),
    evaluate({ s }, { middle, reach }, out) {
      for (let i = 0; i <= degree; i++) out[i] = ((s - middle[0]) / reach[0]) ** i;
      wavenumbers.forEach((wavenumber, n) => {
        const angle = wavenumber * face.measure * (s - middle[0]);
        out[degree + 1 + 2 * n] = Math.cos(angle);
        out[degree + 2 + 2 * n] = Math.sin(angle);
      });
    },
  });
}

/** Each scalar function in each of `components` components in turn. */
function withComponents(scalar: FaceBasis, components: number): FaceBasis {
  if (components === 1) return scalar;
  const range = [...Array(components).keys()];
  const units = range.map((i) => range.map((j) => Number(i === j)));
  return alongDirections(scalar, components, () => units, components);
}

/** Each scalar function times each of `count` vectors in turn: the normal alone, on a slip wall. */
export function alongDirections(
  scalar: FaceBasis,
  count: number,
  directions: (point: FacePoint) => readonly ArrayLike<number>[],
  components: number,
): FaceBasis {
  const values = new Float64Array(scalar.count);
  const active = Array.from({ length: scalar.pieces.count }, (_, piece) =>
    scalar.active(piece).flatMap((i) => Array.from({ length: count }, (_, d) => i * count + d)),
  );
  return {
    pieces: scalar.pieces,
    count: scalar.count * count,
    components,
    active: (piece) => active[piece],
    evaluate(point, out) {
      scalar.evaluate(point, values);
      const vectors = directions(point);
      for (let i = 0; i < active[point.piece].length; i++) {
        for (let c = 0; c < components; c++) {
          out[i * components + c] = values[Math.floor(i / count)] * vectors[i % count][c];
        }
      }
    },
  };
}

/** The coefficients of the L2 projection of `value`, which writes λ along n_F, on a face's basis. */
export function projectOnFace(
  partition: Partition,
  face: MacroFace,
  basis: FaceBasis,
  order: number,
  value: (point: FacePoint, out: Float64Array) => void,
): Float64Array {
  const { count, components } = basis;
  const [gram, load] = [new Float64Array(count * count), new Float64Array(count)];
  const [psi, given] = [new Float64Array(count * components), new Float64Array(components)];
  forEachFacePoint(partition, face, basis.pieces, order, (point) => {
    basis.evaluate(point, psi);
    value(point, given);
    const active = basis.active(point.piece);
    active.forEach((row, i) => {
      for (let c = 0; c < components; c++) {
        const weighted = point.weight * psi[i * components + c];
        load[row] += weighted * given[c];
        active.forEach((to, j) => (gram[row * count + to] += weighted * psi[j * components + c]));
      }
    });
  });
  invertDefinite(gram, count);
  return load.map((_, row) => dot(gram.subarray(row * count, (row + 1) * count), load));
}
