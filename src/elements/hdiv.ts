import { SEGMENT, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import { faceRule } from './face-rule.ts';
import { byDegree, type Family } from './family.ts';
import { lagrange, type NodalElement } from './lagrange.ts';
import {
  type Exponents,
  exponentsUpTo,
  naturalExponents,
  nodalBasis,
  Polynomials,
} from './polynomials.ts';
import { productRule, tabulate } from './tables.ts';
import type { Terminals } from './terminals.ts';

/**
 * A velocity element on a triangle or a quadrilateral, with the pressure that it is stable with.
 *
 * Its first degrees of freedom are the outflows near each edge's Gauss points, ∫ v·n ℓ_j with ℓ_j
 * the Lagrange polynomials of those points; on one edge they sum to its flux. The terminals are the
 * pressures at the same points. The other degrees of freedom are moments over the cell.
 * Brezzi and Fortin, Mixed and Hybrid Finite Element Methods, chapter III.
 */
export interface HdivElement extends Terminals {
  /** The number of velocity functions. */
  readonly count: number;
  /** Three components for each function. */
  readonly velocity: Polynomials;
  readonly pressure: NodalElement;
  /** ∫ q_a div v_i, a row for each pressure function. The Piola map leaves it the same on any cell. */
  readonly divergence: Float64Array;
}

/** A vector polynomial as a sum of monomials, each in one component. */
type Vector = readonly { axis: number; powers: Exponents; sign?: number }[];

const along = (axis: number, list: Exponents[]): Vector[] =>
  list.map((powers) => [{ axis, powers }]);

/** Both components of total degree up to this. */
function complete(degree: number): Vector[] {
  return [0, 1].flatMap((axis) => along(axis, naturalExponents(TRIANGLE, degree)));
}

/** (x, y) m, or (-y, x) m if `turned`, for each monomial m of exactly this degree. */
function radial(degree: number, turned = false): Vector[] {
  return Array.from({ length: Math.max(0, degree + 1) }, (_, i) => [
    { axis: turned ? 1 : 0, powers: [i + 1, degree - i, 0] },
    { axis: turned ? 0 : 1, powers: [i, degree - i + 1, 0], sign: turned ? -1 : 1 },
  ]);
}

/** Each component of one degree along its own axis, and of another across it. */
function boxed(own: number, across: number): Vector[] {
  return [...along(0, exponentsUpTo(own, across)), ...along(1, exponentsUpTo(across, own))];
}

/** RT_k with pressures of degree k. The lowest is RT0. */
export const raviartThomas: (degree: number) => Family<HdivElement> = byDegree((shape, k) =>
  shape === TRIANGLE
    ? buildElement(shape, k, [...complete(k), ...radial(k)], complete(k - 1), k)
    : buildElement(shape, k, boxed(k + 1, k), boxed(k - 1, k), k),
);

/** BDM_k on triangles, k ≥ 1, with pressures of degree k - 1. */
export const brezziDouglasMarini: (degree: number) => Family<HdivElement> = byDegree((shape, k) =>
  buildElement(shape, k, complete(k), [...complete(k - 2), ...radial(k - 2, true)], k - 1),
);

/** From the space, whose normal traces have the given degree, and the weights of its moments. */
function buildElement(
  shape: number,
  degree: number,
  space: Vector[],
  moments: Vector[],
  pressureDegree: number,
): HdivElement {
  const count = space.length;
  const prime = asPolynomials(space, degree + 1);
  const edges = SHAPES[shape].faces.map((_, face) => faceRule(shape, face, degree + 1));
  const values = new Float64Array(3 * count);
  const outflows = edges.flatMap(({ points, weights, tangents: [t] }) =>
    points.map((point, q) => {
      prime.evaluate(point, values);
      return space.map((_, i) => weights[q] * (values[3 * i] * t[1] - values[3 * i + 1] * t[0]));
    }),
  );
  const rule = productRule(shape, degree + 1);
  const table = (set: Polynomials): Float64Array[] =>
    tabulate(rule, set.count, set.evaluate.bind(set));
  const integral = (integrand: (q: number) => number): number =>
    rule.reduce((sum, weight, at) => (at % 4 === 3 ? sum + weight * integrand(at >> 2) : sum), 0);
  const [v, w] = [space, moments].map((vectors) => table(asPolynomials(vectors, degree + 1)));
  const inner = moments.map((_, m) =>
    space.map((_, i) =>
      integral((q) => v[q][3 * i] * w[q][3 * m] + v[q][3 * i + 1] * w[q][3 * m + 1]),
    ),
  );
  const velocity = prime.dualTo([...outflows, ...inner]);

  const pressure = lagrange(pressureDegree)(shape);
  const tests = table(pressure.basis);
  const slopes = tabulate(rule, 9 * count, velocity.differentiate.bind(velocity));
  const divergence = new Float64Array(pressure.basis.count * count).map((_, entry) => {
    const [a, i] = [Math.floor(entry / count), entry % count];
    return integral((q) => tests[q][a] * (slopes[q][9 * i] + slopes[q][9 * i + 4]));
  });
  return { ...edgeTerminals(shape, degree), count, velocity, pressure, divergence };
}

function asPolynomials(vectors: Vector[], degree: number): Polynomials {
  const exponents = exponentsUpTo(degree, degree);
  const coefficients = new Float64Array(3 * vectors.length * exponents.length);
  vectors.forEach((terms, i) => {
    for (const { axis, powers, sign = 1 } of terms) {
      coefficients[(3 * i + axis) * exponents.length + powers[0] + (degree + 1) * powers[1]] = sign;
    }
  });
  return new Polynomials(exponents, coefficients);
}

/** A polynomial on each edge, known by its values at the Gauss points. */
function edgeTerminals(shape: number, degree: number): Terminals {
  const { nodes, faces } = SHAPES[shape];
  const edges = faces.map((_, face) => faceRule(shape, face, degree + 1));
  // Edge 0 runs along the first axis.
  const line = nodalBasis(naturalExponents(SEGMENT, degree), edges[0].points);
  return {
    degree,
    atNodes: false,
    points: edges.flatMap(({ points }) => points),
    onFace: edges.map(({ points }, face) => points.map((_, q) => face * points.length + q)),
    trace(face, local, out) {
      const [t] = edges[face].tangents;
      const axis = t[0] === 0 ? 1 : 0;
      const share = (local[axis] - nodes[face][axis]) / t[axis];
      line.evaluate([share, 0, 0], out.subarray(face * line.count));
    },
  };
}
