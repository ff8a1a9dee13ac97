import { applicable } from '../plugin/registry.ts';
import { followWishes } from '../solver/wishes.ts';
import { notifyError } from '../state/notices.ts';

let following: Promise<unknown> | undefined;
let opening: Promise<void> = Promise.resolve();

async function tryOpeners(): Promise<void> {
  await (following ??= followWishes());
  for (const opener of applicable('openers')) {
    if (await opener.open().catch((error) => notifyError(error))) break;
  }
}

/** Tries each feature's opener in turn. */
export function openFirstScene(): Promise<void> {
  return (opening = tryOpeners());
}

/** Waits until no opener is at work. */
export function firstSceneSettled(): Promise<void> {
  return opening;
}
