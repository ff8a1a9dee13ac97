import type { ReactNode } from 'react';
import type { WellResult } from '../../../scene/build/wells.ts';
import type { Well } from '../../../scene/types.ts';
import { Segmented } from '../../kit/index.tsx';
import { ExpressionField } from '../model/controls.tsx';
import { rounded, useUnits, withoutKeys } from '../model/measures.ts';
import { areSources } from './sources.ts';
import { setWell } from './wells.ts';

type Mode = 'pump' | 'inject' | 'pressure';

/** By rate or by pressure. A change between the two keeps the flow as it is. */
export function WellControl(props: { well: Well; index: number; result?: WellResult }): ReactNode {
  const { well, index, result } = props;
  const { labels, pressureName } = useUnits();
  const set = (control: { rate: string | number } | { pressure: string | number }): void =>
    setWell(index, { ...withoutKeys(well, 'rate', 'pressure'), ...control });
  const rate = 'rate' in well && typeof well.rate === 'number' ? well.rate : result?.rate;
  const mode = 'pressure' in well ? 'pressure' : (rate ?? 0) > 0 ? 'inject' : 'pump';

  function choose(next: Mode): void {
    if (next === 'pressure') return set({ pressure: rounded(result?.pressure ?? 0, 5) });
    if ('rate' in well && typeof well.rate === 'string') return set({ rate: `-(${well.rate})` });
    set({ rate: (next === 'pump' ? -1 : 1) * rounded(Math.abs(rate || 1), 5) });
  }

  if (areSources()) {
    return (
      <ExpressionField
        label="Strength"
        value={'rate' in well ? well.rate : 0}
        onChange={(strength) => set({ rate: strength })}
      />
    );
  }
  const modes = [
    { id: 'pump', label: 'Pump' },
    { id: 'inject', label: 'Inject' },
    { id: 'pressure', label: `Hold ${pressureName.toLowerCase()}` },
  ] as const;
  return (
    <>
      <Segmented<Mode> label="Control" value={mode} choices={modes} onChange={choose} />
      {'pressure' in well ? (
        <ExpressionField
          label={pressureName}
          unit={labels.pressure}
          value={well.pressure}
          onChange={(pressure) => set({ pressure })}
        />
      ) : (
        <ExpressionField
          label="Rate"
          unit={labels.rate}
          value={typeof well.rate === 'number' ? Math.abs(well.rate) : well.rate}
          // The buttons give the sign, unless one is typed.
          onChange={(typed) =>
            set({
              rate: typeof typed === 'number' && typed > 0 && mode === 'pump' ? -typed : typed,
            })
          }
        />
      )}
    </>
  );
}
