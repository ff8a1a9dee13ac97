import { l2Errors } from '../../analysis/errors.ts';
import { compileExpression } from '../../expression/evaluate.ts';
import { parseExpression } from '../../expression/parse.ts';
import { solveWith } from '../../scene/testing/scenes.ts';

/** K in the plane; along z it is 1. */
const [XX, YY, XY] = [2, 1, 0.5];

/** A pressure, its three derivatives and its source under that K, as formulas. */
export interface Manufactured {
  pressure: string;
  slopes: [string, string, string];
  source: string;
}

export const LINEAR: Manufactured = {
  pressure: '1 + 2*x - 3*y + z',
  slopes: ['2', '-3', '1'],
  source: '0',
};
export const QUADRATIC: Manufactured = {
  pressure: 'x*x + 3*x*y - 2*y*y + x*z',
  slopes: ['2*x + 3*y + z', '3*x - 4*y', 'x'],
  source: '-3',
};
export const CUBIC: Manufactured = {
  pressure: 'x*x*x + x*y*y',
  slopes: ['3*x*x + y*y', '2*x*y', '0'],
  source: '-14*x - 2*y',
};
export const SMOOTH: Manufactured = {
  pressure: 'sin(3*x)*exp(y)',
  slopes: ['3*cos(3*x)*exp(y)', 'sin(3*x)*exp(y)', '0'],
  source: '(17*sin(3*x) - 3*cos(3*x))*exp(y)',
};

function compile(formula: string) {
  const { at } = compileExpression(parseExpression(formula), new Map());
  return (x: number, y: number, z: number) => at(Float64Array.of(x, y, z))[0];
}

/** The errors of a method on a scene with a full tensor, and pressure, flux and Robin boundaries. */
export async function errorsOn(
  { pressure, slopes, source }: Manufactured,
  mesh,
  solver,
  gravity = [0, 0, 0],
) {
  const solid = mesh.grid.length === 3;
  const [px, py, pz] = slopes.map((slope, axis) => `(${slope} - (${gravity[axis]}))`);
  const u = [`-${XX}*${px} - ${XY}*${py}`, `-${XY}*${px} - ${YY}*${py}`, solid ? `-${pz}` : '0'];
  const tensor = [
    [XX, XY, 0],
    [XY, YY, 0],
    [0, 0, 1],
  ];
  const { built, solution } = await solveWith({
    mesh,
    permeability: solid ? tensor : tensor.slice(0, 2).map((row) => row.slice(0, 2)),
    source,
    ...(gravity.some(Boolean) && { gravity: gravity.slice(0, mesh.grid.length) }),
    boundary: {
      all: { pressure },
      xmax: { flux: u[0] },
      ymax: { robin: { conductance: 2, pressure: `${pressure} - (${u[1]})/2` } },
    },
    solver: { backend: 'cpu', tolerance: 1e-11, ...solver },
  });
  const velocity = u.map(compile);
  const exact = {
    pressure: compile(pressure),
    velocity: (x, y, z) => velocity.map((component) => component(x, y, z)),
  };
  return { ...l2Errors(built.problem.mesh, solution, exact), built, solution };
}
