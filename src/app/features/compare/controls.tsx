import { Lock, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Range, type Scale, tickDigits } from '../../../view/fields.ts';
import { usePhysics } from '../../api.ts';
import { IconButton, NumberField, Select } from '../../kit/index.tsx';
import { useCatalogue } from '../solver/catalogue.ts';
import type { Side } from './sides.ts';
import type { Source } from './sources.ts';

const REFINEMENTS = ['Its own mesh', 'Refined once', 'Refined twice'].map((label, rounds) => ({
  id: String(rounds),
  label,
}));

interface SideProps {
  name: string;
  side: Side;
  sources: readonly Source[];
  onChange(side: Side): void;
}

export function SideControls({ name, side, sources, onChange }: SideProps): ReactNode {
  const physics = usePhysics();
  const methods = useCatalogue()?.methods ?? [];
  return (
    <div className="compare-head">
      <h3>{name}</h3>
      <Select
        label={`Scene ${name}`}
        hideLabel
        value={side.source}
        choices={sources}
        onChange={(source) => onChange({ ...side, source, method: physics ? '' : side.method })}
      />
      <div className="inline">
        <Select
          label={`Method ${name}`}
          hideLabel
          value={side.method}
          choices={[{ id: '', label: 'Its own method' }, ...methods]}
          onChange={(method) => onChange({ ...side, method })}
        />
        <Select
          label={`Mesh ${name}`}
          hideLabel
          value={String(side.refine)}
          choices={REFINEMENTS}
          onChange={(rounds) => onChange({ ...side, refine: Number(rounds) })}
        />
      </div>
    </div>
  );
}

interface RangeProps {
  range: Range;
  scale: Scale;
  locked: boolean;
  /** Nothing unlocks it. */
  onLock(range?: Range): void;
}

export function RangeControls({ range, scale, locked, onLock }: RangeProps): ReactNode {
  const [low, high] = range;
  const common = { positive: scale === 'log', digits: tickDigits(range) };
  const lock = (next: Range): void => onLock(next[0] < next[1] ? next : range);
  return (
    <div className="inline compare-range">
      <NumberField
        {...common}
        label="Colours from"
        value={low}
        max={high}
        onChange={(value) => lock([value, high])}
      />
      <NumberField
        {...common}
        label="to"
        value={high}
        min={low}
        onChange={(value) => lock([low, value])}
      />
      <IconButton
        icon={locked ? Lock : LockOpen}
        label="Lock the colour range"
        aria-pressed={locked}
        onClick={() => onLock(locked ? undefined : range)}
      />
    </div>
  );
}
