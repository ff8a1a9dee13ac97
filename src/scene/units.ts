import type { Scene } from './types.ts';

export type UnitSystem = NonNullable<Scene['units']>;

/** The unit of each quantity; empty in a unitless scene. */
export interface UnitLabels {
  readonly length: string;
  readonly time: string;
  readonly permeability: string;
  readonly pressure: string;
  /** Darcy flux u. */
  readonly velocity: string;
  /** A total through a boundary or a well. A plane mesh is one unit of length thick. */
  readonly rate: string;
  readonly source: string;
  readonly storage: string;
}

export interface Units {
  readonly id: UnitSystem;
  readonly label: string;
  /** What the field calls K and p. */
  readonly permeabilityName: string;
  readonly pressureName: string;
  readonly labels: UnitLabels;
  readonly defaultPorosity: number;
  readonly defaultStorage: number;
  /** Times the scene's K, this gives the K of u = -K grad p with u and p in the scene's units. */
  readonly mobility: number;
}

const METRES_AND_DAYS = {
  length: 'm',
  time: 'day',
  velocity: 'm/day',
  rate: 'm³/day',
  source: '1/day',
};

/** 1 mD / 1 cP in m²/(bar day). A darcy passes 1 cm/s of a 1 cP fluid under 1 atm/cm. */
const MILLIDARCY_PER_CENTIPOISE = (1e-3 * 1e-4 * 86_400) / 1.01325;

export const UNIT_SYSTEMS: Readonly<Record<UnitSystem, Units>> = {
  unitless: {
    id: 'unitless',
    label: 'Unitless',
    permeabilityName: 'Permeability',
    pressureName: 'Pressure',
    labels: {
      length: '',
      time: '',
      permeability: '',
      pressure: '',
      velocity: '',
      rate: '',
      source: '',
      storage: '',
    },
    defaultPorosity: 1,
    defaultStorage: 1,
    mobility: 1,
  },
  hydrogeology: {
    id: 'hydrogeology',
    label: 'Hydrogeology (m, m/day)',
    permeabilityName: 'Conductivity',
    pressureName: 'Head',
    labels: { ...METRES_AND_DAYS, permeability: 'm/day', pressure: 'm', storage: '1/m' },
    defaultStorage: 1e-4,
    defaultPorosity: 0.25,
    mobility: 1,
  },
  reservoir: {
    id: 'reservoir',
    label: 'Reservoir (m, mD, bar)',
    permeabilityName: 'Permeability',
    pressureName: 'Pressure',
    labels: { ...METRES_AND_DAYS, permeability: 'mD', pressure: 'bar', storage: '1/bar' },
    defaultStorage: 2.5e-5,
    defaultPorosity: 0.25,
    mobility: MILLIDARCY_PER_CENTIPOISE,
  },
};

export function unitsOf({ units, viscosity = 1 }: Pick<Scene, 'units' | 'viscosity'>): Units {
  const system = UNIT_SYSTEMS[units ?? 'unitless'];
  return units === 'reservoir' ? { ...system, mobility: system.mobility / viscosity } : system;
}
