import { Settings2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Layer } from '../../api.ts';
import { IconButton, Switch } from '../../kit/index.tsx';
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
  // Folded at first, so that a scene's layers do not crowd the panel.
  const [unfolded, setUnfolded] = useState(false);
  return (
    <>
      <div className="layer-row">
        <Switch
          label={label}
          icon={icon}
          checked={shown}
          onChange={(on) => {
            visible.set(on);
            setUnfolded(on);
          }}
        />
        {shown && Options && (
          <IconButton
            icon={Settings2}
            label={`Options of ${label.toLowerCase()}`}
            aria-expanded={unfolded}
            onClick={() => setUnfolded(!unfolded)}
          />
        )}
      </div>
      {shown && unfolded && Options && (
        <div className="layer-options stack">
          <Slot>
            <Options />
          </Slot>
        </div>
      )}
    </>
  );
}
