import { parseScene } from '../scene/parse.ts';
import type { Scene } from '../scene/types.ts';
import {
  eachLine,
  parseCheck,
  parseControl,
  parseExercise,
  parsePrediction,
  readChanges,
  readJson,
} from './blocks.ts';
import { applyChanges, valueAt } from './changes.ts';
import { parseProse } from './prose.ts';
import { atLine, fail, isFilled, type Piece, readHeader, splitBody } from './source.ts';
import type { Block, Check, Control, FigureBlock, Lesson, Phase, Step } from './types.ts';

const FENCES = ['scene', 'set', 'beside', 'controls', 'figure', 'predict', 'exercise', 'check'];

type Heading = Extract<Piece, { kind: 'heading' }>;
type Fence = Extract<Piece, { kind: 'fence' }>;

interface Draft {
  scene?: Scene;
  line: number;
  beside?: Phase['beside'];
  blocks: Block[];
  checks: Check[];
}

/** Throws an `InputError` that names the line. docs/writing-lessons.md defines the format. */
export function parseLesson(source: string): Lesson {
  const { header, body } = readHeader(source);
  const sections: { heading: Heading; pieces: Exclude<Piece, Heading>[] }[] = [];
  for (const piece of splitBody(body, FENCES)) {
    if (piece.kind === 'heading') sections.push({ heading: piece, pieces: [] });
    else (sections.at(-1) ?? fail(piece.line, 'start with a "## Heading".')).pieces.push(piece);
  }
  if (sections.length === 0) fail(body.at(0)?.number ?? 1, 'a lesson needs a "## Heading".');
  const steps: Step[] = [];
  for (const { heading, pieces } of sections) {
    steps.push(parseStep(heading, pieces, steps.at(-1)?.reveal.scene));
  }
  return { ...header, steps };
}

export function controlsOf(...phases: readonly Pick<Phase, 'blocks'>[]): Control[] {
  return phases.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === 'controls' ? block.controls : [])),
  );
}

function parseStep(heading: Heading, pieces: Exclude<Piece, Heading>[], scene?: Scene): Step {
  const opening: Draft = { scene, line: heading.line, blocks: [], checks: [] };
  let reveal: Draft | undefined;
  let question: Step['question'];
  const following = (): Draft => ({ ...opening, blocks: [], checks: [] });

  for (const piece of pieces) {
    const draft = reveal ?? opening;
    if (piece.kind === 'text') {
      draft.blocks.push({ kind: 'prose', prose: parseProse(piece.lines, draft.checks) });
    } else if (piece.name === 'predict' || piece.name === 'exercise') {
      if (reveal) fail(piece.line, 'a step has one question at most. Start another with "## ".');
      reveal = following();
      question =
        piece.name === 'predict'
          ? parsePrediction(piece.lines, piece.line, opening.checks, reveal.checks)
          : parseExercise(piece.lines, piece.line, opening.checks);
    } else addFence(draft, piece);
  }
  const step = {
    title: heading.title,
    opening: finish(opening),
    question,
    reveal: finish(reveal ?? following()),
  };
  if (question?.kind === 'exercise') {
    atLine(question.line, () => parseScene(applyChanges(step.opening.scene, question.solution)));
  }
  return step;
}

function addFence(draft: Draft, fence: Fence): void {
  const { name, info, line, lines } = fence;
  if (name === 'check') draft.checks.push(...eachLine(lines, parseCheck));
  else if (name === 'controls') {
    draft.blocks.push({ kind: 'controls', controls: eachLine(lines, parseControl) });
  } else if (name === 'figure') {
    if (info.endsWith(' beside')) draft.beside = parseFigure(fence);
    else draft.blocks.push(parseFigure(fence));
  } else if (name === 'scene') {
    const json = readJson(lines, line);
    Object.assign(draft, { scene: atLine(line, () => parseScene(json)), line });
  } else {
    const before = draft.scene ?? fail(line, `"${name}" needs a scene above it.`);
    const changes = readChanges(lines);
    const scene = atLine(line, () => parseScene(applyChanges(before, changes)));
    const titles = info ? info.split('|').map((title) => title.trim()) : [];
    if (name === 'set') Object.assign(draft, { scene, line });
    else draft.beside = { kind: 'scene', titles, changes };
  }
}

function parseFigure({ info, line, lines }: Fence): FigureBlock {
  const [, id] = /^([\w-]+)(?: +beside)?$/.exec(info) ?? fail(line, 'expected "figure NAME".');
  const options = lines.some(isFilled) ? readJson(lines, line) : {};
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    fail(line, 'the options of a figure must be a JSON object.');
  }
  return { kind: 'figure', line, id, options: options as FigureBlock['options'] };
}

function finish(draft: Draft): Phase {
  const scene =
    draft.scene ?? fail(draft.line, 'the first step needs a scene, before any question.');
  for (const control of controlsOf(draft)) {
    if (control.kind !== 'slider') continue;
    const missing = control.paths.find((path) => typeof valueAt(scene, path) !== 'number');
    if (missing) fail(control.line, `the scene has no number at ${missing}.`);
  }
  return { ...draft, scene };
}
