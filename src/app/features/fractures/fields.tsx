import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Formula, FractureSet } from '../../../scene/types.ts';
import { Button, Segmented, Select, TextField } from '../../kit/index.tsx';
import { ExpressionField, VectorField } from '../model/controls.tsx';
import { nameFault, useUnits, withoutKeys } from '../model/measures.ts';
import {
  currentSets,
  type Kind,
  kindOf,
  KINDS,
  removeSet,
  replaceSet,
  setName,
  useChosen,
  withKind,
} from './sets.ts';

interface SetProps {
  set: FractureSet;
  index: number;
}

/** What fits in the row above the stage. */
export function PropertyFields({ set, index }: SetProps): ReactNode {
  const { labels } = useUnits();
  const change = (key: string) => (value: Formula) => replaceSet(index, { ...set, [key]: value });
  function choose(kind: Kind): void {
    useChosen.setState({ kind });
    replaceSet(index, withKind(set, kind));
  }
  return (
    <>
      <Segmented label="Kind of fracture" value={kindOf(set)} choices={KINDS} onChange={choose} />
      <ExpressionField
        label="Aperture"
        unit={labels.length}
        value={set.aperture}
        onChange={change('aperture')}
      />
      <ExpressionField
        label="K along"
        unit={labels.permeability}
        value={set.permeability}
        onChange={change('permeability')}
      />
      {set.exchange === undefined ? (
        <ExpressionField
          label="K across"
          unit={labels.permeability}
          value={set.across ?? set.permeability}
          onChange={change('across')}
        />
      ) : (
        <ExpressionField label="Exchange σ" value={set.exchange} onChange={change('exchange')} />
      )}
    </>
  );
}

export function SetFields({ set, index }: SetProps): ReactNode {
  const { labels } = useUnits();
  const [key, points] =
    'line' in set ? ['line', set.line] : ['polygon', 'polygon' in set ? set.polygon : []];
  const names = currentSets().map(setName);
  return (
    <>
      <PropertyFields {...{ set, index }} />
      <ExpressionField
        label="Source"
        unit={labels.source}
        value={set.source ?? 0}
        onChange={(source) =>
          replaceSet(index, source === 0 ? withoutKeys(set, 'source') : { ...set, source })
        }
      />
      <EndFields {...{ set, index }} />
      {points.map((point, k) => (
        <VectorField
          key={k}
          label={`Point ${k + 1}`}
          unit={labels.length}
          value={point}
          onChange={(moved) => replaceSet(index, { ...set, [key]: points.with(k, moved) })}
        />
      ))}
      {points.length > 0 && (
        <TextField
          label="Name"
          value={names[index]}
          check={(text) => nameFault(text, names.toSpliced(index, 1))}
          onChange={(name) => replaceSet(index, { ...set, name: name.trim() })}
        />
      )}
      <Button icon={Trash2} onClick={() => removeSet(index)}>
        Delete
      </Button>
    </>
  );
}

/** The first of the set's conditions. Any others stay as the scene has them. */
function EndFields({ set, index }: SetProps): ReactNode {
  const { labels, pressureName } = useUnits();
  const [end, ...rest] = set.ends ?? [];
  const kind = !end ? 'rock' : 'pressure' in end ? 'pressure' : 'flux';
  function change(next: typeof kind, value: Formula, where = end?.where): void {
    if (next === 'rock') return replaceSet(index, withoutKeys(set, 'ends'));
    const first = {
      ...(where && { where }),
      ...(next === 'flux' ? { flux: value } : { pressure: value }),
    };
    replaceSet(index, { ...set, ends: [first, ...rest] });
  }
  const choices = [
    { id: 'rock', label: 'As the rock there' },
    { id: 'pressure', label: `Hold ${pressureName.toLowerCase()}` },
    { id: 'flux', label: 'Given outflow' },
  ] as const;
  const value = !end ? 0 : 'pressure' in end ? end.pressure : end.flux;
  return (
    <>
      <Select label="Ends" value={kind} choices={choices} onChange={(next) => change(next, 0)} />
      {end && (
        <>
          <ExpressionField
            label={kind === 'flux' ? 'Outflow' : pressureName}
            unit={kind === 'flux' ? labels.velocity : labels.pressure}
            value={value}
            onChange={(next) => change(kind, next)}
          />
          <TextField
            label="Only where"
            placeholder="x < 0.5"
            value={end.where ?? ''}
            onChange={(where) => change(kind, value, where.trim())}
          />
        </>
      )}
    </>
  );
}
