import { mapCoefficients } from '../../../scene/map-coefficients.ts';
import type { PermeabilitySpec, Scene } from '../../../scene/types.ts';

type Spec = PermeabilitySpec;
type Rewrite = (spec: Spec) => Spec;

/** Rewrites a coefficient's parts, and then the coefficient. The rows of a matrix are not parts. */
function rewrite(spec: Spec, change: Rewrite): Spec {
  const part = <T>(inner: T): T => rewrite(inner as Spec, change) as T;
  const sides = <T extends { inside: Spec; outside: Spec }>(pattern: T): T => ({
    ...pattern,
    inside: part(pattern.inside),
    outside: part(pattern.outside),
  });
  const listed = <T extends { values: Spec[] }>(pattern: T): T => ({
    ...pattern,
    values: pattern.values.map(part),
  });

  function withParts(): Spec {
    if (typeof spec !== 'object') return spec;
    if (Array.isArray(spec)) {
      return spec.map((entry) => (Array.isArray(entry) ? entry.map(part) : part(entry))) as Spec;
    }
    if ('principal' in spec) {
      const angle = spec.angle !== undefined && { angle: part(spec.angle) };
      return { principal: spec.principal.map(part), ...angle };
    }
    if ('regions' in spec) {
      const regions = Object.entries(spec.regions).map(([name, value]) => [name, part(value)]);
      const rest = spec.default !== undefined && { default: part(spec.default) };
      return { regions: Object.fromEntries(regions), ...rest };
    }
    if ('channels' in spec) return { channels: sides(spec.channels) };
    if ('lenses' in spec) return { lenses: sides(spec.lenses) };
    if ('layers' in spec) return { layers: listed(spec.layers) };
    return 'checkerboard' in spec ? { checkerboard: listed(spec.checkerboard) } : spec;
  }
  return change(withParts());
}

/** Rewrites the scene's coefficients, at every depth. */
export function rewriteCoefficients(scene: Scene, change: Rewrite): Scene {
  return mapCoefficients(scene, (spec) => rewrite(spec, change));
}

function renameInterfaces(scene: Scene, rename: (name: string) => string | undefined): Scene {
  if (!scene.interfaces) return scene;
  const kept = Object.entries(scene.interfaces).flatMap(([name, spec]) => {
    const [next, against] = [rename(name), spec.against && rename(spec.against)];
    if (next === undefined || (spec.against && !against)) return [];
    return [[next, against ? { ...spec, against } : spec] as const];
  });
  return { ...scene, interfaces: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}

/** Gives the regions in coefficients and interfaces the names that `rename` returns, and drops those it does not. */
export function renameRegions(scene: Scene, rename: (name: string) => string | undefined): Scene {
  return rewriteCoefficients(renameInterfaces(scene, rename), (spec) => {
    if (typeof spec !== 'object' || !('regions' in spec)) return spec;
    const entries = Object.entries<Spec>(spec.regions);
    const kept = entries.flatMap(([name, value]) => {
      const next = rename(name);
      return next === undefined ? [] : [[next, value] as const];
    });
    const rest = spec.default ?? entries.find(([name]) => rename(name) === undefined)?.[1];
    if (kept.length === 0) return rest ?? spec;
    return { regions: Object.fromEntries(kept), ...(rest !== undefined && { default: rest }) };
  });
}

export function regionPermeability({ permeability }: Scene, name: string): Spec | undefined {
  if (typeof permeability !== 'object' || !('regions' in permeability)) return undefined;
  return Object.hasOwn(permeability.regions, name) ? permeability.regions[name] : undefined;
}

/** The scene's permeability with one region's set. */
export function withRegionPermeability({ permeability }: Scene, name: string, value: Spec): Spec {
  return typeof permeability === 'object' && 'regions' in permeability
    ? { ...permeability, regions: { ...permeability.regions, [name]: value } }
    : { regions: { [name]: value }, default: permeability };
}
