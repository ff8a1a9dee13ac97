import { Download, Pause, Play, Route, Ruler } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Streamline } from '../../../analysis/types.ts';
import { formatNumber } from '../../../core/format.ts';
import { attempt, chooseTool, hasPlaneMesh } from '../../api.ts';
import {
  Button,
  Callout,
  Facts,
  Hint,
  Segmented,
  Select,
  Slider,
  Switch,
} from '../../kit/index.tsx';
import { useApplicable } from '../../plugin/registry.ts';
import { useFlowNet, useStreamlines, useSwarm } from './answers.ts';
import { useTraceDirection } from './gestures.ts';
import { markInterval, measure, medianDuration } from './measures.ts';
import { usePaused, usePlayback } from './particles.ts';
import { saveStreamlines } from './save.ts';
import * as settings from './settings.ts';

export function StreamlineOptions(): ReactNode {
  const { value: lines, error } = useStreamlines();
  const timed = settings.showTimeMarks.use();
  return (
    <>
      <Slider
        label="Lines"
        min={2}
        max={settings.MAX_STREAMLINES}
        step={2}
        value={settings.streamlineCount.use()}
        onChange={settings.streamlineCount.set}
      />
      <Select
        label="Traced from"
        value={settings.streamlineDirection.use()}
        choices={[
          { id: 'forward', label: 'The inflow' },
          { id: 'backward', label: 'The outflow' },
        ]}
        onChange={settings.streamlineDirection.set}
      />
      {hasPlaneMesh() && (
        <Switch label="Time marks" checked={timed} onChange={settings.showTimeMarks.set} />
      )}
      {error && <Callout tone="error">{error}</Callout>}
      {lines?.length === 0 && <Hint>Nothing flows, so there are no streamlines.</Hint>}
      {lines?.[0] && <LineFacts lines={lines} timed={timed && hasPlaneMesh()} />}
    </>
  );
}

function LineFacts({ lines, timed }: { lines: readonly Streamline[]; timed: boolean }): ReactNode {
  const stuck = lines.filter(({ ending }) => ending === 'stagnation' || ending === 'loop').length;
  const rows: [string, string][] = [
    ['Each line carries', measure(lines[0].flow, 'rate')],
    ['Median travel time', measure(medianDuration(lines), 'time')],
  ];
  if (timed) rows.push(['Between marks', measure(markInterval(lines), 'time')]);
  if (stuck > 0) rows.push(['Lines that stall', `${stuck}`]);
  return (
    <>
      <Facts rows={rows} />
      <Button
        icon={Download}
        onClick={() => attempt(() => saveStreamlines('streamlines.csv', lines))}
      >
        Streamlines as CSV
      </Button>
    </>
  );
}

export function ParticleOptions(): ReactNode {
  const swarm = useSwarm().value;
  const speed = settings.particleSpeed.use();
  const paused = usePaused();
  const backend = usePlayback((state) => state.backend);
  return (
    <>
      <Slider
        label="Speed"
        log
        min={0.1}
        max={10}
        value={speed}
        format={(value) => `${formatNumber(value, 2)}×`}
        onChange={settings.particleSpeed.set}
      />
      {swarm?.ages.length === 0 && <Hint>Nothing flows, so there are no particles.</Hint>}
      {swarm && swarm.ages.length > 0 && backend && (
        <Facts
          rows={[
            ['One second shows', measure(speed * swarm.timeScale, 'time', 3)],
            ['Moved on', backend === 'webgpu' ? 'WebGPU' : 'the CPU'],
          ]}
        />
      )}
      <Button
        icon={paused ? Play : Pause}
        onClick={() => usePlayback.setState({ paused: !paused })}
      >
        {paused ? 'Play' : 'Pause'}
      </Button>
    </>
  );
}

export function FlowNetOptions(): ReactNode {
  const net = useFlowNet().value;
  return (
    <>
      <Slider
        label="Drops"
        min={2}
        max={settings.MAX_DROPS}
        step={1}
        value={settings.flowNetDrops.use()}
        onChange={settings.flowNetDrops.set}
      />
      {typeof net === 'string' && <Callout>There is no flow net, since {net}.</Callout>}
      {typeof net === 'object' && (
        <>
          <Facts
            rows={[
              ['Flow tubes', formatNumber(net.tubes, 3)],
              ['Each tube carries', measure(net.tubeFlow, 'rate')],
              ['Each drop', measure(net.drop, 'pressure')],
            ]}
          />
          <Hint>
            {net.square
              ? 'The net makes squares in the prevailing rock.'
              : 'The net is not made of squares here.'}
            {net.cuts.length > 0 && ' Flow lines may jump at the pink cuts, which lead to wells.'}
          </Hint>
        </>
      )}
    </>
  );
}

export function TraceOptions(): ReactNode {
  return (
    <Segmented
      label="Direction"
      value={useTraceDirection((state) => state.direction)}
      choices={[
        { id: 'backward', label: 'Backward' },
        { id: 'both', label: 'Both ways' },
        { id: 'forward', label: 'Forward' },
      ]}
      onChange={(direction) => useTraceDirection.setState({ direction })}
    />
  );
}

export function ToolButtons(): ReactNode {
  const hasSections = useApplicable('tools').some(({ id }) => id === 'section');
  return (
    <div className="inline">
      <Button icon={Route} onClick={() => chooseTool('trace')}>
        Trace a point
      </Button>
      {hasSections && (
        <Button icon={Ruler} onClick={() => chooseTool('section')}>
          Draw a section
        </Button>
      )}
    </div>
  );
}
