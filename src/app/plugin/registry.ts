import { useSyncExternalStore } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useDocument } from '../state/document.ts';
import { useResults } from '../state/results.ts';
import { useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import type { Contribution, Feature, Scope } from './types.ts';

type Kind = Exclude<keyof Feature, 'scope' | 'start' | 'onFiles'>;
type RecordOf<K extends Kind> = NonNullable<Feature[K]>[number];

const DEFAULT_ORDER = 50;

export const features: Feature[] = [];

export function orderOf(record: Contribution): number {
  return record.order ?? DEFAULT_ORDER;
}

/** The scope of the feature that each record came from. */
const inherited = new WeakMap<Contribution, Scope | undefined>();

export function inScope(scope: Scope = 'darcy'): boolean {
  const { model, physicsReport } = useResults.getState();
  if (!model?.physics || scope === 'any') return true;
  if (scope === 'flux') return physicsReport?.massImbalance !== undefined;
  return scope !== 'darcy' && model.physics.scopes[scope];
}

export function applies(record: Contribution): boolean {
  if (!inScope(record.scope ?? inherited.get(record))) return false;
  return record.applies?.() ?? true;
}

/** Every feature's records of one kind, in order. */
export function contributions<K extends Kind>(kind: K): RecordOf<K>[] {
  return features
    .flatMap((feature) => {
      const records: readonly RecordOf<K>[] = feature[kind] ?? [];
      for (const record of records) inherited.set(record, feature.scope);
      return records;
    })
    .sort((a, b) => orderOf(a) - orderOf(b));
}

export function applicable<K extends Kind>(kind: K): RecordOf<K>[] {
  return contributions(kind).filter(applies);
}

/** Calls back when the scene, the results, the view or the workspace change. */
export function subscribeToApp(listener: () => void): () => void {
  const stores = [useDocument, useDocument.temporal, useResults, useView, useWorkspace];
  const subscriptions = stores.map((store) => store.subscribe(listener));
  return () => subscriptions.forEach((unsubscribe) => unsubscribe());
}

/** A value derived from any of the app's stores. Arrays and objects are compared one level deep. */
export function useDerived<T>(derive: () => T): T {
  const stable = useShallow<undefined, T>(derive);
  return useSyncExternalStore(subscribeToApp, () => stable(undefined));
}

export function useApplicable<K extends Kind>(kind: K): RecordOf<K>[] {
  return useDerived(() => applicable(kind));
}
