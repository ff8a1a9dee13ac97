// What the solver needs for a physics other than Darcy's. It loads with the first such scene.
import { measuresOf } from '../../../analysis/measures.ts';
import { describePhysics } from '../../../methods/physics/describe.ts';
import type { BuiltPhysics } from '../../../scene/physics/builder.ts';
import { flowOf } from '../../../scene/physics/summary.ts';
import type { PhysicsSceneResult } from '../../../scene/session.ts';
import { rangeOf } from '../../../view/fields.ts';
import { cellPermeabilities } from '../../../view/flow-fields.ts';
import { colourMapOf } from '../../../view/physics/colours.ts';
import { PhysicsPictures } from '../../../view/physics/pictures.ts';
import type { PhysicsModel, QueryContext } from '../protocol.ts';

export function describe({ problem, fromDarcy, unpainted }: BuiltPhysics): PhysicsModel {
  const { physics, mesh } = problem;
  const driven = fromDarcy.length > 0;
  const fields = [...physics.fields, ...physics.methods.flatMap((method) => method.fields ?? [])];
  const measures = new Map(
    fields.flatMap((field) => measuresOf(field, mesh.axes)).map((measure) => [measure.id, measure]),
  );
  return {
    ...describePhysics(physics),
    scopes: {
      drive: driven,
      rock: driven || Boolean(physics.usesPermeability),
      wells: driven || Boolean(physics.usesWells),
      flow: driven || fields.some(({ role }) => role === 'flow'),
    },
    measures: [...measures.values()].map((measure) => ({
      id: measure.id,
      label: measure.label,
      family: { id: measure.field.id, label: measure.field.label, part: measure.part },
      colourMap: colourMapOf(measure),
    })),
    ranges: Object.fromEntries(
      Object.entries(unpainted).map(([id, field]) => [
        id,
        rangeOf(cellPermeabilities(mesh, field)),
      ]),
    ),
  };
}

/** The parts of a context that the result fills. */
export function solved({
  built,
  problem,
  solution,
  summary,
}: PhysicsSceneResult): Partial<QueryContext> {
  const pictures = new PhysicsPictures(problem.mesh, solution);
  return { physics: { problem, solution, summary, pictures }, ...flowOf(built, problem, solution) };
}
