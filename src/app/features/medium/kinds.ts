import type { CoefficientSpec } from '../../../problem/physics.ts';
import type { PermeabilitySpec } from '../../../scene/types.ts';
import { rounded } from '../model/measures.ts';

export type Spec = PermeabilitySpec;
export type Quantity = 'permeability' | 'porosity' | 'source' | 'storage' | CoefficientSpec;

export const KIND_NAMES = {
  uniform: 'Uniform',
  random: 'Random',
  channels: 'Channels',
  layers: 'Layers',
  lenses: 'Lenses',
  checkerboard: 'Checkers',
  formula: 'Formula',
  picture: 'Picture',
  regions: 'Regions',
  tensor: 'Tensor',
};
export type Kind = keyof typeof KIND_NAMES;

/** Values from a file are a kind of their own, which comes by importing. */
export function kindOf(spec: Spec): Kind | 'file' {
  if (typeof spec !== 'object') return typeof spec === 'number' ? 'uniform' : 'formula';
  if (Array.isArray(spec) || 'principal' in spec) return 'tensor';
  return (Object.keys(KIND_NAMES) as Kind[]).find((kind) => kind in spec) ?? 'file';
}

/** What a first medium is made to fit. */
export interface Setting {
  readonly quantity: Quantity;
  /** A value of the right order. */
  readonly typical: number;
  /** Of the box round the mesh. */
  readonly size: readonly number[];
  readonly axes: readonly string[];
  readonly regions: readonly string[];
}

/** Whether it has a narrow range, so that a first medium must vary little. */
export function isNarrow(quantity: Quantity): boolean {
  return typeof quantity === 'object' ? quantity.scale !== 'log' : quantity === 'porosity';
}

/** A low and a high value for the two parts of a pattern. */
export function contrastOf({ quantity, typical }: Setting): [number, number] {
  if (quantity === 'porosity') return [0.1, 0.3];
  if (typeof quantity === 'object' && quantity.scale !== 'log') {
    const other = quantity.brush === typical ? Number(quantity.default) : quantity.brush;
    return [Math.min(typical, other ?? typical / 2), Math.max(typical, other ?? 0)];
  }
  return quantity === 'source' ? [0, typical] : [rounded(typical / 10), rounded(typical * 10)];
}

/** A medium of the kind that looks like something on this domain. A formula has the parameter `a`. */
export function firstSpec(kind: Exclude<Kind, 'picture'>, setting: Setting, old?: Spec): Spec {
  const { quantity, typical, size, axes, regions } = setting;
  const [low, high] = contrastOf(setting);
  const [length, breadth = length] = size;
  const share = (whole: number, parts: number): number => rounded(whole / parts);
  const rest = old ?? typical;
  switch (kind) {
    case 'uniform':
      return typical;
    case 'random': {
      const variance = isNarrow(quantity) ? (quantity === 'porosity' ? 0.02 : 0.01) : 2;
      const lengths = [share(length, 8), share(breadth, 8), share(size[2] ?? 1, 4)];
      const isotropic = Math.sqrt(lengths[0] * lengths[1]);
      const scales = size.map((_, axis) => rounded(axis < 2 ? isotropic : lengths[axis]));
      return {
        random: { seed: 1, covariance: 'exponential', mean: typical, variance, length: scales },
      };
    }
    case 'channels':
      return {
        channels: { seed: 1, count: 3, width: share(breadth, 12), inside: high, outside: low },
      };
    case 'layers':
      return { layers: { values: [high, low, typical, low] } };
    case 'lenses': {
      const radii = size.map((side, axis) => share(side, [9, 22, 5][axis]));
      return { lenses: { seed: 1, count: 14, radii, inside: low, outside: high } };
    }
    case 'checkerboard':
      return { checkerboard: { squares: size.map(() => 4), values: [high, low] } };
    case 'formula': {
      const waves = axes.slice(0, 2).map((axis, k) => `sin(${axis}/${share(size[k], 10)})`);
      return `${typical}*exp(a*${waves.join('*')}${isNarrow(quantity) ? '/5' : ''})`;
    }
    case 'regions': {
      const values = regions.map((name, k) => [name, k % 2 ? high : low]);
      return { regions: Object.fromEntries(values), default: rest };
    }
    case 'tensor':
      return { principal: size.map((_, axis) => (axis === 0 ? high : typical)), angle: 30 };
  }
}
