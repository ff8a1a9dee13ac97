import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { features } from './plugin/registry.ts';
import type { Feature } from './plugin/types.ts';
import { App } from './shell/app.tsx';
import { listenForDrops } from './shell/drops.ts';
import { openFirstScene } from './shell/first-scene.ts';
import { listenForShortcuts } from './shell/keys.ts';
import { connectSolver, useBackendOverride } from './solver/client.ts';
import { attempt, notify } from './state/notices.ts';
import { useWorkspace, type Workspace } from './state/workspace.ts';
import './styles/index.css';

const found = import.meta.glob<Feature>('./features/*/feature.ts*', {
  eager: true,
  import: 'default',
});
features.push(...Object.values(found));

function applyTheme({ theme }: Workspace): void {
  const { dataset } = document.documentElement;
  if (dataset.theme !== theme) dataset.theme = theme;
}

function readBackend(): void {
  const backend = new URLSearchParams(location.search).get('backend');
  if (backend === 'auto' || backend === 'cpu' || backend === 'webgpu') {
    useBackendOverride.setState({ backend });
  } else if (backend !== null) {
    notify(`Unknown back end "${backend}". Known: auto, cpu, webgpu.`, { tone: 'warning' });
  }
}

async function start(): Promise<void> {
  connectSolver();
  await openFirstScene();
  for (const feature of features) void attempt(() => feature.start?.());
}

applyTheme(useWorkspace.getState());
useWorkspace.subscribe(applyTheme);
readBackend();
listenForShortcuts();
listenForDrops();
void attempt(start);
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
