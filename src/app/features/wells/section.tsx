import { MousePointerClick, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { distance } from '../../../mesh/drawn/planar-graph.ts';
import type { WellResult } from '../../../scene/build/wells.ts';
import type { Well } from '../../../scene/types.ts';
import { currentModel, currentScene, hasPlaneMesh, useDerived, useScene } from '../../api.ts';
import { Button, Facts, TextField } from '../../kit/index.tsx';
import { Fold, VectorField } from '../model/controls.tsx';
import { domainBox, nameFault, rounded, useUnits, withoutKeys } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { WellControl } from './control.tsx';
import { areSources } from './sources.ts';
import {
  addWell,
  describeResult,
  removeWell,
  setWell,
  useChosenWell,
  useWellResults,
  wellName,
} from './wells.ts';

/** The centre of the cell nearest to the middle of the domain, clear of the other wells. */
function freeSite(): number[] {
  const mesh = currentModel()?.mesh;
  const { min, size } = domainBox();
  const middle = [min[0] + size[0] / 2, min[1] + size[1] / 2] as const;
  if (!mesh) return [...middle];
  const others = (currentScene().wells ?? []).map(({ at }) => [at[0], at[1]] as const);
  const clearance = Math.min(size[0], size[1]) / 6;
  let [site, least] = [middle, Infinity];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const centre = (k: number): number => mesh.cellCentroids[3 * cell + mesh.axes[k]];
    const point = [centre(0), centre(1)] as const;
    const gap = distance(point, middle);
    if (gap >= least || others.some((at) => distance(at, point) < clearance)) continue;
    [site, least] = [point, gap];
  }
  return site.map((at, k) => rounded(min[k] + rounded(at - min[k], 4), 12));
}

export default function WellSection(): ReactNode {
  const wells = useScene((scene) => scene.wells) ?? [];
  const results = useWellResults();
  const chosen = useChosenWell(({ index }) => index);
  const plane = useDerived(hasPlaneMesh);
  return (
    <>
      {wells.length > 0 && (
        <div>
          {wells.map((well, index) => {
            const result = results[index];
            return (
              <Fold
                key={index}
                label={wellName(well, index)}
                note={result && Object.values(describeResult(result)).join(', ')}
                open={index === chosen}
                onToggle={(open) => useChosenWell.setState({ index: open ? index : undefined })}
              >
                <WellFields {...{ well, index, result }} names={wells.map(wellName)} />
              </Fold>
            );
          })}
        </div>
      )}
      <div className="inline even">
        {plane && (
          <Button icon={MousePointerClick} onClick={() => takeTool('well')}>
            Place by clicking
          </Button>
        )}
        <Button icon={Plus} onClick={() => addWell(freeSite())}>
          Add a {areSources() ? 'source' : 'well'}
        </Button>
      </div>
    </>
  );
}

function WellFields(props: {
  well: Well;
  index: number;
  result?: WellResult;
  names: string[];
}): ReactNode {
  const { well, index, result, names } = props;
  const { labels, pressureName } = useUnits();
  const byRate = 'rate' in well;
  const found = result && (
    <data value={byRate ? result.pressure : result.rate}>
      {describeResult(result)[byRate ? 'pressure' : 'rate']}
    </data>
  );
  return (
    <>
      <WellControl {...{ well, index, result }} />
      {!areSources() && (
        <Facts rows={[[byRate ? `${pressureName} in the bore` : 'Rate (+ injects)', found]]} />
      )}
      <TextField
        label="Name"
        value={names[index]}
        check={(text) => nameFault(text, names.toSpliced(index, 1))}
        onChange={(name) => setWell(index, { ...well, name: name.trim() })}
      />
      <VectorField
        label="Position"
        unit={labels.length}
        value={well.at}
        onChange={(at) => setWell(index, { ...well, at })}
      />
      {!areSources() && (
        <TextField
          label="Radius"
          unit={labels.length}
          placeholder={labels.length ? '0.1' : 'Automatic'}
          value={String(well.radius ?? '')}
          check={(text) =>
            !text.trim() || Number(text) > 0 ? undefined : 'Enter a number above 0.'
          }
          onChange={(text) =>
            setWell(
              index,
              Number(text) ? { ...well, radius: Number(text) } : withoutKeys(well, 'radius'),
            )
          }
        />
      )}
      <Button icon={Trash2} onClick={() => removeWell(index)}>
        Delete the {areSources() ? 'source' : 'well'}
      </Button>
    </>
  );
}
