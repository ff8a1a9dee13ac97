import { type ReactNode, useCallback } from 'react';
import { type FigureProps, useQuery } from '../../api.ts';
import { Plot } from '../../kit/index.tsx';
import { axisLabel } from '../flow/measures.ts';
import { useUnits } from '../model/measures.ts';
import { queries } from './sets.ts';

/** The pressure along the fracture that `options.name` names, or else along the first. `options.range` fixes the scale. */
export default function Profile({ options }: FigureProps): ReactNode {
  const name = typeof options.name === 'string' ? options.name : undefined;
  const profile = useQuery(useCallback(() => queries.profile(name), [name])).value;
  const { pressureName } = useUnits();
  if (!profile) return null;
  const { range } = options;
  const isRange = Array.isArray(range) && range.length === 2 && range.every(Number.isFinite);
  return (
    <Plot
      label={`${pressureName} along the fracture`}
      x={profile.distances}
      series={[{ label: pressureName, values: profile.pressures }]}
      xLabel={axisLabel('Distance', 'length')}
      yRange={isRange ? [range[0], range[1]] : undefined}
      yLabel={axisLabel(pressureName, 'pressure')}
    />
  );
}
