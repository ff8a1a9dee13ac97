import type { PermeabilitySpec, Scene, Stretch } from './types.ts';

const KEYS = ['permeability', 'porosity', 'source', 'storage'] as const;

/** The scene with `change` applied to each coefficient that it gives. */
export function mapCoefficients(
  scene: Scene,
  change: (spec: PermeabilitySpec) => PermeabilitySpec,
): Scene {
  const given: unknown[][] = KEYS.flatMap((key) =>
    scene[key] === undefined ? [] : [[key, change(scene[key])]],
  );
  const { time } = scene;
  if (time?.initial !== undefined) given.push(['time', { ...time, initial: change(time.initial) }]);
  if (scene.coefficients) {
    const entries = Object.entries(scene.coefficients).map(([id, spec]) => [id, change(spec)]);
    given.push(['coefficients', Object.fromEntries(entries)]);
  }
  return { ...scene, ...Object.fromEntries(given) };
}

/** The scene with `change` applied to Darcy's boundary conditions, and to another physics's. */
export function mapConditions(
  scene: Scene,
  change: (conditions: Record<string, Stretch>) => Record<string, Stretch>,
): Scene {
  const given = (['boundary', 'conditions'] as const).flatMap((key) =>
    scene[key] ? [[key, change(scene[key])]] : [],
  );
  return { ...scene, ...Object.fromEntries(given) };
}
