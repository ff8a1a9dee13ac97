import { SHAPES } from './shapes.ts';

/** Points ξ, η, ζ and a weight, four numbers each. The weights sum to the reference volume. */
export type QuadratureRule = Float64Array;

const rules = new Map<number, QuadratureRule>();

/**
 * A rule with `order` Gauss points along each reference axis. Simplices are collapsed cubes
 * (Duffy), so the rule is exact to degree 2·order - 1 on boxes, one less on triangles and prisms,
 * and two less on tetrahedra.
 */
export function quadratureRule(shape: number, order: number): QuadratureRule {
  const key = order * SHAPES.length + shape;
  let rule = rules.get(key);
  if (!rule) rules.set(key, (rule = buildRule(shape, order)));
  return rule;
}

function buildRule(shape: number, order: number): QuadratureRule {
  const { dimension, volume } = SHAPES[shape];
  // The leading axes that form a simplex: the reference volume is 1 over that number's factorial.
  const simplexAxes = volume === 1 ? 1 : volume === 1 / 2 ? 2 : 3;
  const line = gaussLegendre(order);
  const rule = new Float64Array(4 * order ** dimension);
  for (let q = 0; q < order ** dimension; q++) {
    let weight = 1;
    let room = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const point = line[Math.floor(q / order ** axis) % order];
      const length = axis < simplexAxes ? room : 1;
      rule[4 * q + axis] = length * point.x;
      weight *= length * point.weight;
      room *= 1 - point.x;
    }
    rule[4 * q + 3] = weight;
  }
  return rule;
}

/** On [0, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(order: number): { x: number; weight: number }[] {
  return Array.from({ length: order }, (_, index) => {
    let root = Math.cos((Math.PI * (index + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [lower, value] = [1, root];
      for (let n = 2; n <= order; n++) {
        [lower, value] = [value, ((2 * n - 1) * root * value - (n - 1) * lower) / n];
      }
      slope = (order * (root * value - lower)) / (root * root - 1);
      root -= value / slope;
    }
    return { x: (1 - root) / 2, weight: 1 / ((1 - root * root) * slope * slope) };
  });
}
