import { REFERENCE_CENTROIDS } from '../mesh/geometry.ts';
import { faceGap } from '../mesh/reference-cell.ts';
import { SHAPES } from '../mesh/shapes.ts';
import { FACE_CENTRES } from './face-rule.ts';
import { byDegree, byShape, type Family } from './family.ts';
import { naturalExponents, nodalBasis, type Polynomials } from './polynomials.ts';
import type { Terminals } from './terminals.ts';

/** A scalar element whose degrees of freedom are values at points. Its functions sum to one. */
export interface NodalElement extends Terminals {
  readonly basis: Polynomials;
}

/**
 * P_k on simplices, Q_k on boxes and their product on prisms, at evenly spaced points: the cell's
 * nodes, and then the rest with ξ running fastest. Degree 0 is the constant.
 */
export const lagrange: (degree: number) => Family<NodalElement> = byDegree((shape, degree) => {
  const exponents = naturalExponents(shape, degree);
  const { nodes, faces } = SHAPES[shape];
  const between = exponents
    .map((powers) => powers.map((power) => power / degree))
    .filter((point) => !point.every(Number.isInteger));
  const points = degree === 0 ? [REFERENCE_CENTROIDS[shape]] : [...nodes, ...between];
  const basis = nodalBasis(exponents, points);
  return {
    degree,
    atNodes: degree > 0,
    points,
    onFace: faces.map((_, face) =>
      [...points.keys()].filter((i) => faceGap(shape, face, points[i]) < 1e-12),
    ),
    basis,
    trace: (_, local, out) => basis.evaluate(local, out),
  };
});

/** Linear on a simplex, and continuous only at the centres of its faces. */
export const crouzeixRaviart: Family<NodalElement> = byShape((shape) => {
  const points = FACE_CENTRES[shape];
  return {
    degree: 1,
    atNodes: false,
    points,
    onFace: points.map((_, face) => [face]),
    basis: nodalBasis(naturalExponents(shape, 1), points),
    // A boundary sees the mean over each face, as a neighbour does.
    trace: (face, _, out) => void (out[face] = 1),
  };
});
