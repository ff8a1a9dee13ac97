import { Crosshair } from 'lucide-react';
import { type ReactNode, useCallback, useMemo } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { chooseTool, hasPlaneMesh, useDerived, useQuery, useResults } from '../../api.ts';
import { Button, Hint, Plot } from '../../kit/index.tsx';
import { VectorField } from '../model/controls.tsx';
import { useUnits } from '../model/measures.ts';
import { useWatchedPoint, worker } from './queries.ts';
import { watchedPoint } from './settings.ts';

/** The pressure at the watched point through the whole run, with a ring on the frame on show. */
export function History(): ReactNode {
  const point = useWatchedPoint();
  const plane = useDerived(hasPlaneMesh);
  const index = useResults(({ frame }) => frame?.index ?? 0);
  const { value } = useQuery(useCallback(() => worker.history(point), [point]));
  const { pressureName, labels } = useUnits();
  const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);
  const series = useMemo(() => {
    const values = value?.pressures ?? [];
    const now = values.map((pressure, k) => (k === index ? pressure : null));
    return [
      { label: pressureName, values },
      { label: 'On show', values: now, style: 'rings' as const },
    ];
  }, [value, index, pressureName]);
  const now = value?.pressures[index];
  return (
    <div className="time-history">
      <div className="stack">
        <VectorField label="Point" hideLabel digits={4} value={point} onChange={watchedPoint.set} />
        {plane && (
          <Button icon={Crosshair} onClick={() => chooseTool('watch')}>
            Pick by clicking
          </Button>
        )}
        {value === null && <Hint>This point is outside the domain.</Hint>}
        {now !== undefined && (
          <data value={now} data-testid="Watched pressure">
            {pressureName} in its cell: <b>{formatNumber(now)}</b> {labels.pressure}
          </data>
        )}
      </div>
      <Plot
        label={`${pressureName} against time`}
        x={value?.times ?? []}
        series={series}
        xLabel={withUnit('Time', labels.time)}
        yLabel={withUnit(pressureName, labels.pressure)}
        height={140}
        hideLegend
      />
    </div>
  );
}
