/** Points spread evenly over a triangle, `order` steps along each edge, row by row. */

export function latticeSize(order: number): number {
  return ((order + 1) * (order + 2)) / 2;
}

/** Of the point i steps towards the second corner and j towards the third. */
export function latticeIndex(order: number, i: number, j: number): number {
  return j * (order + 1) - (j * (j - 1)) / 2 + i;
}

/** The lattice on the triangle a, b, c. */
export function latticeOn(order: number, [a, b, c]: readonly (readonly number[])[]): number[][] {
  const points: number[][] = [];
  for (let j = 0; j <= order; j++) {
    for (let i = 0; i + j <= order; i++) {
      points.push(a.map((x, k) => x + (i * (b[k] - x) + j * (c[k] - x)) / order));
    }
  }
  return points;
}

/** The small triangles between its points, three indices each. */
export function latticeTriangles(order: number): number[] {
  const at = (i: number, j: number): number => latticeIndex(order, i, j);
  const corners: number[] = [];
  for (let j = 0; j < order; j++) {
    for (let i = 0; i + j < order; i++) {
      corners.push(at(i, j), at(i + 1, j), at(i, j + 1));
      if (i + j + 1 < order) corners.push(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
    }
  }
  return corners;
}

const MAX_ORDER = 32;
/** Straight pieces for each degree of a polynomial. */
const STEPS_PER_DEGREE = 3;

/** An order that shows polynomials of this degree, as far as `budget` points allow. */
export function orderFor(degree: number, triangles: number, budget: number): number {
  let order = degree <= 1 ? 1 : Math.min(MAX_ORDER, STEPS_PER_DEGREE * degree);
  while (order > 1 && triangles * latticeSize(order) > budget) order--;
  return order;
}
