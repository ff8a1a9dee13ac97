import { Matrix } from 'ml-matrix';
import { HEXAHEDRON, QUADRILATERAL, SHAPES, TRIANGLE } from '../mesh/shapes.ts';
import { faceTerminals } from './face-terminals.ts';
import { byDegree, type Family } from './family.ts';
import { divergenceTable, hdivBasis } from './hdiv-basis.ts';
import { lagrange, type NodalElement } from './lagrange.ts';
import { type Exponents, exponentsUpTo, naturalExponents, Polynomials } from './polynomials.ts';
import { productRule, tabulate } from './tables.ts';
import type { Terminals } from './terminals.ts';

/**
 * A velocity element, with the pressure that it is stable with. `degree` is that of its normal
 * traces.
 *
 * Its first degrees of freedom are the outflows near points of each face, ∫ v·n ℓ_j with ℓ_j the
 * Lagrange polynomials of those points; on one face they sum to its flux. The terminals are the
 * pressures at the same points. The other functions are bubbles, with no flow through any face.
 * Brezzi and Fortin, Mixed and Hybrid Finite Element Methods, chapter III.
 */
export interface HdivElement extends Terminals {
  /** The number of velocity functions. */
  readonly count: number;
  /** Their highest degree along one axis. */
  readonly velocityDegree: number;
  /** Three components for each function. */
  readonly velocity: Polynomials;
  readonly pressure: NodalElement;
  /** ∫ q_a div v_i, a row for each pressure function. The Piola map leaves it the same on any cell. */
  readonly divergence: Float64Array;
}

/** A vector polynomial as a sum of monomials, each in one component. */
type Vector = readonly { axis: number; powers: Exponents }[];

const axesOf = (shape: number): number[] => [0, 1, 2].slice(0, SHAPES[shape].dimension);

/** Every component in the shape's own scalar space. */
function complete(shape: number, degree: number): Vector[] {
  return axesOf(shape).flatMap((axis) =>
    naturalExponents(shape, degree).map((powers) => [{ axis, powers }]),
  );
}

/** (x, y) m for each monomial m of exactly this degree. */
function radial(degree: number): Vector[] {
  return Array.from({ length: degree + 1 }, (_, i) => [
    { axis: 0, powers: [i + 1, degree - i, 0] },
    { axis: 1, powers: [i, degree - i + 1, 0] },
  ]);
}

/** Each component of one degree more along its own axis than across it. */
function boxed(shape: number, degree: number): Vector[] {
  return axesOf(shape).flatMap((axis) =>
    exponentsUpTo(...axesOf(shape).map((k) => degree + Number(k === axis))).map((powers) => [
      { axis, powers },
    ]),
  );
}

/** Holds the element whose pressures have this degree. */
function enclosingSpace(shape: number, degree: number): Vector[] {
  if (shape === TRIANGLE) return [...complete(shape, degree), ...radial(degree)];
  const isBox = shape === QUADRILATERAL || shape === HEXAHEDRON;
  return isBox ? boxed(shape, degree) : complete(shape, degree + 1);
}

const enriched: ((interiorDegree: number) => Family<HdivElement>)[] = [];

/**
 * Normal traces of degree k, with the bubbles and the pressures of degree r ≥ k. With k = r it is
 * RT_k on triangles, quadrilaterals and hexahedra. On tetrahedra (BDFM) and prisms the bubbles are
 * all those of degree r + 1 whose divergence is a pressure. Duran, Devloo, Gomes and Valentin,
 * A multiscale hybrid method for Darcy's problems using mixed finite element local solvers, 4.1.
 */
export function enrichedRaviartThomas(
  traceDegree: number,
  interiorDegree: number,
): Family<HdivElement> {
  enriched[traceDegree] ??= byDegree((shape, r) =>
    buildElement(shape, enclosingSpace(shape, r), traceDegree, r),
  );
  return enriched[traceDegree](interiorDegree);
}

/** RT_k with pressures of degree k. The lowest is RT0. */
export function raviartThomas(degree: number): Family<HdivElement> {
  return enrichedRaviartThomas(degree, degree);
}

/** BDM_k on triangles, k ≥ 1, with pressures of degree k - 1. */
export const brezziDouglasMarini: (degree: number) => Family<HdivElement> = byDegree((shape, k) =>
  buildElement(shape, complete(shape, k), k, k - 1),
);

function buildElement(
  shape: number,
  space: Vector[],
  traceDegree: number,
  pressureDegree: number,
): HdivElement {
  const velocityDegree = pressureDegree + 1;
  const terminals = faceTerminals(shape, traceDegree);
  const pressure = lagrange(pressureDegree)(shape);
  const { basis } = pressure;
  const rule = productRule(shape, velocityDegree);
  const velocity = hdivBasis(shape, asPolynomials(space), terminals, basis, rule);
  const divergence = new Matrix(tabulate(rule, basis.count, basis.evaluate.bind(basis)))
    .mulColumnVector([...rule.filter((_, k) => k % 4 === 3)])
    .transpose()
    .mmul(divergenceTable(velocity, rule));
  // The pressure functions sum to one, so each column sums to its function's outflow: 1 or 0.
  const defects = divergence
    .sum('column')
    .map((sum, i) => sum - Number(i < terminals.points.length));
  divergence.subRowVector(defects.map((defect) => defect / basis.count));
  return {
    ...terminals,
    count: velocity.count / 3,
    velocityDegree,
    velocity,
    pressure,
    divergence: Float64Array.from(divergence.to1DArray()),
  };
}

function asPolynomials(vectors: Vector[]): Polynomials {
  const byName = new Map(vectors.flat().map(({ powers }) => [String(powers), powers]));
  const names = [...byName.keys()];
  const coefficients = new Float64Array(3 * vectors.length * names.length);
  vectors.forEach((terms, i) => {
    for (const { axis, powers } of terms) {
      coefficients[(3 * i + axis) * names.length + names.indexOf(String(powers))] = 1;
    }
  });
  return new Polynomials([...byName.values()], coefficients);
}
