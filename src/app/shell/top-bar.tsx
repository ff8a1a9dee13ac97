import { Menu, Moon, PanelRight, Redo2, Sun, Undo2 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { Fragment, type ReactNode, useEffect } from 'react';
import { IconButton } from '../kit/index.tsx';
import { describeShortcut } from '../kit/shortcuts.ts';
import { applies, contributions, orderOf, useDerived } from '../plugin/registry.ts';
import type { Command, MenuId } from '../plugin/types.ts';
import { canRedo, canUndo, NO_SCENE, redo, undo, useScene } from '../state/document.ts';
import { attempt } from '../state/notices.ts';
import { setTheme, useWorkspace } from '../state/workspace.ts';
import { shortcutsOf } from './keys.ts';
import { Widgets } from './widgets.tsx';

const MENUS: Record<MenuId, string> = {
  file: 'File',
  edit: 'Edit',
  view: 'View',
  explore: 'Explore',
  help: 'Help',
};

export function TopBar(): ReactNode {
  const title = useScene((scene) => (scene === NO_SCENE ? '' : scene.title || 'Untitled scene'));
  const [undoable, redoable] = useDerived(() => [canUndo(), canRedo()]);
  const dark = useWorkspace(({ theme }) => theme === 'dark');
  const inspector = useWorkspace((state) => state.inspector);
  const menus = (Object.keys(MENUS) as MenuId[]).filter((menu) => commandsIn(menu).length > 0);

  useEffect(() => {
    document.title = title ? `${title} · Darcylab` : 'Darcylab';
  }, [title]);

  return (
    <header className="top-bar">
      <h1>
        <img src="./icon.svg" alt="" width={24} height={24} />
        <span>Darcylab</span>
      </h1>
      <nav className="menus" aria-label="Menus">
        {menus.map((menu) => (
          <CommandMenu key={menu} menus={[menu]}>
            <button className="button quiet wide-only">{MENUS[menu]}</button>
          </CommandMenu>
        ))}
        <CommandMenu menus={menus}>
          <button className="icon-button narrow-only" aria-label="Menu">
            <Menu size={18} aria-hidden />
          </button>
        </CommandMenu>
      </nav>
      <div className="scene-title">{title}</div>
      <div className="top-actions">
        <IconButton
          icon={Undo2}
          label="Undo"
          shortcut="mod+z"
          disabled={!undoable}
          onClick={undo}
        />
        <IconButton
          icon={Redo2}
          label="Redo"
          shortcut="mod+shift+z"
          disabled={!redoable}
          onClick={redo}
        />
        <Widgets place="topBar" />
        <IconButton
          className="wide-only"
          icon={dark ? Sun : Moon}
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={() => setTheme(dark ? 'light' : 'dark')}
        />
        <IconButton
          className="inspector-toggle"
          icon={PanelRight}
          label="Inspector"
          shortcut="\"
          aria-expanded={inspector}
          onClick={() => useWorkspace.setState({ inspector: !inspector })}
        />
      </div>
    </header>
  );
}

function commandsIn(menu: MenuId): Command[] {
  return contributions('commands').filter((command) => command.menu === menu);
}

function CommandMenu({ menus, children }: { menus: MenuId[]; children: ReactNode }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="start" sideOffset={6} collisionPadding={8}>
          <MenuItems commands={menus.flatMap(commandsIn)} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

function MenuItems({ commands }: { commands: Command[] }): ReactNode {
  const enabled = useDerived(() => commands.map(applies));
  const group = (command: Command): string =>
    `${command.menu}${Math.floor(orderOf(command) / 100)}`;
  return commands.map((command, k) => (
    <Fragment key={command.id}>
      {k > 0 && group(command) !== group(commands[k - 1]) && <DropdownMenu.Separator />}
      <DropdownMenu.Item disabled={!enabled[k]} onSelect={() => attempt(() => command.run())}>
        <span className="menu-icon">{command.icon && <command.icon size={16} aria-hidden />}</span>
        {command.label}
        {command.shortcut && <kbd aria-hidden>{describeShortcut(shortcutsOf(command)[0])}</kbd>}
      </DropdownMenu.Item>
    </Fragment>
  ));
}
