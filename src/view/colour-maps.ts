import {
  interpolateCividis,
  interpolateInferno,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlGnBu,
} from 'd3-scale-chromatic';

type Rgb = readonly [number, number, number];

export interface ColourMap {
  readonly label: string;
  /** Whether the middle is the lightest; otherwise lightness rises from end to end. */
  readonly diverging?: boolean;
  /** sRGB from 0 to 255, for a position from 0 to 1. */
  at(position: number): Rgb;
}

/** Lightness carries the value in every map, so each can be read with any colour vision. */
export const COLOUR_MAPS = {
  rock: {
    label: 'Rock',
    at: through(['#12172b', '#1f3556', '#2b5c77', '#4c8688', '#93a98c', '#dcc795', '#fdf0cf']),
  },
  water: { label: 'Water', at: fromCss((position) => interpolateYlGnBu(1 - position)) },
  inferno: { label: 'Inferno', at: fromCss(interpolateInferno) },
  viridis: { label: 'Viridis', at: fromCss(interpolateViridis) },
  cividis: { label: 'Cividis', at: fromCss(interpolateCividis) },
  // No end is dark, so that it serves for lines over any of the others.
  glow: { label: 'Glow', at: through(['#4636b4', '#bb4cb4', '#f87a5c', '#fdc350', '#fffbc2']) },
  grey: { label: 'Grey', at: through(['#161616', '#f6f6f6']) },
  balance: {
    label: 'Blue to red',
    diverging: true,
    at: fromCss((position) => interpolateRdBu(1 - position)),
  },
} as const satisfies Record<string, ColourMap>;

export type ColourMapId = keyof typeof COLOUR_MAPS;

export const RAMP_SIZE = 256;

/** `RAMP_SIZE` sRGB texels of four bytes. */
export function rampTexels(map: ColourMapId): Uint8Array {
  const texels = new Uint8Array(4 * RAMP_SIZE).fill(255);
  for (let k = 0; k < RAMP_SIZE; k++) texels.set(COLOUR_MAPS[map].at(k / (RAMP_SIZE - 1)), 4 * k);
  return texels;
}

export function cssColour(map: ColourMapId, position: number): string {
  return `rgb(${COLOUR_MAPS[map].at(Math.min(1, Math.max(0, position))).join(' ')})`;
}

export function cssGradient(map: ColourMapId): string {
  const stops = Array.from({ length: 25 }, (_, k) => cssColour(map, k / 24));
  return `linear-gradient(to right, ${stops.join(', ')})`;
}

function parseColour(css: string): Rgb {
  const [r, g, b] = css.startsWith('#')
    ? [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16))
    : css.slice(4, -1).split(',').map(Number);
  return [r, g, b];
}

function fromCss(interpolate: (position: number) => string): ColourMap['at'] {
  return (position) => parseColour(interpolate(position));
}

function through(colours: readonly string[]): ColourMap['at'] {
  const stops = colours.map(parseColour);
  return (position) => {
    const along = position * (stops.length - 1);
    const k = Math.min(Math.floor(along), stops.length - 2);
    const mix = (i: number): number =>
      Math.round(stops[k][i] + (along - k) * (stops[k + 1][i] - stops[k][i]));
    return [mix(0), mix(1), mix(2)];
  };
}
