import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import { countRuns } from '../../../scene/sweep/plan.ts';
import { useScene } from '../../api.ts';
import { Button, Callout, ProgressBar } from '../../kit/index.tsx';
import '../../maps/maps.css';
import { download, sceneFileName } from '../files/download.ts';
import { titleOf } from '../keep/records.ts';
import { type Ensemble, mapsCsv, runsCsv, useEnsemble } from './ensemble.ts';
import { countOfRuns, EnsembleForm } from './form.tsx';
import { EnsembleMaps } from './maps.tsx';
import { EnsemblePlots } from './plots.tsx';
import './ensemble.css';

const VERDICTS = { running: 'Running', done: 'Done', cancelled: 'Cancelled', failed: 'Failed' };

export default function EnsemblePage(): ReactNode {
  const { ensemble } = useEnsemble();
  return (
    <div className="map-page ensemble">
      <EnsembleForm />
      {ensemble ? (
        <div className="stack ensemble-results">
          <Status ensemble={ensemble} />
          {!ensemble.mesh?.sheets && <EnsembleMaps ensemble={ensemble} />}
          <EnsemblePlots ensemble={ensemble} />
        </div>
      ) : (
        <p className="ensemble-empty">
          Solve the open scene many times, with new random rock or over a range of a parameter. Maps
          of the mean and the variance, a histogram and the response appear here as the runs end.
        </p>
      )}
    </div>
  );
}

function Status({ ensemble }: { ensemble: Ensemble }): ReactNode {
  const { status, rows, plan, workers, work, fault, statistics } = ensemble;
  const stale = useScene((scene) => scene !== work.scene);
  const total = countRuns(plan);
  const failed = rows.filter(({ summary }) => !summary?.converged);
  const save = (ending: string, text: string): void =>
    download(sceneFileName(ending, work.scene), text);
  return (
    <>
      <div className="inline ensemble-status">
        <p>
          <strong role="status">{VERDICTS[status]}</strong> {formatCount(rows.length)} of{' '}
          {countOfRuns(total)}, on {workers} {workers === 1 ? 'worker' : 'workers'}
        </p>
        <Button
          icon={Download}
          disabled={rows.length === 0}
          onClick={() => save('-runs.csv', runsCsv(ensemble))}
        >
          Runs as CSV
        </Button>
        <Button
          icon={Download}
          disabled={!statistics?.pressure.count}
          onClick={() => save('-maps.csv', mapsCsv(ensemble))}
        >
          Maps as CSV
        </Button>
      </div>
      <ProgressBar label="Runs" fraction={rows.length / total} />
      {fault && <Callout tone="error">{fault}</Callout>}
      {stale && (
        <Callout>These runs are of “{titleOf(work.scene)}” as it was when they began.</Callout>
      )}
      {failed.length > 0 && (
        <Callout tone="warning">
          {countOfRuns(failed.length)} failed and {failed.length === 1 ? 'is' : 'are'} left out of
          the maps and plots. Run {failed[0].run.index + 1}:{' '}
          {failed[0].error ?? 'it did not converge.'}
        </Callout>
      )}
    </>
  );
}
