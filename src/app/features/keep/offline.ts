import { notify, useResults } from '../../api.ts';

/** Each tab holds this lock, shared, so that the tabs can be counted. */
const TAB_LOCK = 'darcylab.tab';
const UPDATE_NOTICE = 'update';

export function countThisTab(): void {
  // Absent on plain http, and refused in a sandboxed frame; so are service workers.
  navigator.locks
    ?.request(TAB_LOCK, { mode: 'shared' }, () => new Promise(() => {}))
    .catch(() => {});
}

/**
 * Has the service worker store the whole app, once the first solve no longer needs the network.
 * A new version waits until no tab runs the old one, whose scripts it would delete.
 */
export function keepOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const unsubscribe = useResults.subscribe(({ status }) => {
    if (status === 'solving') return;
    unsubscribe();
    // Without a service worker the app works as ever, only not offline.
    register().catch(() => {});
  });
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register('./sw.js');
  const announce = (): void => {
    if (!registration.waiting || !registration.active) return;
    notify('It starts once every Darcylab tab has been closed.', {
      key: UPDATE_NOTICE,
      title: 'A new version is ready',
      action: { label: 'Update now', run: () => void update(registration) },
    });
  };
  const watch = (): void => registration.installing?.addEventListener('statechange', announce);
  registration.addEventListener('updatefound', watch);
  watch();
  announce();
}

async function update(registration: ServiceWorkerRegistration): Promise<void> {
  const { held = [] } = await navigator.locks.query();
  if (held.filter(({ name }) => name === TAB_LOCK).length > 1) {
    return notify('They still run this version, and would lose its scripts.', {
      key: UPDATE_NOTICE,
      title: 'Close the other Darcylab tabs first',
      action: { label: 'Update now', run: () => void update(registration) },
    });
  }
  // A request that is under way holds the old worker until the browser finds it idle.
  notify('The page will reload by itself.', { key: UPDATE_NOTICE, title: 'Updating' });
  navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
  registration.waiting?.postMessage({ type: 'SKIP_WAITING' });
}
