import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { restoreFocus } from '../state/focus';
import { showDialog } from '../state/screen';
import { IconButton } from './IconButton';

interface Props {
  readonly title: string;
  readonly description: string;
  readonly wide?: boolean;
  readonly children: ReactNode;
}

export function Modal({ title, description, wide, children }: Props): ReactElement {
  return (
    <Dialog.Root open onOpenChange={() => showDialog(undefined)}>
      <Dialog.Portal>
        {/* Not the library's overlay, which brings a lock on scrolling. The page never scrolls. */}
        <div className="overlay" />
        <Dialog.Content className={`modal ${wide ? 'wide' : ''}`} onCloseAutoFocus={restoreFocus}>
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Description className="muted">{description}</Dialog.Description>
          {children}
          <Dialog.Close asChild>
            <IconButton icon={X} label="Close" className="close" />
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
