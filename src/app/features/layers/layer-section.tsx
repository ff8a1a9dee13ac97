import type { ReactNode } from 'react';
import type { Layer } from '../../api.ts';
import { Switch } from '../../kit/index.tsx';
import { Slot } from '../../kit/slot.tsx';
import { useApplicable } from '../../plugin/registry.ts';

export function LayerSection(): ReactNode {
  return (
    <div>
      {useApplicable('layers').map((layer) => (
        <LayerSwitch key={layer.id} layer={layer} />
      ))}
    </div>
  );
}

function LayerSwitch({ layer }: { layer: Layer }): ReactNode {
  const { label, icon, visible, Options } = layer;
  const shown = visible.use();
  return (
    <>
      <Switch label={label} icon={icon} checked={shown} onChange={visible.set} />
      {shown && Options && (
        <div className="layer-options stack">
          <Slot>
            <Options />
          </Slot>
        </div>
      )}
    </>
  );
}
