import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Hint, Select } from '../../kit/index.tsx';
import { takeTool } from '../model/steps.ts';
import { chooseTreeKind, type TreeKind, useTreeKind } from './choice.ts';
import { loopPoint } from './settings.ts';

const KINDS: readonly { id: TreeKind; label: string }[] = [
  { id: 'shortest-path', label: 'Shortest paths' },
  { id: 'minimum-cost', label: 'Minimum cost' },
  { id: 'unweighted', label: 'Unweighted' },
];

export default function TreeOptions(): ReactNode {
  const lit = loopPoint.use() !== null;
  return (
    <div className="stack">
      <Select label="Tree" value={useTreeKind()} choices={KINDS} onChange={chooseTreeKind} />
      <div className="inline">
        <Button icon={RefreshCw} onClick={() => takeTool('loop')}>
          Light a loop
        </Button>
        {lit && <Button onClick={() => loopPoint.set(null)}>Put it out</Button>}
      </div>
      <Hint>Thick branches drain many cells. The Solver tab steps through the iterates.</Hint>
    </div>
  );
}
