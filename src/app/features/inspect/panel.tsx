import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { SteppedPreconditioner } from '../../../methods/inspection/iterates.ts';
import type { SystemKind } from '../../../methods/inspection/systems.ts';
import { cellsAround, cornersOf, screenBox } from '../../../view/element-marks.ts';
import { activeTool, chooseTool, type Model, useDerived, useResults, useStage } from '../../api.ts';
import { Button, Segmented, Switch } from '../../kit/index.tsx';
import { moveCamera } from '../../stage/projection.ts';
import { pixelOf } from '../flow/space.ts';
import { ConvergencePanel } from './convergence.tsx';
import { Counts } from './counts.tsx';
import { Element } from './element.tsx';
import { useMark } from './hooks.ts';
import './inspect.css';
import { Iterates, PRECONDITIONERS } from './iterates.tsx';
import { faceWord, SYSTEMS } from './names.ts';
import { Sparsity } from './sparsity.tsx';
import { Spectrum } from './spectrum.tsx';
import { mark, useInspection } from './state.ts';

const VIEWS = [
  { id: 'element', label: 'Element' },
  { id: 'matrix', label: 'Matrix' },
  { id: 'iterates', label: 'CG' },
  { id: 'spectrum', label: 'Spectrum' },
  { id: 'counts', label: 'Counts' },
  { id: 'rates', label: 'Rates' },
] as const;
/** In pixels: how large zooming in makes the picked part. */
const CLOSE_UP = 240;

interface Choices {
  readonly view: (typeof VIEWS)[number]['id'];
  readonly system: SystemKind;
  readonly scaled: boolean;
  readonly preconditioner: SteppedPreconditioner;
}

const useChoices = create<Choices>(() => ({
  view: 'element',
  system: 'saddle',
  scaled: false,
  preconditioner: 'jacobi',
}));
const choose = useChoices.setState;

// A pick is answered by a view that shows it.
useInspection.subscribe(({ picked }, before) => {
  if (picked && picked !== before.picked && useChoices.getState().view !== 'matrix')
    choose({ view: 'element' });
});

function showView(view: Choices['view']): void {
  choose({ view });
  if (view !== 'element' && view !== 'matrix') mark({ picked: undefined });
}

export default function InspectPanel(): ReactNode {
  const { view, system, scaled, preconditioner } = useChoices();
  const model = useResults((results) => results.model);
  if (!model) return null;
  const word = faceWord(model.mesh);
  const meanings = {
    saddle: `A flux for each ${word}, then a pressure for each cell.`,
    hybrid: `A pressure for each ${word}: the sum of the cells' condensed matrices.`,
    schur: `B M⁻¹Bᵀ, with a pressure for each cell. It couples distant cells, and is no sum over cells.`,
  };
  return (
    <div className="inspect stack">
      <Segmented label="What to inspect" value={view} choices={VIEWS} onChange={showView} />
      {(view === 'matrix' || view === 'spectrum') && (
        <Segmented
          label="System"
          value={system}
          choices={SYSTEMS}
          onChange={(id) => choose({ system: id })}
        />
      )}
      {view === 'element' && <Element />}
      {view === 'matrix' && <Sparsity system={system} assembledAtFirst={Infinity} />}
      {view === 'matrix' && <p className="explanation">{meanings[system]}</p>}
      {(view === 'element' || view === 'matrix') && <Actions model={model} />}
      {view === 'iterates' && (
        <>
          <Segmented
            label="Preconditioner"
            value={preconditioner}
            choices={PRECONDITIONERS}
            onChange={(id) => choose({ preconditioner: id })}
          />
          <Iterates preconditioner={preconditioner} firstStep={0} />
          <p className="explanation">
            Conjugate gradients on the hybridised system. Until it converges, the two cells of each{' '}
            {word} disagree about its flux: that is the residual, and it shows as a mass defect.
          </p>
        </>
      )}
      {view === 'spectrum' && (
        <>
          <Switch
            label={system === 'schur' ? 'Divide by the cell volumes' : 'Scale by the diagonal'}
            checked={scaled}
            onChange={(on) => choose({ scaled: on })}
          />
          <Spectrum system={system} scaled={scaled} />
        </>
      )}
      {view === 'counts' && <Counts />}
      {view === 'rates' ? <ConvergencePanel model={model} /> : <Scope model={model} />}
    </div>
  );
}

function Actions({ model: { mesh } }: { model: Model }): ReactNode {
  const picking = useDerived(() => activeTool()?.id === 'inspect');
  const picked = useMark('picked');

  function zoomIn(): void {
    const { projection } = useStage.getState();
    if (!projection || !picked) return;
    const corners = cellsAround(mesh, picked).flatMap((cell) => cornersOf(mesh, cell));
    const { centre, width, height } = screenBox(
      corners.map((corner) => pixelOf(corner, projection)),
    );
    moveCamera(centre, projection.focus, CLOSE_UP / Math.max(width, height));
  }

  return (
    <div className="inline">
      {!picking && <Button onClick={() => chooseTool('inspect')}>Pick on the mesh</Button>}
      {picked && (
        <Button onClick={zoomIn}>
          Zoom to this {picked.kind === 'cell' ? 'cell' : faceWord(mesh)}
        </Button>
      )}
    </div>
  );
}

/** Says so when the scene is solved by something other than what is on show. */
function Scope({ model: { scene } }: { model: Model }): ReactNode {
  const method = scene.solver?.method ?? 'auto';
  const same = [
    'auto',
    'hybrid',
    'stream-function',
    'null-space',
    'saddle-point',
    'pressure-schur',
  ];
  if (same.includes(method) && !scene.time) return null;
  return (
    <p className="soft">
      The matrices and counts here are those of steady RT0, whatever solves the scene.
    </p>
  );
}
