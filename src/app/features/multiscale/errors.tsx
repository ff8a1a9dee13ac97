import { Play, Square } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatCount } from '../../../core/format.ts';
import type { OptionValues } from '../../../core/options.ts';
import type { FineSolver } from '../../../scene/skeleton-errors.ts';
import type { Scene } from '../../../scene/types.ts';
import { anyReport, type FigureProps, useResults } from '../../api.ts';
import { Button, Callout, Hint, ProgressBar, Select } from '../../kit/index.tsx';
import { type Curve, Curves } from './curves.tsx';
import { EXACT, useMeasurement } from './measuring.ts';
import { routesFor } from './routes.ts';
import { hasFineScale, type Subject, useSubject, variantsIn } from './subject.ts';

/** Less the options that every route sets itself. */
function startOf({ scene, options }: Subject): Scene {
  const kept = Object.entries(options).filter(
    ([name]) => !['boxes', 'pieces', 'steps'].includes(name),
  );
  return {
    ...scene,
    view: undefined,
    solver: { ...scene.solver, options: Object.fromEntries(kept) },
  };
}

function ErrorPlot(props: {
  subject: Subject;
  fine: FineSolver;
  firstBoxes?: number;
  variants?: Record<string, OptionValues>;
}): ReactNode {
  const { subject, fine, firstBoxes, variants } = props;
  const { mesh, method, options, macroCount } = subject;
  const sizes = { cellsPerMacro: mesh.cellCount / macroCount, dimension: mesh.dimension };
  const routes = routesFor(method.options, options, sizes, { firstBoxes, variants });
  const [stopped, setStopped] = useState(false);
  const measurement = { scene: startOf(subject), fine, routes };
  const { points, value: study, fault } = useMeasurement(measurement, stopped);
  const unknowns = useResults((results) => anyReport(results)?.unknowns);

  const shown = points.filter(({ error }) => error > EXACT);
  const pairsOf = (list: typeof shown): Curve['points'] =>
    list.map((point) => [point.unknowns, point.error]);
  const own = shown.filter((point) => point.unknowns === unknowns).slice(0, 1);
  const curves: Curve[] = [
    ...routes.map(({ label }) => ({
      label,
      points: pairsOf(shown.filter(({ route }) => route === label)),
    })),
    { label: 'Now', style: 'rings', points: pairsOf(own) },
  ];
  const exact = points.find(({ error }) => error <= EXACT);
  if (fault) return <Callout tone="warning">{fault}</Callout>;
  return (
    <>
      <Curves yLabel="Relative error" curves={curves} />
      {study ? (
        <Hint>
          Of the {study.quantity}, against a fine solve with {formatCount(study.fineUnknowns)}{' '}
          unknowns.{exact && ` With ${formatCount(exact.unknowns)} the two are the same.`}
        </Hint>
      ) : (
        <div className="inline measuring">
          {stopped ? <Hint>Stopped.</Hint> : <ProgressBar label="Refining the skeleton" />}
          <Button icon={stopped ? Play : Square} onClick={() => setStopped(!stopped)}>
            {stopped ? 'Start again' : 'Stop'}
          </Button>
        </div>
      )}
      {study?.faults.map((text) => (
        <Callout key={text}>{text}</Callout>
      ))}
    </>
  );
}

const NO_FINE_SCALE = 'Each cell of the mesh is a macro cell, so there is no finer solve on it.';

export function ErrorSection(): ReactNode {
  const subject = useSubject();
  const [against, setAgainst] = useState('');
  if (!subject) return null;
  if (!hasFineScale(subject)) return <Hint>{NO_FINE_SCALE}</Hint>;
  const { fineMethods } = subject;
  const { id } = fineMethods.find((method) => method.id === against) ?? fineMethods[0];
  return (
    <>
      <Select label="Against" value={id} choices={fineMethods} onChange={setAgainst} />
      <ErrorPlot subject={subject} fine={{ method: id }} />
      <Hint>A curve that levels off has met the error of the mesh itself, in either method.</Hint>
    </>
  );
}

/** Options: `against` and `againstOptions`, the fine solve; `boxes`, to start from; `routes`, further options by name. */
export function ErrorFigure({ options }: FigureProps): ReactNode {
  const subject = useSubject();
  if (!subject) return <Hint>Waiting for a multiscale solution.</Hint>;
  if (!hasFineScale(subject)) return <Hint>{NO_FINE_SCALE}</Hint>;
  const id = typeof options.against === 'string' ? options.against : subject.fineMethods[0].id;
  return (
    <div className="stack">
      <ErrorPlot
        subject={subject}
        fine={{ method: id, options: variantsIn(options).againstOptions }}
        firstBoxes={
          typeof options.boxes === 'number' && options.boxes >= 1 ? options.boxes : undefined
        }
        variants={variantsIn(options.routes)}
      />
    </div>
  );
}
