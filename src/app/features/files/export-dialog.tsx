import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { anyReport, inScope, usePhysics, useResults, workerOf } from '../../api.ts';
import { Button, Callout, Dialog, Hint, ProgressBar } from '../../kit/index.tsx';
import { download, sceneFileName } from './download.ts';
import './files.css';
import type * as Worker from './worker.ts';

const GROUPS = [
  {
    title: 'Mesh and solution',
    needsSolution: true,
    formats: [
      ['.vtu', 'VTU', 'The fields and the coefficients, for ParaView'],
      ['.msh', 'Gmsh 4.1', 'The same, with named regions and boundaries'],
      ['-cells.csv', 'Cells as CSV', 'A row for each cell, for a spreadsheet'],
      ['-faces.csv', 'Faces as CSV', 'The flow through each face'],
      ['-fractures.vtu', 'Fractures as VTU', 'Pressure and flow in the fractures'],
      ['-fractures.csv', 'Fractures as CSV', 'A row for each of their cells'],
    ],
  },
  {
    title: 'Solver',
    needsSolution: false,
    formats: [
      ['.pvd', 'Iterates', 'Conjugate gradients as a ParaView time series'],
      ['.mtx', 'Matrix Market', 'The hybridised matrix and its right-hand side'],
      ['.petsc', 'PETSc binary', 'Solve it elsewhere, then drop the solution here'],
    ],
  },
];

export default function ExportDialog(): ReactNode {
  const status = useResults((results) => results.status);
  const converged = useResults((results) => anyReport(results)?.status === 'converged');
  const physics = usePhysics();
  const hasFractures = useResults(({ model }) => Boolean(model?.scene.fractures?.sets.length));
  const groups = GROUPS.filter(({ needsSolution }) => needsSolution || !physics);
  const [busy, setBusy] = useState(false);
  const [fault, setFault] = useState<string>();

  async function save(ending: string): Promise<void> {
    setBusy(true);
    setFault(undefined);
    try {
      const file = await workerOf<typeof Worker>('files').exportFile(sceneFileName(ending));
      download(file.name, file.bytes);
    } catch (error) {
      setFault(messageOf(error));
    }
    setBusy(false);
  }

  return (
    <Dialog title="Export">
      {status !== 'solved' && <Hint>The solution can be exported once a solve has ended.</Hint>}
      {status === 'solved' && !converged && (
        <Callout tone="warning">This solution has not converged.</Callout>
      )}
      {groups.map(({ title, needsSolution, formats }) => (
        <section key={title} className="export-group" aria-label={title}>
          <h3>{title}</h3>
          {formats
            .filter(([ending]) => ending !== '-faces.csv' || inScope('flux'))
            .filter(([ending]) => !ending.startsWith('-fractures') || hasFractures)
            .map(([ending, label, hint]) => (
              <Button
                key={ending}
                variant="quiet"
                icon={Download}
                disabled={needsSolution && status !== 'solved'}
                aria-disabled={busy || undefined}
                onClick={() => busy || void save(ending)}
              >
                <strong>{label}</strong>
                <span className="hint">{hint}</span>
              </Button>
            ))}
        </section>
      ))}
      {busy && <ProgressBar label="Writing" />}
      {fault && <Callout tone="error">{fault}</Callout>}
    </Dialog>
  );
}
