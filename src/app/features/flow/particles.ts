import { useEffect, useRef } from 'react';
import { create } from 'zustand';
import { ParticleAnimation } from '../../../view/tracing/animation.ts';
import type { ParticleMover } from '../../../view/tracing/particles.ts';
import { currentScene, useWorkspace } from '../../api.ts';
import { useBackendOverride } from '../../solver/client.ts';
import { useSwarm } from './answers.ts';
import { particleSpeed } from './settings.ts';

/** `paused` is unset until the user chooses; the wish for reduced motion decides till then. */
export const usePlayback = create<{ paused?: boolean; backend?: ParticleMover['backend'] }>(
  () => ({}),
);

export function usePaused(): boolean {
  const reducedMotion = useWorkspace((state) => state.reducedMotion);
  return usePlayback((state) => state.paused) ?? reducedMotion;
}

/** Animates while the component is mounted and no page covers it. `draw` must keep its identity. */
export function useParticles(draw: (trails: Float32Array) => void): void {
  const swarm = useSwarm().value;
  const paused = usePaused();
  const covered = useWorkspace((state) => state.route !== '');
  const speed = particleSpeed.use();
  const animation = useRef<ParticleAnimation>(undefined);

  useEffect(() => {
    const requested = useBackendOverride.getState().backend ?? currentScene().solver?.backend;
    const mine = (animation.current = new ParticleAnimation({
      allowGpu: requested !== 'cpu',
      onFrame(trails, backend) {
        if (backend !== usePlayback.getState().backend) usePlayback.setState({ backend });
        draw(trails);
      },
    }));
    return () => {
      mine.dispose();
      draw(new Float32Array());
    };
  }, [draw]);

  useEffect(() => {
    animation.current?.play(swarm, paused || covered ? 0 : speed);
    if (!swarm?.ages.length) draw(new Float32Array());
  }, [swarm, paused, covered, speed, draw]);
}
