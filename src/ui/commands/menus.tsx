import { ChevronDown, ChevronRight, Menu } from 'lucide-react';
import { ContextMenu, DropdownMenu } from 'radix-ui';
import { Fragment, type ReactElement } from 'react';
import { restoreFocus } from '../state/focus';
import { IconButton } from '../widgets/IconButton';
import { execute, isEnabled, useCommand, type Command } from './command';
import { describeKeys } from './keys';
import { CONTEXT_MENU, MENUS } from './registry';

function Item({ command, menu }: { command: Command; menu: typeof DropdownMenu | typeof ContextMenu }): ReactElement {
  const { label, icon: Icon, enabled } = useCommand(command);
  return (
    <menu.Item className="menu-item" disabled={!enabled} onSelect={() => execute(command)}>
      {Icon ? <Icon aria-hidden /> : <span className="no-icon" />}
      {label}
      {command.keys && <kbd aria-hidden>{describeKeys(command.keys[0])}</kbd>}
    </menu.Item>
  );
}

export function MainMenu(): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <IconButton icon={Menu} label="Menu" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align="start" sideOffset={4} onCloseAutoFocus={restoreFocus}>
        {Object.entries(MENUS).map(([title, commands]) => (
          <DropdownMenu.Sub key={title}>
            <DropdownMenu.SubTrigger className="menu-item">
              {title}
              <ChevronRight aria-hidden className="more" />
            </DropdownMenu.SubTrigger>
            <DropdownMenu.SubContent className="menu" sideOffset={4}>
              {commands.map((command) => (
                <Item key={command.label} command={command} menu={DropdownMenu} />
              ))}
            </DropdownMenu.SubContent>
          </DropdownMenu.Sub>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

export function ExportMenu(): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <IconButton icon={ChevronDown} label="Other formats" className="button primary" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align="end" sideOffset={4} onCloseAutoFocus={restoreFocus}>
        {MENUS.Export.slice(1).map((command) => (
          <Item key={command.label} command={command} menu={DropdownMenu} />
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

function ContextItems(): ReactElement[] {
  const sections = CONTEXT_MENU.map((section) => section.filter(isEnabled)).filter((section) => section.length > 0);
  return sections.map((section, k) => (
    <Fragment key={k}>
      {k > 0 && <ContextMenu.Separator className="menu-rule" />}
      {section.map((command) => (
        <Item key={command.label} command={command} menu={ContextMenu} />
      ))}
    </Fragment>
  ));
}

export function WithContextMenu({ children }: { children: ReactElement }): ReactElement {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Content className="menu" collisionPadding={8} onCloseAutoFocus={restoreFocus}>
        <ContextItems />
      </ContextMenu.Content>
    </ContextMenu.Root>
  );
}
