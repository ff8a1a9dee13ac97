import { Toolbar } from 'radix-ui';
import { type ReactNode, useEffect } from 'react';
import { IconButton } from '../kit/index.tsx';
import { Slot } from '../kit/slot.tsx';
import { useDerived } from '../plugin/registry.ts';
import { activeTool, offeredTools, retireHint, useUsedTools } from '../stage/stage-input.ts';
import { chooseTool } from '../state/workspace.ts';

/** A hint that lies over the picture goes after this long, or when its tool is used. */
const HINT_MS = 12_000;

export function ToolRail(): ReactNode {
  const tools = useDerived(offeredTools);
  const active = useDerived(activeTool);
  if (tools.length === 0) return null;
  return (
    <Toolbar.Root className="tool-rail floating" orientation="vertical" aria-label="Tools">
      {tools.map((tool) => (
        <Toolbar.Button key={tool.id} asChild>
          <IconButton
            icon={tool.icon}
            label={tool.label}
            shortcut={tool.shortcut}
            side="right"
            aria-pressed={tool === active}
            onClick={() => chooseTool(tool.id)}
          />
        </Toolbar.Button>
      ))}
    </Toolbar.Root>
  );
}

export function ToolOptions(): ReactNode {
  const tool = useDerived(activeTool);
  const used = useUsedTools((ids) => tool !== undefined && ids.includes(tool.id));
  useEffect(() => {
    const timer = setTimeout(() => tool && retireHint(tool.id), HINT_MS);
    return () => clearTimeout(timer);
  }, [tool]);
  if (!tool) return null;
  return (
    <div className="tool-options">
      {tool.Options && (
        <div className="tool-controls floating" role="group" aria-label={`${tool.label} options`}>
          <Slot key={tool.id}>
            <tool.Options />
          </Slot>
        </div>
      )}
      {!(used && tool.Options) && <p className="tool-hint">{tool.hint}</p>}
    </div>
  );
}
