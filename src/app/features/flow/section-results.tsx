import { Download, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Profile } from '../../../analysis/types.ts';
import { attempt, inScope } from '../../api.ts';
import { Button, Callout, Facts, Hint, Plot, Segmented } from '../../kit/index.tsx';
import { useProfile } from './answers.ts';
import { axisLabel, currentUnits, measure } from './measures.ts';
import { saveProfile } from './save.ts';
import { section } from './settings.ts';

export function SectionResults(): ReactNode {
  const { value: profile, error } = useProfile();
  const crosses = profile !== undefined && profile.cells.length > 0;
  return (
    <>
      {error && <Callout tone="error">{error}</Callout>}
      {crosses && <ProfilePlot profile={profile} />}
      {profile && !crosses && <Hint>The line misses the mesh.</Hint>}
      <div className="inline">
        <Button
          icon={Download}
          disabled={!crosses}
          onClick={() => attempt(() => profile && saveProfile(profile))}
        >
          Profile as CSV
        </Button>
        <Button icon={Trash2} onClick={() => section.set(null)}>
          Remove
        </Button>
      </div>
    </>
  );
}

function ProfilePlot({ profile }: { profile: Profile }): ReactNode {
  const [shown, setShown] = useState<'pressure' | 'velocity' | 'permeability'>('pressure');
  const { distances, velocity, flow } = profile;
  const names = { pressure: currentUnits().pressureName, velocity: 'Speed', permeability: 'K' };
  const values =
    shown === 'velocity'
      ? distances.map((_, k) => Math.hypot(...velocity.subarray(3 * k, 3 * k + 3)))
      : profile[shown];

  // A null between two stretches leaves a gap where the line crosses a hole.
  const x: number[] = [];
  const y: (number | null)[] = [];
  let length = 0;
  for (let k = 0; k < distances.length; k += 2) {
    if (k > 0 && distances[k] > distances[k - 1]) {
      x.push(distances[k]);
      y.push(null);
    }
    x.push(distances[k], distances[k + 1]);
    y.push(values[k], values[k + 1]);
    length += distances[k + 1] - distances[k];
  }
  const rows: [string, string][] = [['Length in the mesh', measure(length, 'length')]];
  if (!Number.isNaN(flow)) rows.unshift(['Flow across', measure(Math.abs(flow), 'rate', 6)]);
  return (
    <>
      <Facts rows={rows} />
      <Segmented
        label="Profile of"
        value={shown}
        choices={(['pressure', 'velocity', 'permeability'] as const)
          .slice(0, inScope('rock') ? 3 : 2)
          .map((id) => ({
            id,
            label: names[id],
          }))}
        onChange={setShown}
      />
      <Plot
        label={`${names[shown]} along the section`}
        x={x}
        series={[{ label: names[shown], values: y }]}
        xLabel={axisLabel('Distance from A', 'length')}
        yLabel={axisLabel(names[shown], shown)}
        logY={shown === 'permeability'}
      />
    </>
  );
}
