import { InputError, withPlace } from '../../core/errors.ts';
import { call, difference, literal, negative, product, sum } from '../../expression/algebra.ts';
import { dependsOnPosition, differentiate, roughness } from '../../expression/differentiate.ts';
import { COORDINATES } from '../../expression/functions.ts';
import { parseExpression } from '../../expression/parse.ts';
import { printExpression } from '../../expression/print.ts';
import type { Expression } from '../../expression/syntax.ts';
import type { Mesh } from '../../mesh/types.ts';
import { Formulas } from '../build/formulas.ts';
import type { Formula, PermeabilitySpec, Scene } from '../types.ts';

/** Differentiating twice can cube the length of a formula. */
const LONGEST_FORMULA = 400;

/** The data that make a chosen pressure the exact solution, as formulas. */
export interface Manufactured {
  /** The user's mesh, K and boundaries, with the derived source and nothing else that drives flow. */
  readonly scene: Scene;
  readonly pressure: string;
  /** u = -K grad p along each axis of the mesh. */
  readonly velocity: readonly string[];
  /** div u. */
  readonly source: string;
  /** Whether the scene's own K is data, which has no derivative. */
  readonly needsPermeability: boolean;
  /** What was left out, and what may spoil the rates. */
  readonly notices: readonly string[];
}

/** `standIn` is the K to use if the scene's own is not made of formulas. */
export function manufacture(
  given: Scene,
  { axes, dimension }: Pick<Mesh, 'axes' | 'dimension'>,
  pressure: string,
  standIn: Formula = 1,
): Manufactured {
  if (axes.length !== dimension) {
    throw new InputError('an exact solution needs a solid, or a mesh in a coordinate plane.');
  }
  const formulas = new Formulas(given);
  const read = (formula: Formula, place: string): Expression => {
    formulas.compile(formula, place);
    if (typeof formula === 'number') return literal(formula);
    if (formula.length <= LONGEST_FORMULA) return parseExpression(formula);
    throw new InputError(
      `${place}: is too long to differentiate. The limit is ${LONGEST_FORMULA} characters.`,
    );
  };
  const p = read(pressure, 'exact pressure');
  const own = tensorOf(given.permeability, dimension, (formula) => read(formula, 'permeability'));
  const tensor = own ?? diagonalTensor(axes.map(() => read(standIn, 'K')));

  const names = axes.map((axis) => COORDINATES[axis]);
  const { velocity, source } = withPlace('exact pressure', () => {
    const gradient = names.map((name) => differentiate(p, name));
    const velocity = tensor.map((row) =>
      negative(row.map((k, j) => product(k, gradient[j])).reduce(sum)),
    );
    return { velocity, source: velocity.map((u, i) => differentiate(u, names[i])).reduce(sum) };
  });

  const { version, parameters, mesh, boundary, files } = given;
  const permeability = own ? given.permeability : standIn;
  const text = printExpression(source);
  return {
    scene: { version, parameters, mesh, boundary, files, permeability, source: text },
    pressure,
    velocity: velocity.map(printExpression),
    source: text,
    needsPermeability: !own,
    notices: [
      ...(own
        ? []
        : [
            `The scene's K is data, not a formula, so it has no derivative. K = ${standIn} stands in.`,
          ]),
      ...omissions(given),
      ...cautions(p, tensor.flat()),
    ],
  };
}

/** K's entries along the mesh's axes, unless some part of it is not a formula. */
function tensorOf(
  spec: PermeabilitySpec,
  dimension: number,
  read: (formula: Formula) => Expression,
): Expression[][] | undefined {
  const isFormula = (part: unknown): part is Formula => typeof part !== 'object';
  if (isFormula(spec)) return diagonalTensor(Array.from({ length: dimension }, () => read(spec)));
  if (Array.isArray(spec)) {
    const entries: unknown[] = spec.flat();
    if (!entries.every(isFormula)) return undefined;
    if (!Array.isArray(spec[0])) return diagonalTensor(entries.map(read));
    return (spec as Formula[][]).map((row) => row.map(read));
  }
  if (!('principal' in spec)) return undefined;
  const { principal, angle = 0 } = spec;
  if (!principal.every(isFormula) || !isFormula(angle)) return undefined;
  const tensor = diagonalTensor(principal.map(read));
  if (dimension === 1 || angle === 0) return tensor;
  const radians = product(read(angle), parseExpression('pi/180'));
  const [cos, sin] = [call('cos', radians), call('sin', radians)];
  const minor = tensor[1][1];
  const excess = difference(tensor[0][0], minor);
  tensor[0][0] = sum(minor, product(excess, product(cos, cos)));
  tensor[1][1] = sum(minor, product(excess, product(sin, sin)));
  tensor[0][1] = tensor[1][0] = product(excess, product(cos, sin));
  return tensor;
}

function diagonalTensor(entries: readonly Expression[]): Expression[][] {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : literal(0))));
}

function omissions(scene: Scene): string[] {
  const left = [
    scene.strokes?.length && 'painted strokes',
    scene.wells?.length && 'wells',
    scene.gravity && 'gravity',
    scene.time && 'time and storage',
    scene.units === 'reservoir' && 'the conversion of units',
  ].filter(Boolean);
  return left.length > 0 ? [`Left out: ${left.join(', ')}.`] : [];
}

function cautions(pressure: Expression, entries: readonly Expression[]): string[] {
  const notices: string[] = [];
  const jumps = entries.some((entry) => roughness(entry) === 'jump');
  if (jumps || roughness(pressure) !== 'smooth') {
    notices.push(
      `${jumps ? 'K is not differentiable where it jumps' : 'The pressure is not differentiable everywhere'}. ` +
        'The source is derived piece by piece: errors fall only if p and u·n are continuous.',
    );
  }
  if (entries.some((entry) => roughness(entry) !== 'jump' && dependsOnPosition(entry))) {
    notices.push('K is taken at each centroid, which holds every velocity to first order.');
  }
  return notices;
}
