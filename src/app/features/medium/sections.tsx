import { Brush, Orbit, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Coefficient } from '../../../scene/types.ts';
import { editScene, hasPlaneMesh, inScope, useDerived, usePhysics, useScene } from '../../api.ts';
import { Button, Hint } from '../../kit/index.tsx';
import { takeAnisotropyBrush } from '../anisotropy/settings.ts';
import { startShape } from '../domain/sketch.ts';
import { useUnits } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { CoefficientEditor, PartField, RegionFields } from './coefficient.tsx';
import type { Spec } from './kinds.ts';

/** In a drawing, the chooser is for the rock round the regions, which keep their own. */
export function RockSection(): ReactNode {
  const spec = useScene((scene) => scene.permeability);
  const drawn = useScene(({ mesh }) => 'outline' in mesh && !mesh.extrude);
  const rock = { label: useUnits().permeabilityName, quantity: 'permeability' } as const;
  const set = (permeability: Spec): void => editScene({ permeability });
  if (!drawn || typeof spec !== 'object' || !('regions' in spec) || spec.default === undefined) {
    return <CoefficientEditor {...rock} spec={spec} onChange={set} />;
  }
  return (
    <>
      <CoefficientEditor
        {...rock}
        spec={spec.default}
        onChange={(next) => set({ ...spec, default: next })}
        onRegions={() => startShape('region')}
      />
      <h3>In the regions</h3>
      <RegionFields only quantity="permeability" spec={spec} onChange={set} />
    </>
  );
}

export function PorositySection(): ReactNode {
  const { defaultPorosity } = useUnits();
  return (
    <>
      <PartField
        label="Porosity"
        quantity="porosity"
        spec={useScene((scene) => scene.porosity) ?? defaultPorosity}
        onChange={(porosity) => editScene({ porosity: porosity as Coefficient })}
      />
      <Hint>It sets travel times, and leaves the flow as it is.</Hint>
    </>
  );
}

export function PaintSection(): ReactNode {
  const strokes = useScene((scene) => scene.strokes?.length ?? 0);
  const physics = usePhysics();
  const plane = useDerived(hasPlaneMesh);
  return (
    <>
      <div className="inline even">
        <Button icon={Brush} onClick={() => takeTool(plane ? 'brush' : 'solid-brush')}>
          {physics ? 'Paint' : 'Paint K'}
        </Button>
        {plane && inScope('rock') && (
          <Button icon={Orbit} onClick={takeAnisotropyBrush}>
            Paint anisotropy
          </Button>
        )}
      </div>
      {strokes > 0 && (
        <Button icon={Trash2} onClick={() => editScene({ strokes: undefined })}>
          Clear {strokes === 1 ? 'the stroke' : `${strokes} strokes`}
        </Button>
      )}
    </>
  );
}
