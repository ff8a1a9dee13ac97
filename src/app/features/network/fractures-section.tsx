import type { ReactNode } from 'react';
import { formatCount } from '../../../core/format.ts';
import type { NetworkMesh } from '../../../scene/types.ts';
import { useResults } from '../../api.ts';
import { Facts, Hint } from '../../kit/index.tsx';
import { useUpscaling } from '../flow/answers.ts';
import { measure } from '../flow/measures.ts';
import { Amount, SeedField, VectorField } from '../model/controls.tsx';
import { rounded, useUnits } from '../model/measures.ts';
import { editMesh, useSheetMesh } from './edits.ts';
import { PolygonList } from './polygon-list.tsx';

export default function FracturesSection(): ReactNode {
  const mesh = useSheetMesh();
  const regions = useResults(({ model }) => model?.mesh.regions) ?? [];
  const { value: upscaling } = useUpscaling();
  if (!mesh) return null;
  const used = regions.filter(({ members }) => members.length > 0).length;
  return (
    <>
      {'network' in mesh ? <Generator mesh={mesh} /> : <PolygonList mesh={mesh} />}
      <Facts
        rows={[
          ['In use', `${formatCount(used)} of ${formatCount(regions.length)}`],
          [
            'Equivalent K',
            upscaling?.effective === undefined ? '–' : measure(upscaling.effective, 'permeability'),
          ],
        ]}
      />
      <Hint>Click a fracture to unfold its mesh.</Hint>
    </>
  );
}

function Generator({ mesh }: { mesh: NetworkMesh }): ReactNode {
  const { network } = mesh;
  const { size = [1, 1, 1], exponent = 3.5, aspect = 1 } = network;
  const unit = useUnits().labels.length;
  const side = Math.max(...size);
  const set = (changes: Partial<typeof network>): void =>
    editMesh({ network: { ...network, ...changes } });

  /** Sizes of single fractures go with the fractures. */
  function setCount(count: number | string): void {
    const whole = typeof count === 'number' ? Math.round(count) : count;
    const kept = Object.entries(mesh.cellSizes ?? {}).filter(
      ([name]) => Number(name.split(' ')[1]) <= Number(whole),
    );
    editMesh({
      network: { ...network, count: whole },
      cellSizes: kept.length > 0 ? Object.fromEntries(kept) : undefined,
    });
  }

  return (
    <>
      <Amount label="Count" range={[10, 1000]} log value={network.count} onChange={setCount} />
      <Amount
        label="Least length"
        unit={unit}
        range={[rounded(side / 20), rounded(side)]}
        log
        value={network.minLength}
        onChange={(minLength) => set({ minLength })}
      />
      <Amount
        label="Exponent"
        range={[1.5, 5]}
        step={0.1}
        value={exponent}
        onChange={(next) => set({ exponent: next })}
      />
      <Amount
        label="Aspect"
        range={[1, 5]}
        step={0.1}
        value={aspect}
        onChange={(next) => set({ aspect: next })}
      />
      <VectorField
        label="Box"
        unit={unit}
        positive
        value={size}
        onChange={(next) => set({ size: next })}
      />
      <SeedField value={network.seed} onChange={(seed) => set({ seed })} />
    </>
  );
}
