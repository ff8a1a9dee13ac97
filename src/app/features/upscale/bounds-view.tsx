import type { ReactNode } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { majorAngle, principalAxes } from '../../../methods/upscaling/tensors.ts';
import type { UpscaleSettings } from '../../../scene/upscale/types.ts';
import { Callout, Hint, ProgressBar } from '../../kit/index.tsx';
import { axisLabel } from '../flow/measures.ts';
import { percent, useTensors } from './choices.ts';
import { Ellipsoids } from './ellipsoids.tsx';
import './upscale.css';

const RANKS: Readonly<Record<number, readonly string[]>> = {
  2: ['Largest', 'Smallest'],
  3: ['Largest', 'Middle', 'Smallest'],
};
/** An entry this small against its diagonal is zero but for the solver's tolerance. */
const NOISE = 1e-9;

/** The bounds of the open scene as one periodic cell, kept up to date. `entries` adds the matrix. */
export function BoundsView({
  settings,
  entries,
}: {
  settings: UpscaleSettings;
  entries?: boolean;
}): ReactNode {
  const { value, error, stale } = useTensors(entries ? 'section' : 'figure', settings);
  if (error) return <Callout tone="warning">{error}</Callout>;
  if (!value) return <ProgressBar label="Solving the cell problems" />;
  const { axes, gap = 0, notices, iterations, gpuIterations } = value;
  const [{ tensor, lower = tensor, upper = tensor }] = value.blocks;
  const both = [lower, upper].map((k) =>
    k.map((row, i) =>
      row.map((entry, j) => (entry ** 2 < NOISE ** 2 * k[i][i] * k[j][j] ? 0 : entry)),
    ),
  );
  const principal = both.map((k) => principalAxes(k).values);
  const rows: (readonly [string, number[]])[] = [
    ...RANKS[axes.length].map(
      (rank, k) => [rank, principal.map((values) => values[k])] as [string, number[]],
    ),
    ...(entries ? axes : []).flatMap((row, i) =>
      axes
        .slice(i)
        .map((column, k): [string, number[]] => [
          `K${row}${column}`,
          both.map((each) => each[i][i + k]),
        ]),
    ),
  ];
  return (
    <div className="bounds" aria-busy={stale}>
      <Ellipsoids bounds={{ lower, upper }} axes={axes} />
      <table className="table" aria-label="Bounds">
        <thead>
          <tr>
            <th scope="col">{axisLabel('K', 'permeability')}</th>
            <th scope="col" className="lower">
              Mixed
            </th>
            <th scope="col" className="upper">
              Nodal
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, values]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {values.map((each, k) => (
                <td key={k}>
                  <data value={each}>{formatNumber(each)}</data>
                </td>
              ))}
            </tr>
          ))}
          <tr>
            <th scope="row">
              Angle in {axes[0]}-{axes.at(-1)}
            </th>
            {both.map((each, k) => (
              <td key={k}>{majorAngle(each).toFixed(1)}°</td>
            ))}
          </tr>
          <tr>
            <th scope="row">Gap</th>
            <td colSpan={2}>{percent(gap)}</td>
          </tr>
        </tbody>
      </table>
      {notices.map((notice) => (
        <Hint key={notice}>{notice}</Hint>
      ))}
      {gpuIterations > 0 && (
        <Hint>
          {gpuIterations} of {iterations} iterations ran on WebGPU.
        </Hint>
      )}
    </div>
  );
}
