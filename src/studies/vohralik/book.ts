import { type ExactSolution, l2Errors } from '../../analysis/errors.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { FlowFields } from '../../problem/types.ts';
import type { FracturePolygon, Scene } from '../../scene/types.ts';

const A = Math.sqrt(5) / 4;
const B = Math.sqrt(13) / 4;
/** The second sheet's slope less the first's. */
const S = 0.75 / B - 0.25 / A;

export const SIZES = [2, 4, 8, 16, 32, 64, 128, 256];
export const NORMS = ['‖p - p_h‖', '‖p - λ̃‖', '‖u - u_h‖'];

/** Tables 1 and 2 as printed: the three norms at each size, with four sheets and with two. */
// prettier-ignore
export const TABLES: Record<4 | 2, string[][]> = {
  4: [
    ['0.4445', '0.1481', '1.2247'], ['0.2212', '0.0389', '0.6263'], ['0.1102', '0.0098', '0.3150'],
    ['0.0550', '0.0025', '0.1577'], ['0.0275', '6.18e-4', '0.0789'], ['0.0138', '1.54e-4', '0.0394'],
    ['0.0069', '3.87e-5', '0.0197'], ['0.0034', '9.73e-6', '0.0099'],
  ],
  2: [
    ['0.4481', '0.1496', '1.2236'], ['0.2212', '0.0393', '0.6262'], ['0.1102', '0.0099', '0.3150'],
    ['0.0550', '0.0025', '0.1577'], ['0.0275', '6.24e-4', '0.0789'], ['0.0138', '1.56e-4', '0.0394'],
    ['0.0069', '3.90e-5', '0.0197'], ['0.0034', '9.76e-6', '0.0099'],
  ],
};

/** A rectangle of unit width along x, whose own y runs from one point of the y-z plane to another. */
export function page(
  name: string,
  [y0, z0]: number[],
  [y1, z1]: number[],
  sides?: string[],
): FracturePolygon {
  return {
    name,
    polygon: [
      [0, y0, z0],
      [1, y0, z0],
      [1, y1, z1],
      [0, y1, z1],
    ],
    ...(sides && { sides }),
  };
}

/** The model problem of section 7.1, with its first `sheets` rectangles. */
export function bookScene(n: number, sheets: 4 | 2 = 4): Scene {
  const spine = [0, 0];
  const polygons = [
    page('sheet 1', spine, [0.5, 0.25], ['', '', 'end 1', 'foot 1']),
    page('sheet 2', [-0.5, -0.75], spine, ['zero', '', '', 'zero']),
    page('sheet 3', [-0.5, 0.75], spine, ['zero', '', '', 'zero']),
    page('sheet 4', spine, [0.5, -0.75], ['', '', 'end 4', 'zero']),
  ];
  // The mean of sin(πx/2) over an edge, from the x of its middle.
  const wave = 'sin(pi*x/2) * sin(pi/(4*n)) / (pi/(4*n))';
  return {
    version: 1,
    title: 'A book of four sheets',
    parameters: { n, A, B, S },
    mesh: { polygons: polygons.slice(0, sheets), divisions: 'n' },
    permeability: 1,
    gravity: [0, 0, -1],
    boundary: {
      zero: { pressure: 0 },
      'foot 1': { pressure: 'S * sqrt(y^2 + z^2)' },
      'end 1': { pressure: `${wave} * sinh(pi*(A + B)/2) + S*A` },
      ...(sheets === 4 && { 'end 4': { pressure: `${wave} * sinh(pi*B)` } }),
    },
    solver: { method: 'condensed' },
  };
}

const K = Math.PI / 2;

const FIRST_SHEET: ExactSolution = {
  pressure: (x, y, z) =>
    Math.sin(K * x) * Math.sinh(K * (Math.hypot(y, z) + B)) + S * Math.hypot(y, z),
  velocity(x, y, z) {
    const phase = K * (Math.hypot(y, z) + B);
    const onward = -K * Math.sin(K * x) * Math.cosh(phase) - S - 0.25 / A;
    return [-K * Math.cos(K * x) * Math.sinh(phase), (0.5 / A) * onward, (0.25 / A) * onward];
  },
};

/** The three norms on the first sheet. With no source, that of H(div) is that of L2. */
export function bookErrors(mesh: Mesh, { pressure, flux, interior }: FlowFields): number[] {
  const first = { ...mesh, cellCount: mesh.regions[0].members.length };
  const stepped = l2Errors(first, { pressure, flux }, FIRST_SHEET, 5);
  return [
    stepped.pressure,
    l2Errors(first, { pressure, flux, interior }, FIRST_SHEET, 5).pressure,
    stepped.velocity,
  ];
}
