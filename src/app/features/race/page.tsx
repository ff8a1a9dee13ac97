import { Download } from 'lucide-react';
import { type ReactNode, useCallback, useEffect } from 'react';
import { describeTrack, LANE_HEADINGS, laneCells } from '../../../methods/race/table.ts';
import { useQuery } from '../../api.ts';
import { Button, Callout, Hint, Segmented } from '../../kit/index.tsx';
import '../../maps/maps.css';
import { download, sceneFileName } from '../files/download.ts';
import { RaceForm } from './form.tsx';
import { Curves, curvesOf, type Measure, sharedRange, Swatch } from './plots.tsx';
import { type Heat, raceWorker, useRace } from './store.ts';

const VERDICTS = { running: 'Running', done: 'Done', cancelled: 'Cancelled', failed: 'Failed' };
const MEASURES: readonly (readonly [Measure, string])[] = [
  ['residual', 'Residual'],
  ['error', 'True error'],
  ['estimate', 'Error estimate'],
];

export default function RacePage(): ReactNode {
  const source = useRace((state) => state.source);
  const heat = useRace((state) => state.heat);
  const survey = useQuery(
    useCallback(() => raceWorker.survey(source), [source]),
    'problem',
  );
  useEffect(
    () => () => {
      void raceWorker.leave();
    },
    [],
  );
  return (
    <div className="map-page race">
      <RaceForm survey={survey} />
      {heat ? (
        <Results heat={heat} />
      ) : (
        <div className="race-empty">
          <p>
            Every solver starts from zero on the same linear system. Its residual, its true error
            and its own estimate of that error appear here as it runs.
          </p>
          {survey.value && !survey.stale && <p>{describeTrack(survey.value)}</p>}
        </div>
      )}
    </div>
  );
}

function Results({ heat }: { heat: Heat }): ReactNode {
  const { status, facts, lanes, fault } = heat;
  const against = useRace((state) => state.against);
  const yRange = sharedRange(lanes, heat.tolerance);
  const isKnown = (measure: Measure): boolean =>
    lanes.some(({ history }) => history.some((sample) => sample[measure] !== null));
  const measures = MEASURES.filter(([measure]) => measure === 'residual' || isKnown(measure));
  const inEnergy = lanes.some(({ errorNorm }) => errorNorm === 'energy');
  return (
    <div className="stack race-results">
      <div className="inline race-status">
        <p>
          <strong role="status">{VERDICTS[status]}</strong> {describeTrack(facts)}
        </p>
        <Segmented
          label="Plot against"
          hideLabel
          value={against}
          choices={[
            { id: 'iteration', label: 'Iterations' },
            { id: 'seconds', label: 'Time' },
          ]}
          onChange={(changed) => useRace.setState({ against: changed })}
        />
        <Button
          icon={Download}
          disabled={status !== 'done'}
          onClick={() => download(sceneFileName('-race.json'), JSON.stringify(facts, null, 2))}
        >
          JSON
        </Button>
      </div>
      {fault && <Callout tone="error">{fault}</Callout>}
      <div className="race-plots">
        {measures.map(([measure, title]) => (
          <section key={measure}>
            <h3>{title}</h3>
            <Curves
              label={title}
              curves={curvesOf(lanes, measure)}
              against={against}
              height={300}
              yRange={yRange}
              hideLegend
            />
          </section>
        ))}
      </div>
      <LaneTable heat={heat} />
      {lanes.flatMap(({ solver, status: outcome, notices }) =>
        notices.map((text) => (
          <Callout key={solver + text} tone={outcome === 'converged' ? 'info' : 'warning'}>
            <strong>{solver}:</strong> {text}
          </Callout>
        )),
      )}
      <Hint>
        {facts.notices.join(' ')} Errors are measured against the direct solver
        {inEnergy && ', in the energy norm unless a solver stops on another'}, with the clock
        stopped. Memory is what a solver holds on the host beside the matrix; multigrid's is an
        estimate.
      </Hint>
    </div>
  );
}

function LaneTable({ heat: { status, solvers, lanes } }: { heat: Heat }): ReactNode {
  return (
    <div className="race-table" tabIndex={0}>
      <table className="table" aria-label="Results of the race">
        <thead>
          <tr>
            {LANE_HEADINGS.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {solvers.map((solver, index) => {
            const lane = lanes.at(index);
            const cells = lane ? laneCells(lane) : [solver, 'waiting'];
            if (status !== 'running' && (lane?.status ?? 'running') === 'running')
              cells[1] = 'stopped';
            return (
              <tr key={solver} data-outcome={lane?.status}>
                {LANE_HEADINGS.map((heading, k) => (
                  <td key={heading}>
                    {k === 0 && <Swatch index={index} />}
                    {cells[k]}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
