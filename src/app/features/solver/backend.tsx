import { Cpu, Zap } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import type { SolverSpec } from '../../../scene/types.ts';
import { editScene, useResults, useScene } from '../../api.ts';
import { Button, Hint, Segmented } from '../../kit/index.tsx';
import { useBackendOverride } from '../../solver/client.ts';

const BACKENDS = [
  { id: 'auto', label: 'Automatic' },
  { id: 'cpu', label: 'CPU' },
  { id: 'webgpu', label: 'WebGPU' },
] as const;

export function editSolver(changes: SolverSpec): void {
  editScene(({ solver }) => ({ solver: { ...solver, ...changes } }));
}

export function BackendChoice(): ReactNode {
  const override = useBackendOverride(({ backend }) => backend);
  const own = useScene(({ solver }) => solver?.backend ?? 'auto');
  function choose(backend: SolverSpec['backend']): void {
    useBackendOverride.setState({ backend: undefined });
    editSolver({ backend });
  }
  return (
    <Segmented label="Back end" value={override ?? own} choices={BACKENDS} onChange={choose} />
  );
}

/** Says which back end is in use and, on a click, why. */
export function BackendBadge(): ReactNode {
  const backend = useResults(({ backend }) => backend?.id);
  const reason = useResults(({ backend }) => backend?.reason);
  if (!backend) return null;
  const name = backend === 'cpu' ? 'CPU' : 'WebGPU';
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button
          className="badge"
          icon={backend === 'cpu' ? Cpu : Zap}
          aria-label={`Back end: ${name}`}
          title={reason}
        >
          {name}
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover stack"
          aria-label="Back end"
          sideOffset={8}
          collisionPadding={12}
        >
          <strong>Solving on {backend === 'cpu' ? 'the CPU' : name}</strong>
          <Hint>{reason}</Hint>
          <BackendChoice />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
