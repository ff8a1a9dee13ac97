import { Download, Trash2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { attempt } from '../../api.ts';
import { Button, IconButton } from '../../kit/index.tsx';
import { useTracedLines } from './answers.ts';
import './flow.css';
import { durationOf, measure } from './measures.ts';
import { saveStreamlines } from './save.ts';
import { traces } from './settings.ts';
import type { TracedLine } from './worker.ts';

function describe(line: TracedLine): string {
  const time = measure(durationOf(line), 'time');
  const forward = line.direction === 'forward';
  if (line.destination) return `Takes ${time} ${forward ? 'to' : 'from'} ${line.destination}`;
  const place = line.ending === 'loop' ? 'an eddy' : 'still water';
  return `${forward ? 'Ends' : 'Starts'} in ${place}`;
}

export function TraceList(): ReactNode {
  const starts = traces.use();
  const traced = useTracedLines().value;
  return (
    <>
      <ol className="trace-list" aria-label="Traces">
        {starts.map((_, k) => (
          <li key={k}>
            <span className="trace-number">{k + 1}</span>
            <div>
              {traced?.[k]?.map((line) => (
                <div key={line.direction}>{describe(line)}</div>
              ))}
              {traced?.[k]?.length === 0 && 'Outside the mesh'}
            </div>
            <IconButton
              icon={X}
              label={`Remove trace ${k + 1}`}
              onClick={() => traces.set(starts.toSpliced(k, 1))}
            />
          </li>
        ))}
      </ol>
      <div className="inline">
        <Button
          icon={Download}
          disabled={!traced}
          onClick={() => attempt(() => saveStreamlines('traces.csv', traced?.flat() ?? []))}
        >
          Traces as CSV
        </Button>
        <Button icon={Trash2} onClick={() => traces.set([])}>
          Clear
        </Button>
      </div>
    </>
  );
}
