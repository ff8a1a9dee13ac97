import { Tooltip } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import type { Icon } from '../plugin/types.ts';
import { describeShortcut } from './shortcuts.ts';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'plain' | 'primary' | 'quiet';
  icon?: Icon;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant = 'plain', icon: Glyph, className = '', children, ...rest } = props;
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {Glyph && <Glyph size={16} aria-hidden />}
      {children}
    </button>
  );
}

interface TipProps {
  label: string;
  shortcut?: string;
  side?: 'top' | 'right' | 'bottom' | 'left';
}

export function Tip(props: TipProps & { children: ReactElement }): ReactNode {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild>{props.children}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="tooltip" side={props.side} sideOffset={8} collisionPadding={8}>
          {props.label}
          {props.shortcut && <kbd>{describeShortcut(props.shortcut)}</kbd>}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

/** Give `aria-pressed` to make it a toggle. */
export function IconButton(props: ComponentProps<'button'> & TipProps & { icon: Icon }): ReactNode {
  const { icon: Glyph, label, shortcut, side, className = '', ...rest } = props;
  return (
    <Tip label={label} shortcut={shortcut} side={side}>
      <button type="button" className={`icon-button ${className}`} aria-label={label} {...rest}>
        <Glyph size={18} aria-hidden />
      </button>
    </Tip>
  );
}
