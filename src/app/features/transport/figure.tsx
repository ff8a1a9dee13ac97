import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { exactColumn } from '../../../methods/transport/column.ts';
import { type FigureProps, useQuery } from '../../api.ts';
import { Hint, Plot } from '../../kit/index.tsx';
import { worker } from './queries.ts';
import './transport.css';

const SAMPLES = 400;
/** The two sides of a plane are drawn this far from it, since a plot's x must rise. */
const ASIDE = 1e-7;
const RADIUS = 30;

const askProfile = (): ReturnType<typeof worker.profile> => worker.profile();

/**
 * Plane means against height. Options: `exact` adds the closed form of the unit column with
 * r = g = 1; `flux` adds J; `ellipsoid` draws the stabilised diffusivity.
 */
export default function MembraneFigure({ options }: FigureProps): ReactNode {
  const { value, error } = useQuery(askProfile);
  if (!value) return <Hint>{error ?? 'Waiting for a solution.'}</Hint>;
  const { column, stretch } = value;
  const exact = options.exact ? exactColumn(column) : undefined;
  const planes = new Map(value.planes.map((p) => [p.at + (p.above ? ASIDE : -ASIDE), p]));
  const between = Array.from({ length: exact ? SAMPLES : 0 }, (_, k) => (k + 0.5) / SAMPLES);
  const x = [...planes.keys(), ...between].sort((a, b) => a - b);
  const parts = options.flux ? (['value', 'flux'] as const) : (['value'] as const);
  const series = parts.flatMap((part, colour) => {
    const label = part === 'value' ? 'u' : 'J';
    const values = x.map((z) => planes.get(z)?.[part] ?? null);
    const computed = { label, colour, style: 'marked' as const, values };
    if (!exact) return [computed];
    const curve = x.map((z) => exact[part](z));
    return [
      computed,
      { label: `${label} exact`, colour: colour + 2, style: 'dashed' as const, values: curve },
    ];
  });
  return (
    <figure className="membrane">
      <Plot label="Profile along the flow" x={x} series={series} xLabel="Height" height={240} />
      {Boolean(options.ellipsoid) && (
        <figcaption>
          <svg viewBox="-36 -36 72 72" role="img" aria-label="The diffusion ellipsoid">
            <ellipse rx={RADIUS / stretch} ry={RADIUS} />
            <circle r={RADIUS / stretch} />
          </svg>
          <span>
            Diffusion along the flow is <b>{formatNumber(stretch, 3)}</b> times that across it.
          </span>
        </figcaption>
      )}
    </figure>
  );
}
