import { ClipboardCopy, Play, Square } from 'lucide-react';
import { type ReactNode, useEffect, useId } from 'react';
import { formatCount } from '../../../core/format.ts';
import { attempt, notify } from '../../api.ts';
import { Button, Callout, Facts, Hint, ProgressBar, Segmented } from '../../kit/index.tsx';
import { type Size, SIZES } from './figures.ts';
import './page.css';
import { describeFigures, type Report, type Table, toMarkdown } from './report.ts';
import { cancelBenchmark, startBenchmark, useBenchmark } from './store.ts';

const SIZE_CHOICES = Object.entries(SIZES).map(([id, { label }]) => ({ id: id as Size, label }));

const OUTCOMES = { idle: '', finished: 'Finished.', cancelled: 'Cancelled.', failed: '' };

export default function BenchmarkPage(): ReactNode {
  const { size, status, activity, progress, figures, failure } = useBenchmark();
  useEffect(() => cancelBenchmark, []);
  const running = status === 'running';
  const report = figures && describeFigures(figures);

  return (
    <div className="benchmark">
      <p>
        Measures Darcylab’s WebGPU solver on this device: each kernel against a plain copy of
        memory, and whole solves against the CPU. Nothing leaves your browser.
      </p>
      <div className="benchmark-controls">
        <Segmented
          label="Size"
          value={size}
          choices={SIZE_CHOICES}
          disabled={running}
          onChange={(chosen) => useBenchmark.setState({ size: chosen })}
        />
        <Hint>{formatCount(2 * SIZES[size].square ** 2)} triangles</Hint>
        <Button
          variant={running ? 'plain' : 'primary'}
          icon={running ? Square : Play}
          onClick={running ? cancelBenchmark : startBenchmark}
        >
          {running ? 'Cancel' : 'Run benchmark'}
        </Button>
        <Button
          icon={ClipboardCopy}
          disabled={running || !report?.tables.length}
          onClick={() => report && void attempt(() => copy(report))}
        >
          Copy as Markdown
        </Button>
      </div>
      <div className="benchmark-status">
        {running && <ProgressBar label="Benchmark" fraction={progress} />}
        <p role="status">{running ? `${activity}…` : OUTCOMES[status]}</p>
      </div>
      {failure && <Callout tone="error">The benchmark stopped: {failure}</Callout>}
      {report?.warning && <Callout tone="warning">{report.warning}</Callout>}
      {report && report.facts.length > 0 && <Facts rows={report.facts} />}
      {report?.tables.map((table) => (
        <FigureTable key={table.title} {...table} />
      ))}
    </div>
  );
}

function FigureTable({ title, note, header, rows }: Table): ReactNode {
  const id = useId();
  return (
    <section>
      <h3 id={id}>{title}</h3>
      <Hint>{note}</Hint>
      <div className="benchmark-table" role="group" aria-labelledby={id} tabIndex={0}>
        <table className="table" aria-labelledby={id}>
          <thead>
            <tr>
              {header.map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, ...cells]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {cells.map((cell, k) => (
                  <td key={header[k + 1]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

async function copy(report: Report): Promise<void> {
  await navigator.clipboard.writeText(toMarkdown(report, navigator.userAgent));
  notify('The results are on the clipboard.');
}
