import * as v from 'valibot';
import { coefficient, permeability } from './coefficients.ts';
import { fractures } from './fractures.ts';
import { mesh } from './mesh.ts';
import {
  about,
  between,
  choice,
  finite,
  formula,
  isRecord,
  keyed,
  list,
  mustBe,
  object,
  oneOf,
  optional,
  permeabilityValue,
  planePoint,
  point,
  positive,
  record,
  type Schema,
  text,
  whole,
} from './parts.ts';

export const SCENE_VERSION = 1;

const slider = object({
  value: finite,
  min: finite,
  max: finite,
  step: optional('Of the slider.', positive),
});
const parameter = oneOf([finite, slider], (input) => (isRecord(input) ? slider : finite));

const path = {
  points: list(point, 1),
  radius: positive,
  height: optional("The brush's vertical semi-axis; `radius` by default.", positive),
};
function strokeOf(value: Schema, target: Record<string, Schema>): Schema {
  return keyed({
    value: {
      ...path,
      ...target,
      value,
      ratio: optional(
        'K is `value` along `angle`, and `value / ratio` across.',
        between(1e-12, 1e12),
      ),
      angle: optional('Degrees anticlockwise.', finite),
    },
    erase: { ...path, ...target, erase: v.literal(true, mustBe('true')) },
  });
}
const rockStroke = strokeOf(permeabilityValue, {});
const otherStroke = strokeOf(finite, {
  coefficient: about('Which of `coefficients` it paints.', text),
});
export const stroke = oneOf([rockStroke, otherStroke], (input) =>
  isRecord(input) && 'coefficient' in input ? otherStroke : rockStroke,
);

const bore = {
  name: optional('For the results.', text),
  at: about('In three dimensions, a well at an x, y point runs through every layer.', point),
  radius: optional('Of the bore.', positive),
};
const well = keyed({
  rate: { ...bore, rate: about('Positive injects.', formula) },
  pressure: { ...bore, pressure: about('In the bore.', formula) },
});

const stretch = {
  where: optional('The boundary faces at whose centres this expression holds.', text),
  along: optional('The boundary faces nearest to this polyline.', list(planePoint, 2)),
};
const profile = object({ profile: about('Linear between [x, pressure].', list(planePoint, 1)) });
const condition = keyed({
  pressure: {
    ...stretch,
    pressure: oneOf([formula, profile], (input) => (isRecord(input) ? profile : formula)),
  },
  flux: { ...stretch, flux: about('Outward u·n.', formula) },
  robin: {
    ...stretch,
    robin: about(
      'u·n = conductance × (p - pressure).',
      object({ conductance: formula, pressure: formula }),
    ),
  },
});

// Which kinds and values there are depends on the physics, and is checked when the scene is built.
const formulas = list(formula, 1, 3);
const written = oneOf([formula, formulas], (input) => (Array.isArray(input) ? formulas : formula));
const writtenParts = record(written);
const defaults = v.literal(true);
const conditionValue = oneOf([defaults, written, writtenParts], (input) =>
  input === true ? defaults : isRecord(input) ? writtenParts : written,
);
const physicsCondition = v.objectWithRest(stretch, conditionValue, mustBe('an object'));

const selectiveInterface = object({
  partition: optional('κ, the concentration on side 2 over that on side 1.', formula),
  source: optional('σ, released on a unit of area.', formula),
  against: optional('Of a region, which is side 2: only its border with this other one.', text),
  towards: optional('Of a group of faces: a direction that points to side 2.', point),
});

const solver = object({
  method: optional('See `darcylab methods`.', text),
  backend: optional('Where the iterations run.', choice(['auto', 'cpu', 'webgpu'])),
  tolerance: optional('Of the relative residual and the mass balance.', between(1e-16, 0.5)),
  maxIterations: optional('Stop after this many.', whole(1)),
  options: optional("The method's own options.", record(formula)),
});

const time = object({
  step: about('The length of a step.', formula),
  end: about('The run starts at t = 0 and stops here.', formula),
  initial: optional('The pressure at t = 0.', coefficient),
});

export const scene = object({
  $schema: optional('For editors.', text),
  version: v.literal(SCENE_VERSION, mustBe(String(SCENE_VERSION))),
  title: optional('Plain text.', text),
  description: optional('Plain text.', text),
  physics: optional('"darcy" by default; `darcylab methods` lists the others.', text),
  units: optional('Of input and results.', choice(['unitless', 'hydrogeology', 'reservoir'])),
  viscosity: optional('In centipoise, with reservoir units.', between(1e-6, 1e12)),
  parameters: optional('Names that expressions may use.', record(parameter)),
  mesh,
  permeability: about('K in u = -K (grad p - g).', permeability),
  strokes: optional('Painted over `permeability`, in order.', list(stroke)),
  porosity: optional('For travel times.', coefficient),
  storage: optional('s in s ∂p/∂t + div u = source.', coefficient),
  time: optional('Makes the flow transient.', time),
  source: optional('div u; positive injects.', coefficient),
  gravity: optional('g, one number for each axis of the mesh.', point),
  wells: optional('By rate or by pressure.', list(well)),
  fractures: optional('Thin conduits and barriers in the rock.', fractures),
  boundary: optional('A boundary not named has no flow.', record(condition)),
  coefficients: optional("Of a physics other than Darcy's.", record(permeability)),
  conditions: optional(
    "On the boundary, in a physics other than Darcy's.",
    record(physicsCondition),
  ),
  interfaces: optional(
    'In solute transport, by the name of a region or of a group of faces.',
    record(selectiveInterface),
  ),
  solver: optional('How to solve.', solver),
  view: optional('How the app shows the scene.', record(v.unknown())),
  files: optional('Files that travel inside the scene, by name, in base64.', record(text)),
});
