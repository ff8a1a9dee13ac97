import { X } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { create, useStore } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format.ts';
import { type Manufactured, manufacture } from '../../../scene/convergence/manufacture.ts';
import { coarsened } from '../../../scene/convergence/meshes.ts';
import type { Errors } from '../../../scene/convergence/orders.ts';
import { type Model, useResults } from '../../api.ts';
import {
  Button,
  Callout,
  NumberField,
  Segmented,
  Select,
  Switch,
  TextField,
} from '../../kit/index.tsx';
import { useCatalogue } from '../solver/catalogue.ts';
import { NORMS, Rates } from './rates.tsx';
import { createStudy } from './study.ts';

export const MOST_LEVELS = 7;
/** By default a study starts on about so few cells, and ends on no more than so many. */
const FIRST_CELLS = 150;
const LAST_CELLS = 80_000;

interface Form {
  readonly exact?: string;
  readonly standIn: string;
  readonly methods: readonly string[];
  readonly levels?: number;
  readonly coarsen: boolean;
  readonly norm: keyof Errors;
}

const useForm = create<Form>(() => ({
  standIn: '1',
  methods: ['hybrid'],
  coarsen: true,
  norm: 'velocity',
}));
const panelStudy = createStudy();

/** A smooth pressure with half a wave or so across the domain. */
function defaultExact({ mesh: { axes, bounds } }: Model): string {
  return axes
    .map((axis, k) => {
      const length = Number((bounds.max[axis] - bounds.min[axis]).toPrecision(2));
      return `${k === 0 ? 'sin' : 'cos'}(${k + 2}*${'xyz'[axis]}${length === 1 ? '' : `/${length}`})`;
    })
    .join('*');
}

function defaultLevels(cells: number, dimension: number): number {
  return Math.max(2, Math.min(4, 1 + Math.floor(Math.log2(LAST_CELLS / cells) / dimension)));
}

function tryManufacture(...given: Parameters<typeof manufacture>): {
  made?: Manufactured;
  fault?: string;
} {
  try {
    return { made: manufacture(...given) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

export function ConvergencePanel({ model }: { model: Model }): ReactNode {
  const { scene, mesh } = model;
  const form = useForm();
  const { running, subject, start, stop } = useStore(panelStudy);
  const { exact = defaultExact(model), standIn, methods, coarsen, norm } = form;
  const coarse = useMemo(() => coarsened(scene.mesh, mesh.cellCount, FIRST_CELLS), [scene, mesh]);
  const first = (coarsen && coarse) || { mesh: scene.mesh, cells: mesh.cellCount };
  const { levels = defaultLevels(first.cells, mesh.dimension) } = form;
  const { made, fault } = useMemo(
    () => tryManufacture({ ...scene, mesh: first.mesh }, mesh, exact, standIn),
    [scene, first.mesh, mesh, exact, standIn],
  );
  const plan = { methods, levels };
  const outdated = subject && JSON.stringify(subject) !== JSON.stringify({ made, plan });
  const set = useForm.setState;
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (subject && !running) results.current?.scrollIntoView({ block: 'nearest' });
  }, [subject, running]);

  return (
    <>
      <TextField label="Exact pressure" value={exact} onChange={(text) => set({ exact: text })} />
      {(made?.needsPermeability || fault?.startsWith('K:')) && (
        <TextField label="K" value={standIn} onChange={(text) => set({ standIn: text })} />
      )}
      {fault && <Callout tone="error">{fault}</Callout>}
      {made && made.notices.length > 0 && <p className="soft">{made.notices.join(' ')}</p>}
      <MethodChoice methods={methods} onChange={(chosen) => set({ methods: chosen })} />
      <NumberField
        label="Meshes"
        value={levels}
        min={2}
        max={MOST_LEVELS}
        integer
        unit={`${formatCount(first.cells)} to ${formatCount(first.cells * 2 ** (mesh.dimension * (levels - 1)))} cells`}
        onChange={(count) => set({ levels: count })}
      />
      {coarse && (
        <Switch
          label="Start from a coarser grid than the scene's"
          checked={coarsen}
          onChange={(on) => set({ coarsen: on })}
        />
      )}
      <div className="inline run-row">
        <Button
          variant={running ? 'plain' : 'primary'}
          disabled={!running && (!made || methods.length === 0)}
          onClick={() => (running ? stop() : made && void start(made, plan))}
        >
          {running ? 'Stop' : 'Run'}
        </Button>
        {subject && (
          <Segmented
            label="Error to plot"
            value={norm}
            choices={NORMS}
            onChange={(id) => set({ norm: id })}
          />
        )}
      </div>
      {outdated && <p className="soft">These results are of earlier settings.</p>}
      <div ref={results}>
        <Rates study={panelStudy} norm={norm} />
      </div>

      {made && <Derivation made={made} />}
    </>
  );
}

function MethodChoice({
  methods,
  onChange,
}: {
  methods: readonly string[];
  onChange(methods: string[]): void;
}): ReactNode {
  const known =
    useCatalogue()?.methods.filter(({ id, group }) => id !== 'auto' && group !== 'Transient') ?? [];
  return (
    <>
      <Select
        label="Methods"
        value=""
        choices={[
          { id: '', label: 'Add a method…' },
          ...known.filter(({ id }) => !methods.includes(id)),
        ]}
        onChange={(id) => id && onChange([...methods, id])}
      />
      <div className="inline chosen-methods">
        {methods.map((method) => {
          const label = known.find(({ id }) => id === method)?.label ?? method;
          return (
            <Button
              key={method}
              icon={X}
              aria-label={`Remove ${label}`}
              onClick={() => onChange(methods.filter((other) => other !== method))}
            >
              {label}
            </Button>
          );
        })}
      </div>
    </>
  );
}

function Derivation({ made: { velocity, source } }: { made: Manufactured }): ReactNode {
  return (
    <dl className="derivation" tabIndex={0} aria-label="Derived data">
      <dt>Velocity, −K grad p</dt>
      <dd>({velocity.join(', ')})</dd>
      <dt>Source, div u</dt>
      <dd data-testid="source">{source}</dd>
    </dl>
  );
}

interface FigureSettings {
  exact?: string;
  methods: readonly string[];
  levels?: number;
  norm: keyof Errors;
}

/** Runs by itself, on the scene's own mesh, whenever the scene changes. */
export function ConvergenceFigure({ exact, methods, levels, norm }: FigureSettings): ReactNode {
  const model = useResults((results) => results.model);
  const [study] = useState(createStudy);
  const { made, fault } = model
    ? tryManufacture(model.scene, model.mesh, exact ?? defaultExact(model))
    : {};
  const count = levels ?? (model && defaultLevels(model.mesh.cellCount, model.mesh.dimension));
  // As text, so that an edit which leaves the study alone does not start it again.
  const task = JSON.stringify(made ? [made, { methods, levels: count }] : null);

  useEffect(() => {
    const { start, stop } = study.getState();
    const given: Parameters<typeof start> | null = JSON.parse(task);
    if (given) void start(...given);
    return stop;
  }, [study, task]);

  if (fault) return <Callout tone="error">{fault}</Callout>;
  return (
    <>
      <Rates study={study} norm={norm} />
      {made?.needsPermeability && <Callout>{made.notices[0]}</Callout>}
    </>
  );
}
