import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import type { MeshSpec } from '../../../scene/types.ts';
import { showMesh } from '../../state/view.ts';
import { editScene, hasPlaneMesh, useDerived, useResults, useScene } from '../../api.ts';
import { Button, Facts, Slider } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { useUnits } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { GridControls } from './grid-controls.tsx';

const MOST_REFINEMENTS = 4;

function change(changes: Partial<MeshSpec>): void {
  editScene(({ mesh }) => ({ mesh: { ...mesh, ...changes } as MeshSpec }));
}

function startRefining(): void {
  showMesh.set(true);
  takeTool('refine');
}

export default function MeshSection(): ReactNode {
  const mesh = useScene((scene) => scene.mesh);
  const cells = useResults(({ model }) => model?.mesh.cellCount ?? 0);
  const plane = useDerived(hasPlaneMesh);
  const unit = useUnits().labels.length;
  const spots = mesh.refineNear?.length;
  return (
    <>
      {'grid' in mesh && <GridControls mesh={mesh} />}
      {'outline' in mesh && (
        <ExpressionField
          label="Cell size"
          unit={unit}
          value={mesh.cellSize}
          onChange={(cellSize) => change({ cellSize })}
        />
      )}
      <Slider
        label="Refine all"
        deferred
        min={0}
        max={MOST_REFINEMENTS}
        step={1}
        value={mesh.refine ?? 0}
        format={(rounds) => `${2 ** rounds}×`}
        onChange={(refine) => change({ refine })}
      />
      {plane && (
        <Button icon={ScanSearch} onClick={startRefining}>
          Refine where I click{spots ? ` (${spots})` : ''}
        </Button>
      )}
      <Facts rows={[['Cells', formatCount(cells)]]} />
    </>
  );
}
