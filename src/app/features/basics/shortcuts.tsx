import type { ReactNode } from 'react';
import { Dialog, Facts } from '../../kit/index.tsx';
import { describeShortcut } from '../../kit/shortcuts.ts';
import { contributions } from '../../plugin/registry.ts';
import { keyboardCommands, shortcutsOf } from '../../shell/keys.ts';

const CANVAS = [
  ['Zoom', 'Wheel or pinch'],
  ['Pan', 'Right drag, Space + drag, two fingers'],
  ['Erase with the brush', 'Alt + drag'],
] as const;

const CANVAS_BY_KEYS = [
  ['Move the cursor', 'Arrows'],
  ['Press or release the tool', 'Enter'],
  ['Take back the stroke', 'Esc'],
  ['Pan', 'Shift+Arrows'],
] as const;

export default function Shortcuts(): ReactNode {
  const commands = contributions('commands').sort((a, b) =>
    (a.menu ?? 'z').localeCompare(b.menu ?? 'z'),
  );
  const groups = Object.entries({ ...keyboardCommands(), Commands: commands }).map(
    ([title, members]) => ({
      title,
      rows: members.flatMap((command) =>
        shortcutsOf(command)
          .slice(0, 1)
          .map((keys) => [command.label, describeShortcut(keys)] as const),
      ),
    }),
  );
  const all = [
    { title: 'On the canvas', rows: CANVAS },
    { title: 'With the canvas focused', rows: CANVAS_BY_KEYS },
    ...groups,
  ];
  return (
    <Dialog title="Keyboard and gestures" wide>
      <div className="shortcut-groups" tabIndex={0}>
        {all.map(({ title, rows }) => (
          <section key={title}>
            <h3>{title}</h3>
            <Facts rows={rows.map(([name, keys]) => [name, <kbd key={name}>{keys}</kbd>])} />
          </section>
        ))}
      </div>
    </Dialog>
  );
}
