import * as v from 'valibot';
import {
  about,
  between,
  choice,
  finite,
  formula,
  isRecord,
  keyedForms,
  list,
  object,
  oneOf,
  optional,
  pickFormula,
  positive,
  record,
  type Schema,
  seed,
  text,
  whole,
} from './parts.ts';

const angle = optional('Degrees anticlockwise.', formula);
const lengthList = list(formula, 1, 3);
const lengths = oneOf([formula, lengthList], (input) =>
  Array.isArray(input) ? lengthList : formula,
);

/** The forms of a coefficient whose parts are `part`. */
function coefficientForms(part: Schema): Record<string, Record<string, Schema>> {
  return {
    file: {
      file: about('A file of values, relative to the scene.', text),
      grid: optional('Boxes along each axis of a list that does not say.', list(whole(1), 1, 3)),
      field: optional('Which array, column or keyword.', text),
      log: optional('The values are logarithms.', choice(['ln', 'log10'])),
      scale: optional('Multiplies the values.', finite),
      flip: optional('Axes along which the values run backwards.', list(choice(['x', 'y', 'z']))),
      layer: optional('One layer, counted from 1, of a list in three dimensions.', whole(1)),
      mask: optional('A second file, whose zeros mark inactive cells.', text),
    },
    regions: {
      regions: about('A value for each named region of the mesh.', record(part)),
      default: optional('For the cells in none of them.', part),
    },
    random: {
      random: object({
        seed,
        covariance: optional('Of ln K.', choice(['exponential', 'gaussian', 'matern'])),
        mean: optional('Geometric mean; 1 by default.', formula),
        variance: optional('Of the natural logarithm; 1 by default.', formula),
        length: about('Correlation length, or one for each axis.', lengths),
        angle,
        smoothness: optional("Matérn's ν; 1.5 by default.", between(0.25, 20)),
      }),
    },
    channels: {
      channels: object({
        seed,
        count: whole(0, 200),
        width: formula,
        thickness: optional('In three dimensions; a quarter of the height by default.', formula),
        amplitude: optional('Of the meanders.', formula),
        wavelength: optional('Of the meanders.', formula),
        angle,
        inside: part,
        outside: part,
      }),
    },
    layers: {
      layers: object({
        values: about("Beds along the mesh's last axis, lowest first.", list(part, 1)),
        thicknesses: optional('Relative; equal by default.', list(positive, 1)),
        angle: optional('Dip in degrees.', formula),
      }),
    },
    lenses: {
      lenses: object({
        seed,
        count: whole(0, 2000),
        radii: about('Semi-axes.', lengthList),
        angle,
        inside: part,
        outside: part,
      }),
    },
    checkerboard: {
      checkerboard: object({ squares: list(whole(1), 1, 3), values: list(part, 2, 2) }),
    },
    picture: {
      picture: object({
        file: about('A PNG, stretched over the mesh.', text),
        black: positive,
        white: positive,
      }),
    },
  };
}

const scalarPart: Schema = v.lazy(() => coefficient);
const scalarForms = keyedForms(coefficientForms(scalarPart));

export const coefficient: Schema = oneOf([formula, ...scalarForms.all], (input) =>
  isRecord(input)
    ? scalarForms.pick(input)
    : pickFormula(input, 'a number, an expression or an object'),
);

const tensorPart: Schema = v.lazy(() => permeability);
const diagonal = about('One value for each axis.', list(coefficient, 1, 3));
const matrix = about('The rows of a symmetric matrix.', list(diagonal, 1, 3));
const tensorForms = keyedForms({
  ...coefficientForms(tensorPart),
  principal: { principal: diagonal, angle: optional('Degrees anticlockwise.', coefficient) },
});

export const permeability: Schema = oneOf(
  [formula, diagonal, matrix, ...tensorForms.all],
  (input) => {
    if (Array.isArray(input)) return Array.isArray(input[0]) ? matrix : diagonal;
    if (isRecord(input)) return tensorForms.pick(input);
    return pickFormula(input, 'a number, an expression, a list or an object');
  },
);
