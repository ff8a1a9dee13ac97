import { QUADRILATERAL, SEGMENT, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import { cross, dot } from '../mesh/vectors.ts';
import { faceRule } from './face-rule.ts';
import { naturalExponents, nodalBasis } from './polynomials.ts';
import type { Terminals } from './terminals.ts';

/** The outward normal of a face of a reference cell, as long as the face is large. */
export function referenceNormal(shape: number, face: number): number[] {
  const [s, t] = faceRule(shape, face, 1).tangents;
  if (SHAPES[shape].dimension === 2) return [s[1], -s[0], 0];
  const share = SHAPES[shape].faces[face].length === 3 ? 1 / 2 : 1;
  return cross(s, t).map((x) => share * x);
}

/**
 * A polynomial on each face, known by its values at points inside the face: the Gauss points of an
 * edge or a quadrilateral, and a shrunken lattice on a triangle. Turning a face permutes them.
 */
export function faceTerminals(shape: number, degree: number): Terminals {
  const faces = SHAPES[shape].faces.map((_, face) => facePolynomials(shape, face, degree));
  let count = 0;
  const onFace = faces.map(({ points }) => points.map(() => count++));
  return {
    degree,
    atNodes: false,
    points: faces.flatMap(({ points }) => points),
    onFace,
    trace: (face, local, out) => faces[face].evaluate(local, out, onFace[face][0]),
  };
}

interface FacePolynomials {
  readonly points: readonly (readonly number[])[];
  evaluate(local: ArrayLike<number>, out: Float64Array, first: number): void;
}

function facePolynomials(shape: number, face: number, degree: number): FacePolynomials {
  const corners = SHAPES[shape].faces[face];
  const origin = SHAPES[shape].nodes[corners[0]];
  const faceShape = [SEGMENT, TRIANGLE, QUADRILATERAL][corners.length - 2];
  const exponents = naturalExponents(faceShape, degree);
  const gauss = faceRule(shape, face, degree + 1);
  const [s, t] = gauss.tangents;
  const shrunk = (index: number): number => (index + 1 / 3) / (degree + 1);
  const points =
    faceShape === TRIANGLE
      ? exponents.map(([i, j]) => origin.map((x, k) => x + shrunk(i) * s[k] + shrunk(j) * t[k]))
      : gauss.points;

  /** The vector in the face's plane whose product with u is 1, and with v is 0. */
  function dual(u: readonly number[], v: readonly number[]): number[] {
    const overlap = faceShape === SEGMENT ? 0 : dot(u, v) / dot(v, v);
    const rest = u.map((x, k) => x - overlap * v[k]);
    return rest.map((x) => x / dot(rest, u));
  }
  const duals = [dual(s, t), dual(t, s)];
  const inFace = new Float64Array(3);
  function place(local: ArrayLike<number>): Float64Array {
    for (let k = 0; k < 2; k++) inFace[k] = dot(duals[k], local) - dot(duals[k], origin);
    return inFace;
  }
  const basis = nodalBasis(
    exponents,
    points.map((point) => place(point).slice()),
  );
  const values = new Float64Array(basis.count);
  return {
    points,
    evaluate(local, out, first) {
      basis.evaluate(place(local), values);
      out.set(values, first);
    },
  };
}
