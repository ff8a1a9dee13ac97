import type { ReactNode } from 'react';
import { useWorkspace } from '../../api.ts';
import { Segmented } from '../../kit/index.tsx';
import { PhysicsChoice } from '../physics/choice.tsx';
import { showStep } from './steps.ts';

const STEPS = [
  { id: 'domain', label: 'Domain' },
  { id: 'medium', label: 'Medium' },
  { id: 'drive', label: 'Drive' },
  { id: 'scene', label: 'Scene' },
] as const;

export default function StepSwitch(): ReactNode {
  const step = useWorkspace((state) => state.step);
  return (
    <>
      <PhysicsChoice />
      <div className="model-steps">
        <Segmented label="Part of the model" value={step} choices={STEPS} onChange={showStep} />
      </div>
    </>
  );
}
