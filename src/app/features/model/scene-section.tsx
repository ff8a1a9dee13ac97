import { Braces } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { UNIT_SYSTEMS, type UnitSystem } from '../../../scene/units.ts';
import { narrowScreen } from '../../state/workspace.ts';
import { editScene, notify, useScene, useWorkspace } from '../../api.ts';
import { Button, Hint, NumberField, Row, Select, TextField } from '../../kit/index.tsx';
import { useSourceOpen } from './source-dock.tsx';

const SYSTEMS = [
  { id: 'unitless', label: 'Unitless' },
  { id: 'hydrogeology', label: 'Hydrogeology' },
  { id: 'reservoir', label: 'Reservoir' },
] as const;

function describe(system: UnitSystem): string {
  const { labels, permeabilityName, pressureName } = UNIT_SYSTEMS[system];
  if (system === 'unitless') return 'Any consistent units.';
  return (
    `Lengths in ${labels.length}, ${permeabilityName.toLowerCase()} in ${labels.permeability}, ` +
    `${pressureName.toLowerCase()} in ${labels.pressure}, rates in ${labels.rate}.`
  );
}

export function UnitChoice(props: {
  value: UnitSystem;
  onChange(units: UnitSystem): void;
}): ReactNode {
  return (
    <>
      <Select label="Units" choices={SYSTEMS} {...props} />
      <Hint>{describe(props.value)}</Hint>
    </>
  );
}

function setUnits(units: UnitSystem): void {
  editScene({ units, ...(units !== 'reservoir' && { viscosity: undefined }) });
  notify(`Every number stays as it was, and is now read in the new units. ${describe(units)}`, {
    key: 'units',
    title: 'Nothing was converted',
  });
}

function openSource(): void {
  useSourceOpen.setState(true);
  if (narrowScreen.matches) useWorkspace.setState({ inspector: false });
}

export default function SceneSection(): ReactNode {
  const { title = '', description = '', units = 'unitless', viscosity = 1 } = useScene((s) => s);
  const id = useId();
  return (
    <>
      <TextField
        label="Title"
        placeholder="Untitled scene"
        value={title}
        onChange={(text) => editScene({ title: text.trim() || undefined })}
      />
      <Row label="Description" htmlFor={id}>
        <textarea
          key={description}
          id={id}
          className="prose-field"
          rows={4}
          defaultValue={description}
          onBlur={({ target }) => editScene({ description: target.value.trim() || undefined })}
        />
      </Row>
      <UnitChoice value={units} onChange={setUnits} />
      {units === 'reservoir' && (
        <NumberField
          label="Viscosity"
          unit="cP"
          positive
          value={viscosity}
          onChange={(value) => editScene({ viscosity: value })}
        />
      )}
      <Hint>Changing the units keeps the numbers: nothing is converted.</Hint>
      <Button icon={Braces} onClick={openSource}>
        Edit as JSON
      </Button>
    </>
  );
}
