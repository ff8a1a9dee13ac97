import { Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../kit/index.tsx';
import { useRecording } from './recording.ts';
import './export.css';

export function Recorder(): ReactNode {
  const { seconds, stop } = useRecording();
  if (seconds === undefined) return null;
  return (
    <div className="recorder floating inline">
      <span role="timer" aria-label="Recording">
        {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, '0')}
      </span>
      <Button icon={Square} onClick={stop}>
        Stop and save
      </Button>
    </div>
  );
}
