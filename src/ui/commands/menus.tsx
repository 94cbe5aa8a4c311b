import { ChevronRight } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { Fragment, type ReactElement } from 'react';
import type { Point } from '../../model/model';
import { restoreFocus } from '../state/focus';
import { execute, isEnabled, useCommand, type Command } from '../widgets/command';
import { describeKeys } from '../widgets/keys';
import { CONTEXT_MENU, MENUS } from './registry';

function Item({ command }: { command: Command }): ReactElement {
  const { label, icon: Icon, enabled } = useCommand(command);
  return (
    <DropdownMenu.Item className="menu-item" disabled={!enabled} onSelect={() => execute(command)}>
      {Icon ? <Icon aria-hidden /> : <span className="no-icon" />}
      {label}
      {command.keys && <kbd aria-hidden>{describeKeys(command.keys[0])}</kbd>}
    </DropdownMenu.Item>
  );
}

/** It starts open, because it is first shown by a press on `button`. */
export function MainMenu({ button }: { button: ReactElement }): ReactElement {
  return (
    <DropdownMenu.Root modal={false} defaultOpen>
      <DropdownMenu.Trigger asChild>{button}</DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align="start" sideOffset={4} onCloseAutoFocus={restoreFocus}>
        {Object.entries(MENUS).map(([title, commands]) => (
          <DropdownMenu.Sub key={title}>
            <DropdownMenu.SubTrigger className="menu-item">
              {title}
              <ChevronRight aria-hidden className="more" />
            </DropdownMenu.SubTrigger>
            <DropdownMenu.SubContent className="menu" sideOffset={4}>
              {commands.map((command) => (
                <Item key={command.label} command={command} />
              ))}
            </DropdownMenu.SubContent>
          </DropdownMenu.Sub>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

export function ExportMenu({ button }: { button: ReactElement }): ReactElement {
  return (
    <DropdownMenu.Root modal={false} defaultOpen>
      <DropdownMenu.Trigger asChild>{button}</DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align="end" sideOffset={4} onCloseAutoFocus={restoreFocus}>
        {MENUS.Export.slice(1).map((command) => (
          <Item key={command.label} command={command} />
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

export function ContextMenu({ at: [left, top], onClose }: { at: Point; onClose(): void }): ReactElement {
  const sections = CONTEXT_MENU.map((section) => section.filter(isEnabled)).filter((section) => section.length > 0);
  return (
    <DropdownMenu.Root modal={false} open onOpenChange={onClose}>
      <DropdownMenu.Trigger asChild>
        <span aria-hidden aria-label="Actions" style={{ position: 'fixed', left, top }} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content
        className="menu"
        side="right"
        align="start"
        sideOffset={2}
        collisionPadding={8}
        onCloseAutoFocus={restoreFocus}
      >
        {sections.map((section, k) => (
          <Fragment key={k}>
            {k > 0 && <DropdownMenu.Separator className="menu-rule" />}
            {section.map((command) => (
              <Item key={command.label} command={command} />
            ))}
          </Fragment>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}
