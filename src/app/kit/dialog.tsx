import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { closeDialog } from '../state/workspace.ts';

interface DialogProps {
  title: string;
  description?: string;
  /** By default, unmounts what `showDialog` mounted. */
  onClose?(): void;
  /** Buttons, with the main one last. */
  actions?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

/** Open for as long as it is mounted. */
export function Dialog(props: DialogProps): ReactNode {
  const { title, description, onClose = closeDialog, actions } = props;
  return (
    <Radix.Root open onOpenChange={() => onClose()}>
      <Radix.Portal>
        <Radix.Overlay className="scrim" />
        <Radix.Content
          className={props.wide ? 'dialog wide' : 'dialog'}
          {...(!description && { 'aria-describedby': undefined })}
        >
          <Radix.Title>{title}</Radix.Title>
          {description && <Radix.Description className="hint">{description}</Radix.Description>}
          <div className="dialog-body stack">{props.children}</div>
          {actions && <div className="dialog-actions">{actions}</div>}
          <Radix.Close className="icon-button dialog-close" aria-label="Close">
            <X size={18} aria-hidden />
          </Radix.Close>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
