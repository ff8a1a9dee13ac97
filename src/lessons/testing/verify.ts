import { messageOf } from '../../core/errors.ts';
import { SceneSession } from '../../scene/session.ts';
import type { Scene } from '../../scene/types.ts';
import { applyChanges, type Change, sameJson, valueAt } from '../changes.ts';
import { evaluate, isMet, type Readings, readingsOf, roundsTo } from '../formulas.ts';
import { controlsOf } from '../parse.ts';
import type { Check, Control, Lesson, Phase } from '../types.ts';

/** The changes that take a control to each of its ends or choices. */
function settingsOf(control: Control): Change[][] {
  if (control.kind === 'tool') return [];
  const values =
    control.kind === 'slider'
      ? [control.min, control.max]
      : control.kind === 'choice'
        ? control.choices.map(({ value }) => value)
        : [false, true];
  return values.map((value) => control.paths.map((path) => ({ path, value })));
}

/** Solves every step, and lists what is untrue, each with its line. */
export async function faultsOf(lesson: Lesson): Promise<string[]> {
  const faults: string[] = [];
  const solved = new Map<string, Promise<Readings>>();

  async function solve(scene: Scene): Promise<Readings> {
    const session = new SceneSession();
    const { summary, built } = await session.solveAny(scene);
    return readingsOf(scene, summary, built.problem.mesh);
  }
  async function readOne({ view, ...scene }: Scene): Promise<Readings> {
    const key = JSON.stringify(scene);
    if (!solved.has(key)) solved.set(key, solve(scene));
    return { ...(await solved.get(key)), view };
  }
  async function read({ scene, beside }: Phase, changes: readonly Change[]): Promise<Readings> {
    const changed = applyChanges(scene, changes);
    const second = beside?.kind === 'scene' && applyChanges(changed, beside.changes);
    return { ...(await readOne(changed)), beside: second && (await readOne(second)) };
  }
  async function judge(line: number, find: () => Promise<string | false>): Promise<void> {
    const fault = await find().catch(messageOf);
    if (fault) faults.push(`line ${line}: ${fault}`);
  }

  for (const { opening, question, reveal } of lesson.steps) {
    const exercise = question?.kind === 'exercise' ? question : undefined;
    for (const phase of [opening, reveal]) {
      const start = phase === reveal ? (exercise?.solution ?? []) : [];
      await judge(phase.line, () => read(phase, start).then(() => false));
      for (const check of phase.checks) {
        await judge(check.line, async () =>
          faultIn(check, await read(phase, [...start, ...check.when])),
        );
      }
      for (const control of controlsOf(phase)) {
        await judge(control.line, async () => {
          for (const changes of settingsOf(control)) await read(phase, changes);
          if (control.kind !== 'choice') return false;
          const now = valueAt(phase.scene, control.paths[0]);
          const listed = control.choices.some(({ value }) => sameJson(value, now));
          return !listed && `the scene's value, ${JSON.stringify(now)}, is not among the choices.`;
        });
      }
    }
    if (!exercise) continue;
    await judge(exercise.line, async () => {
      const [before, after] = [await read(opening, []), await read(opening, exercise.solution)];
      if (!isMet(exercise, after, evaluate(exercise.formula, after))) {
        return `the solution misses: ${describe(exercise.formula.paths.values(), after)}.`;
      }
      return isMet(exercise, before) && 'the goal is met before the student does anything.';
    });
  }
  return [...new Set(faults)];
}

function faultIn({ formula, claim, live }: Check, readings: Readings): string | false {
  const value = evaluate(formula, readings);
  if (claim) return !roundsTo(value, claim) && `${formula.text} is ${value}, not ${claim}.`;
  if (live) return !Number.isFinite(value) && `${formula.text} is ${value}.`;
  return !value && `${formula.text} is false: ${describe(formula.paths.values(), readings)}.`;
}

function describe(paths: Iterable<string>, readings: Readings): string {
  return Array.from(paths, (path) => `${path} = ${valueAt(readings, path)}`).join(', ');
}
