import { Flag, FolderOpen, Plus, Square, X } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import { type OptionValues, relevantOptions } from '../../../core/options.ts';
import { attempt, type QueryState, useQuery } from '../../api.ts';
import { Button, Callout, IconButton, NumberField, Select } from '../../kit/index.tsx';
import { pickFiles } from '../files/picker.ts';
import { OptionField } from '../solver/method.tsx';
import { Swatch } from './plots.tsx';
import { chooseSource, raceOnFiles, raceWorker, startRace, useRace } from './store.ts';
import type { Survey } from './worker.ts';

const FILE = 'file';
const { systems: listSystems } = raceWorker;

export function RaceForm({
  survey: { value, error, stale },
}: {
  survey: QueryState<Survey>;
}): ReactNode {
  const { source, file, tolerance, maxIterations, solvers: own } = useRace();
  const running = useRace(({ heat }) => heat?.status === 'running');
  const systems = useQuery(listSystems, 'problem').value ?? [];
  const solvers = own ?? value?.suggested ?? [];
  return (
    <div className="stack race-form">
      <Select
        label="System"
        value={'system' in source ? source.system : FILE}
        choices={[
          ...systems.map((system) => ({ ...system, group: 'Of the scene' })),
          ...(file ? [{ id: FILE, label: file, group: 'From a file' }] : []),
        ]}
        onChange={(system) => chooseSource(system === FILE && file ? { file } : { system })}
      />
      <Button
        icon={FolderOpen}
        onClick={() => pickFiles((files) => void attempt(() => raceOnFiles(files)))}
      >
        Open a Matrix Market file
      </Button>
      {error && <Callout tone="error">{sentence(error)}</Callout>}
      <NumberField
        label="Tolerance"
        positive
        max={0.5}
        value={tolerance}
        onChange={(changed) => useRace.setState({ tolerance: changed })}
      />
      <NumberField
        label="Iteration limit"
        integer
        min={1}
        value={maxIterations}
        onChange={(changed) => useRace.setState({ maxIterations: changed })}
      />
      <Button
        variant="primary"
        icon={running ? Square : Flag}
        disabled={!running && (!value || stale || solvers.length === 0)}
        onClick={() => void (running ? raceWorker.cancel() : value && startRace(value, solvers))}
      >
        {running ? 'Cancel' : 'Start the race'}
      </Button>
      <h3>Solvers</h3>
      <ul className="race-line-up" aria-label="Solvers">
        {solvers.map((solver, index) => (
          <li key={solver}>
            <Swatch index={index} />
            <span>{solver}</span>
            <IconButton
              icon={X}
              label={`Remove ${solver}`}
              onClick={() => useRace.setState({ solvers: solvers.toSpliced(index, 1) })}
            />
          </li>
        ))}
      </ul>
      {value && <NewSolver survey={value} solvers={solvers} />}
    </div>
  );
}

function NewSolver({ survey, solvers }: { survey: Survey; solvers: readonly string[] }): ReactNode {
  const source = useRace((state) => state.source);
  const [options, setOptions] = useState<OptionValues>({ preconditioner: 'sgs' });
  const vet = useCallback(() => raceWorker.vet(source, options), [source, options]);
  const { value, stale } = useQuery(vet, 'problem');
  const full = solvers.length >= survey.maxLanes;
  const listed = value !== undefined && solvers.includes(value.name);
  return (
    <>
      <h3>Another solver</h3>
      {relevantOptions(survey.schema, options)
        .filter(([name]) => name !== 'singular' || survey.singular)
        .map(([name, spec]) => (
          <div key={name} title={spec.description}>
            <OptionField
              spec={spec}
              value={options[name] ?? spec.default}
              onChange={(changed) => setOptions({ ...options, [name]: changed })}
            />
          </div>
        ))}
      {value?.reason && <Callout tone="warning">{sentence(value.reason)}</Callout>}
      <Button
        icon={Plus}
        disabled={!value || stale || value.reason !== undefined || listed || full}
        onClick={() => value && useRace.setState({ solvers: [...solvers, value.name] })}
      >
        {listed ? 'In the race' : full ? `At most ${survey.maxLanes} can race` : 'Add to the race'}
      </Button>
    </>
  );
}

function sentence(clause: string): string {
  return clause.charAt(0).toUpperCase() + clause.slice(1);
}
