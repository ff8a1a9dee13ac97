import { createStore, get, promisifyRequest } from 'idb-keyval';
import {
  type DataRecord,
  isWorkRecord,
  RECORD_VERSION,
  type Work,
  workOf,
  type WorkRecord,
} from './records.ts';

export interface Entry extends WorkRecord {
  readonly key: string;
}

/** Scenes that were only looked at make way beyond this many. Edited ones never do. */
export const MOST_UNEDITED = 10;

const inStore = createStore('darcylab', 'autosave');
/** The key under which each set of files is stored, with the embedded ones that went with it. */
const dataKeys = new WeakMap<Work['files'], { key: string; embedded?: object }>();

export function newKey(kind: 'work' | 'data'): string {
  // crypto.randomUUID is missing on plain http.
  return `${kind}/${crypto.getRandomValues(new Uint32Array(3)).join('-')}`;
}

export function whenSaved({ savedAt }: Entry): string {
  return new Date(savedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** Newest first. */
export function listWork(): Promise<Entry[]> {
  return transact('readonly', entriesIn);
}

export async function loadWork(entry: Entry): Promise<Work> {
  const data = entry.data ? await get<DataRecord>(entry.data, inStore) : undefined;
  const work = workOf(entry, data);
  if (entry.data) dataKeys.set(work.files, { key: entry.data, embedded: work.scene.files });
  return work;
}

/** Stores the scene and its files together, or neither. */
export function storeWork(key: string, work: Work, edited: boolean): Promise<void> {
  const { files: embedded, ...scene } = work.scene;
  const data = dataKeyOf(work);
  const record: WorkRecord = { version: RECORD_VERSION, savedAt: Date.now(), edited, scene, data };
  return transact('readwrite', async (store) => {
    store.put(record, key);
    // Asked each time, since another tab may have deleted it.
    if (data && !(await promisifyRequest(store.count(data)))) {
      store.put({ files: [...work.files], embedded } satisfies DataRecord, data);
    }
  });
}

/** Deletes the named work, the oldest that was only looked at, and data that nothing uses. */
export function tidy(unwanted?: string): Promise<void> {
  return transact('readwrite', async (store) => {
    const kept = new Set<IDBValidKey | undefined>();
    let unedited = 0;
    for (const { key, version, edited, data } of await entriesIn(store)) {
      const spare = version === RECORD_VERSION && !edited && ++unedited > MOST_UNEDITED;
      if (spare || key === unwanted) store.delete(key);
      else kept.add(data);
    }
    for (const key of await promisifyRequest(store.getAllKeys(keysOf('data')))) {
      if (!kept.has(key)) store.delete(key);
    }
  });
}

function dataKeyOf({ scene: { files: embedded }, files }: Work): string | undefined {
  if (files.size === 0 && !embedded) return undefined;
  const known = dataKeys.get(files);
  if (known && known.embedded === embedded) return known.key;
  const key = newKey('data');
  dataKeys.set(files, { key, embedded });
  return key;
}

function keysOf(kind: string): IDBKeyRange {
  return IDBKeyRange.bound(`${kind}/`, `${kind}/\uffff`);
}

async function entriesIn(store: IDBObjectStore): Promise<Entry[]> {
  const [keys, values] = await Promise.all([
    promisifyRequest(store.getAllKeys(keysOf('work'))),
    promisifyRequest(store.getAll(keysOf('work'))),
  ]);
  return values
    .flatMap((value, k) => (isWorkRecord(value) ? [{ ...value, key: String(keys[k]) }] : []))
    .sort((a, b) => b.savedAt - a.savedAt);
}

/** Resolves once the transaction has been committed, and undoes it if `action` throws. */
async function transact<T>(
  mode: IDBTransactionMode,
  action: (store: IDBObjectStore) => Promise<T>,
): Promise<T> {
  return inStore(mode, async (store) => {
    const { transaction } = store;
    const acted = action(store);
    acted.catch(() => transaction.error ?? transaction.abort());
    return (await Promise.all([acted, promisifyRequest(transaction)]))[0];
  });
}
