import { InputError } from '../../core/errors.ts';
import type { Mesh } from '../../mesh/types.ts';
import { chooseMethod } from '../../methods/physics/solve.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import type { Physics, Site, Starter } from '../../problem/physics.ts';
import { standardForm } from '../../problem/standard-form.ts';
import { faceCentres } from '../build/conditions.ts';
import type { BuiltScene } from '../builder.ts';
import type { PhysicsCondition, Scene, Stretch } from '../types.ts';
import { findPhysics } from './builder.ts';
import { DARCY, hasDarcyFlow } from './choice.ts';
import { describeFlow } from './flow-site.ts';

/** An end of a mesh without a flat side takes this share of its length. */
const END_SHARE = 0.06;

/**
 * The scene under another physics, ready to solve on the same mesh. It keeps all that still makes
 * sense, and what the new physics does not read stays for the way back.
 */
export async function switchPhysics(
  scene: Scene,
  id: string,
  build: (scene: Scene) => Promise<BuiltScene>,
): Promise<Scene> {
  const { method, options, ...solver } = scene.solver ?? {};
  const bare: Scene = { ...scene, solver: method || options ? solver : scene.solver };
  const { problem } = await build(scene);
  const { mesh } = problem;
  const [left, right] = endsOf(mesh, problem.namedBoundaries);
  const driven =
    hasEntries(scene.boundary) || ((scene.wells?.length || scene.source) && balances(problem));
  const drive = !driven && {
    boundary: {
      [left.name]: { ...left.at, pressure: 1 },
      [right.name]: { ...right.at, pressure: 0 },
    },
  };
  if (id === DARCY) return { ...bare, ...drive, physics: undefined };

  const physics = findPhysics(id);
  let flow: Site['flow'];
  if (physics.coefficients.some(({ fromDarcy }) => fromDarcy)) {
    const darcy = drive ? (await build({ ...scene, ...drive })).problem : problem;
    flow = describeFlow(mesh, await solveProblem(darcy, {}), darcy.gravity);
  }
  const starter = physics.starter({ ...siteOf(mesh), flow });
  const conditions: Record<string, PhysicsCondition> = {
    ...(starter.left && { [left.name]: { ...left.at, ...starter.left } }),
    ...(starter.right && { [right.name]: { ...right.at, ...starter.right } }),
  };
  const old = scene.physics && scene.physics !== DARCY ? findPhysics(scene.physics) : undefined;
  const carried = withCoefficients(bare, starter, (name) => !clashes(name, old, physics));
  const fresh = withCoefficients(
    bare,
    starter,
    (name) => !physics.coefficients.some((c) => c.id === name),
  );
  const offers = [
    hasEntries(scene.conditions) && scene.conditions,
    fromBoundary(scene),
    conditions,
  ];
  const candidates = [
    ...offers.flatMap((offer) => (offer ? { ...carried, conditions: offer } : [])),
    { ...fresh, conditions },
  ].map((candidate) => ({
    ...candidate,
    ...(hasDarcyFlow({ ...candidate, physics: id }) && drive),
    ...(starter.solver && { solver: { ...solver, ...starter.solver } }),
    physics: id,
  }));

  let fault: unknown;
  for (const candidate of candidates) {
    try {
      const built = (await build(candidate)).physics;
      if (built) chooseMethod(built.problem);
      if (built?.fromDarcy.length === 0) await physics.check?.(built.problem);
      return candidate;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = error;
    }
  }
  throw fault;
}

/** Point sources of another physics, read as wells, may have nowhere to drain. */
function balances(problem: BuiltScene['problem']): boolean {
  try {
    return Boolean(problem.fractures ?? standardForm(problem));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function hasEntries(record: object = {}): boolean {
  return Object.keys(record).length > 0;
}

/** Whether two physics mean different things by one name. Loads belong to their own. */
function clashes(name: string, old: Physics | undefined, next: Physics): boolean {
  const [a, b] = [old, next].map((physics) => physics?.coefficients.find(({ id }) => id === name));
  return (
    a !== undefined && b !== undefined && a !== b && (a.label !== b.label || a.role === 'load')
  );
}

function withCoefficients(scene: Scene, starter: Starter, keeps: (name: string) => boolean): Scene {
  const kept = Object.entries(scene.coefficients ?? {}).filter(([name]) => keeps(name));
  const coefficients = { ...starter.coefficients, ...Object.fromEntries(kept) };
  return {
    ...scene,
    coefficients: hasEntries(coefficients) ? (coefficients as Scene['coefficients']) : undefined,
    strokes: scene.strokes?.filter(({ coefficient }) => !coefficient || keeps(coefficient)),
  };
}

/** Darcy's conditions, if they drive a flow by themselves. Another fluid may know their kinds. */
function fromBoundary({ boundary = {} }: Scene): Scene['conditions'] | false {
  const given = Object.values(boundary);
  const drives = given.length > 1 && given.some((condition) => 'pressure' in condition);
  return drives && (boundary as unknown as Scene['conditions']);
}

function siteOf({ axes, bounds, cellVolumes, cellCount, dimension }: Mesh): Site {
  return {
    axes,
    min: axes.map((axis) => bounds.min[axis]),
    size: axes.map((axis) => bounds.max[axis] - bounds.min[axis]),
    cellCount,
    cellSize: (cellVolumes.reduce((sum, volume) => sum + volume) / cellCount) ** (1 / dimension),
  };
}

/** The two ends of the first axis: sides of the box if there are such, and else stretches. */
function endsOf(
  mesh: Mesh,
  named: BuiltScene['problem']['namedBoundaries'],
): { name: string; at: Stretch }[] {
  const [axis] = mesh.axes;
  const letter = 'xyz'[axis];
  const places = faceCentres(mesh, mesh.boundaryFaces)
    .filter((_, k) => k % 3 === axis)
    .sort();
  const [low, high] = [places[0], places[places.length - 1]];
  const reach = END_SHARE * (high - low);
  const round = (value: number): number => {
    const unit = 10 ** Math.floor(Math.log10(reach / 2));
    return Number((unit * Math.round(value / unit)).toPrecision(14));
  };
  return [
    { side: `${letter}min`, name: 'left end', where: `${letter} < ${round(low + reach)}` },
    { side: `${letter}max`, name: 'right end', where: `${letter} > ${round(high - reach)}` },
  ].map(({ side, name, where }) =>
    named.some((group) => group.name === side && group.members.length > 0)
      ? { name: side, at: {} }
      : { name, at: { where } },
  );
}
