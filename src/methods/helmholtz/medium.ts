import { firstCell } from '../../mesh/faces.ts';
import type { Vector3 } from '../../mesh/types.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { parentAt, type Region } from '../nodal/patchwork.ts';
import type { WaveTerms } from './form.ts';
import { inLayer, type Layers, layersOf } from './layers.ts';

/** u = amplitude × exp(i k · x), in a medium of this density. */
export interface PlaneWave {
  readonly amplitude: number;
  readonly wavevector: Vector3;
  readonly density: number;
}

/** A scene's problem in the terms of the equation. */
export interface Medium {
  readonly problem: PhysicsProblem;
  readonly omega: number;
  /** In each of the scene's cells. */
  readonly speed: Float64Array;
  readonly density: Float64Array;
  readonly layers?: Layers;
  readonly incident?: PlaneWave;
}

/** Beyond the absorbing faces the medium is taken to be their median one. */
export function mediumOf(problem: PhysicsProblem): Medium {
  const { mesh, conditions, coefficients, settings } = problem;
  const omega = 2 * Math.PI * settings.frequency;
  const [speed, density] = [coefficients.speed.values, coefficients.density.values];
  const open = [...mesh.boundaryFaces].filter((_, k) => conditions[k].kind === 'absorbing');
  const outside = (values: Float64Array): number =>
    Float64Array.from(open, (face) => values[firstCell(mesh, face)]).sort()[open.length >> 1];
  const wavenumber = omega / outside(speed);
  const angle = (settings.direction * Math.PI) / 180;
  const wavevector: [number, number, number] = [0, 0, 0];
  wavevector[mesh.axes[0]] = wavenumber * Math.cos(angle);
  wavevector[mesh.axes[1]] = wavenumber * Math.sin(angle);
  const lit = settings.incident !== 0 && open.length > 0;
  return {
    problem,
    omega,
    speed,
    density,
    layers: settings.pml > 0 ? layersOf(mesh, open, settings.pml, wavenumber) : undefined,
    incident: lit
      ? { amplitude: settings.incident, wavevector, density: outside(density) }
      : undefined,
  };
}

/** Writes the real and the imaginary part. */
export function planeWaveAt(
  { amplitude, wavevector: k }: PlaneWave,
  x: ArrayLike<number>,
  out: Float64Array,
): void {
  const phase = k[0] * x[0] + k[1] * x[1] + k[2] * x[2];
  out[0] = amplitude * Math.cos(phase);
  out[1] = amplitude * Math.sin(phase);
}

/** β = ω / (ρ c), which lets a wave out at right angles. */
export function admittance({ omega, speed, density }: Medium, cell: number): number {
  return omega / (density[cell] * speed[cell]);
}

/** `extra` is a β for each of the region's boundary faces that lie inside the domain. */
export function termsIn(region: Region, medium: Medium, extra?: Float64Array): WaveTerms {
  const { space, parents, rims } = region;
  const { problem, omega, speed, density, layers } = medium;
  const admittances = Array<Float64Array | undefined>(rims.length).fill(undefined);
  space.forEachRim(
    (rim) => problem.conditions[rims[rim]]?.kind === 'absorbing' || Boolean(extra?.[rim]),
    ({ index: rim, positions, forEachPoint }) => {
      const betas = new Float64Array(positions.length / 3).fill(extra?.[rim] ?? 0);
      admittances[rim] = betas;
      if (rims[rim] < 0) return;
      forEachPoint((point) => {
        betas[point.index] = admittance(medium, parentAt(problem.mesh, region, point));
      });
    },
  );
  return {
    omega,
    lightness: Float64Array.from(parents, (cell) => 1 / density[cell]),
    softness: Float64Array.from(parents, (cell) => 1 / (density[cell] * speed[cell] ** 2)),
    layers: reachesLayer(region, medium) ? layers : undefined,
    admittances,
  };
}

export function reachesLayer({ space }: Region, { layers }: Medium): boolean {
  const { min, max } = space.mesh.bounds;
  return layers !== undefined && (inLayer(layers, min) || inLayer(layers, max));
}
