import type { Units } from '../../scene/units.ts';
import type { CellMaps } from '../pool/worker.ts';

export type MapQuantity = keyof CellMaps;

export const MAP_STYLES = {
  pressure: { map: 'water', scale: 'linear', unit: 'pressure' },
  speed: { map: 'inferno', scale: 'log', unit: 'velocity' },
  permeability: { map: 'rock', scale: 'log', unit: 'permeability' },
} as const;

export function quantityName(quantity: MapQuantity, units: Units): string {
  const { pressureName, permeabilityName } = units;
  return { pressure: pressureName, speed: 'Speed', permeability: permeabilityName }[quantity];
}

export function quantityChoices(units: Units): { id: MapQuantity; label: string }[] {
  const ids = Object.keys(MAP_STYLES) as MapQuantity[];
  return ids.map((id) => ({ id, label: quantityName(id, units) }));
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}
