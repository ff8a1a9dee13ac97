import { ArrowUpRight, CircleCheck, CircleX, Play, Square } from 'lucide-react';
import { type ReactNode, use, useEffect, useState } from 'react';
import { navigate, openScene, useWorkspace } from '../../api.ts';
import { Button, Callout, Hint, ProgressBar, Switch } from '../../kit/index.tsx';
import { StudyPlots } from './plots.tsx';
import { RowTable } from './rows.tsx';
import { cancelRuns, isBusy, type Run, startRun, studyOutlines, useRuns } from './runs.ts';
import type { Outline } from './study-worker.ts';
import './reproduce.css';

export default function ReproducePage(): ReactNode {
  const studies = use(studyOutlines());
  const runs = useRuns();
  const [full, setFull] = useState(false);
  const id = useWorkspace(({ route }) => route.split('/').at(1));
  const chosen = id ? studies.find((study) => study.id === id) : studies[0];
  // Choosing a study is asking for it.
  useEffect(() => {
    if (id && chosen && !useRuns.getState()[id]) void startRun(id, full);
  }, [id, chosen, full]);
  return (
    <div className="reproduce">
      <div className="reproduce-bar inline">
        <p>
          Published experiments, run again on this machine, with each number beside the paper’s.
        </p>
        <Switch label="Long cases too" checked={full} onChange={setFull} />
        {Object.values(runs).some(isBusy) ? (
          <Button icon={Square} onClick={cancelRuns}>
            Cancel
          </Button>
        ) : (
          <Button icon={Play} onClick={() => studies.forEach((one) => startRun(one.id, full))}>
            Run all
          </Button>
        )}
      </div>
      <ul className="study-list" aria-label="Studies">
        {studies.map((study, k) => (
          <li key={study.id}>
            {study.topic !== studies[k - 1]?.topic && <h3>{study.topic}</h3>}
            <a
              href={`#/reproduce/${study.id}`}
              aria-current={study === chosen || undefined}
              ref={study === chosen ? reveal : undefined}
            >
              <span>{study.title}</span>
              <Outcome run={runs[study.id]} />
            </a>
          </li>
        ))}
      </ul>
      {chosen ? (
        <StudyView key={chosen.id} study={chosen} run={runs[chosen.id]} full={full} />
      ) : (
        <Callout tone="error">There is no study “{id}”. Choose one from the list.</Callout>
      )}
    </div>
  );
}

function reveal(link: HTMLElement | null): void {
  link?.scrollIntoView({ block: 'nearest' });
}

function Outcome({ run }: { run?: Run }): ReactNode {
  if (!run) return null;
  if (run.status !== 'ended') {
    const text = {
      waiting: 'Waiting',
      running: 'Running…',
      cancelled: 'Cancelled',
      failed: 'Failed',
    };
    return <span className="outcome">{text[run.status]}</span>;
  }
  const judged = run.rows.filter(({ tolerance, ok }) => tolerance !== null || !ok);
  const met = judged.filter(({ ok }) => ok).length;
  const Glyph = met === judged.length ? CircleCheck : CircleX;
  return (
    <span className="outcome" data-ok={met === judged.length}>
      <Glyph size={14} aria-hidden />
      {met} of {judged.length} checks met
    </span>
  );
}

function open(scene: unknown): void {
  navigate('');
  void openScene(scene);
}

function StudyView(props: { study: Outline; run?: Run; full: boolean }): ReactNode {
  const { study, run, full } = props;
  const { scene } = study;
  return (
    <section className="study stack" aria-label="Study" data-status={run?.status}>
      <h3>{study.title}</h3>
      <cite>{study.citation}</cite>
      <div className="inline">
        <Button
          variant={run ? 'plain' : 'primary'}
          icon={Play}
          disabled={isBusy(run)}
          onClick={() => startRun(study.id, full)}
        >
          {run ? 'Run again' : 'Run'}
        </Button>
        {scene && (
          <Button icon={ArrowUpRight} onClick={() => open(scene)}>
            Open this scene
          </Button>
        )}
        <span role="status">
          <Outcome run={run} />
        </span>
        {isBusy(run) && <ProgressBar label="Running the study" />}
      </div>
      {scene?.description && <Hint>The scene: {scene.description}</Hint>}
      {run?.fault && <Callout tone="error">{run.fault}</Callout>}
      {run && <StudyPlots plots={study.plots ?? []} rows={run.rows} />}
      {run && run.rows.length > 0 && <RowTable rows={run.rows} />}
    </section>
  );
}
