import { Columns2, Download, FolderOpen } from 'lucide-react';
import { type ReactNode, useCallback } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import { sceneText } from '../../../scene/bundle.ts';
import type { Scene } from '../../../scene/types.ts';
import { comparisonRows } from '../../../scene/upscale/comparison-rows.ts';
import type { FlowComparison, UpscaleSettings } from '../../../scene/upscale/types.ts';
import {
  attempt,
  hasPlaneMesh,
  navigate,
  openScene,
  useDerived,
  useQuery,
  useResults,
} from '../../api.ts';
import {
  Button,
  Callout,
  Facts,
  Hint,
  NumberField,
  ProgressBar,
  Select,
  Switch,
} from '../../kit/index.tsx';
import { useBackendOverride } from '../../solver/client.ts';
import { OPEN_SIDE, useSides } from '../compare/sides.ts';
import { download, sceneFileName } from '../files/download.ts';
import { percent, useBlockChoices, useBlockSettings, worker } from './choices.ts';
import { blockCounts, showBlockTensors } from './settings.ts';
import './upscale.css';

const WAYS = [
  { id: 'local', label: 'Each block alone' },
  { id: 'pressure-flux', label: 'Pressure-flux', group: 'Global' },
  { id: 'pressure-dissipation', label: 'Pressure-dissipation', group: 'Global' },
  { id: 'flux-dissipation', label: 'Flux-dissipation', group: 'Global' },
] as const;
const ELEMENTS = [
  { id: 'mixed', label: 'Mixed' },
  { id: 'nodal', label: 'Nodal' },
] as const;

export default function GridSection(): ReactNode {
  const settings = useBlockSettings();
  const axes = useResults(({ model }) => model?.mesh.axes) ?? [];
  const plane = useDerived(hasPlaneMesh);
  const shown = showBlockTensors.use();
  const { grid, global, elements = 'mixed' } = settings;
  return (
    <>
      {axes.map((axis, k) => (
        <NumberField
          key={axis}
          label={`Blocks along ${'xyz'[axis]}`}
          value={grid[k]}
          min={1}
          integer
          onChange={(count) => blockCounts.set(grid.with(k, count))}
        />
      ))}
      <Select
        label="Average"
        value={global ?? 'local'}
        choices={WAYS}
        onChange={(id) => useBlockChoices.setState({ global: id === 'local' ? undefined : id })}
      />
      <Select
        label="Elements"
        value={elements}
        choices={ELEMENTS}
        onChange={(id) => useBlockChoices.setState({ elements: id })}
      />
      {plane && <Switch label="Draw the blocks" checked={shown} onChange={showBlockTensors.set} />}
      <Outcome settings={settings} />
    </>
  );
}

function Outcome({ settings }: { settings: UpscaleSettings }): ReactNode {
  const backend = useBackendOverride((state) => state.backend);
  const query = useCallback(() => worker.coarse(settings, backend), [settings, backend]);
  const { value, error, stale } = useQuery(query);
  if (error) return <Callout tone="warning">{error}</Callout>;
  if (!value?.scene || !value.comparison) return <ProgressBar label="Upscaling" />;
  const { scene, comparison, gap, notices, converged } = value;
  return (
    <div className="upscaled" aria-busy={stale}>
      {!converged && <Callout tone="warning">A solve did not converge.</Callout>}
      <Flows comparison={comparison} scene={scene} />
      <Facts
        rows={[
          ['Error in the flow', percent(comparison.flowError)],
          ['Error in the pressure', percent(comparison.pressureError)],
          ...(gap === undefined ? [] : [['Widest gap of the bounds', percent(gap)] as const]),
        ]}
      />
      {notices.map((notice) => (
        <Hint key={notice}>{notice}</Hint>
      ))}
      <div className="upscaled-actions">
        <Button icon={Columns2} disabled={stale} onClick={() => compare(scene)}>
          Compare maps
        </Button>
        <Button icon={FolderOpen} disabled={stale} onClick={() => void openScene(scene)}>
          Open coarse
        </Button>
        <Button
          icon={Download}
          disabled={stale}
          onClick={() => download(sceneFileName('.json', scene), sceneText(scene))}
        >
          Save scene
        </Button>
        <Button icon={Download} disabled={stale} onClick={() => attempt(() => saveTensors(scene))}>
          Save tensors
        </Button>
      </div>
    </div>
  );
}

function Flows({ comparison, scene }: { comparison: FlowComparison; scene: Scene }): ReactNode {
  const rows = [
    ['Cells', formatCount(comparison.fine.cells), formatCount(comparison.coarse.cells)],
    ...comparisonRows(comparison, scene).map(({ name, fine, coarse }) => [
      name,
      formatNumber(fine),
      formatNumber(coarse),
    ]),
  ];
  return (
    <table className="table" aria-label="Fine and coarse flow">
      <thead>
        <tr>
          <td />
          <th scope="col">Fine</th>
          <th scope="col">Coarse</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, fine, coarse], k) => (
          <tr key={k}>
            <th scope="row">{name}</th>
            <td>{fine}</td>
            <td>{coarse}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function compare(scene: Scene): void {
  const pinned = { scene, files: new Map() };
  useSides.setState({ pinned, sides: [OPEN_SIDE, { ...OPEN_SIDE, source: 'pinned' }] });
  navigate('compare');
}

async function saveTensors(scene: Scene): Promise<void> {
  download(sceneFileName('.vtu', scene), await worker.tensorFile(scene));
}
