import type { ReactElement } from 'react';
import { useCommand, type Command } from './command';
import { CommandButton } from './CommandButton';

/** A button that is only there while its command applies. */
export function OptionalButton({ command, showLabel }: { command: Command; showLabel?: boolean }): ReactElement | null {
  return useCommand(command).enabled ? <CommandButton command={command} showLabel={showLabel} /> : null;
}
