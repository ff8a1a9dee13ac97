import type { ReactNode } from 'react';
import type { Formula, PermeabilitySpec } from '../../../scene/types.ts';
import { editScene, useResults, useScene } from '../../api.ts';
import { FormulaField } from '../../kit/index.tsx';

const KINDS: Record<string, string | undefined> = {
  random: 'Random field',
  regions: 'By region',
  channels: 'Channels',
  layers: 'Layers',
  lenses: 'Lenses',
  checkerboard: 'Checkerboard',
  picture: 'Picture',
};

export default function MediumSection(): ReactNode {
  const permeability = useScene((scene) => scene.permeability);
  const source = useScene((scene) => scene.source ?? 0);
  const units = useResults(({ model }) => model?.units);
  if (!units) return null;
  return (
    <>
      <CoefficientField
        label={units.permeabilityName}
        unit={units.labels.permeability}
        spec={permeability}
        onChange={(next) => editScene({ permeability: next })}
      />
      <CoefficientField
        label="Source"
        unit={units.labels.source}
        spec={source}
        onChange={(next) => editScene({ source: next })}
      />
    </>
  );
}

interface CoefficientProps {
  label: string;
  unit: string;
  spec: PermeabilitySpec;
  onChange(formula: Formula): void;
}

/** Names a coefficient that is not a formula, and lets one be typed in its place. */
function CoefficientField({ spec, ...field }: CoefficientProps): ReactNode {
  if (typeof spec !== 'object') return <FormulaField {...field} value={spec} />;
  const kind = Object.keys(spec)
    .map((key) => KINDS[key])
    .find(Boolean);
  return (
    <FormulaField
      {...field}
      value=""
      placeholder={'file' in spec ? spec.file.replace(/.*\//, '') : (kind ?? 'Tensor')}
    />
  );
}
