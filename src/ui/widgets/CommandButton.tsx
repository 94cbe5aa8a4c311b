import type { ReactElement } from 'react';
import { execute, useCommand, type Command } from './command';
import { describeKeys } from './keys';

interface Props {
  readonly command: Command;
  readonly showLabel?: boolean;
  readonly className?: string;
}

export function CommandButton({ command, showLabel, className = '' }: Props): ReactElement {
  const { label, icon: Icon, enabled } = useCommand(command);
  const labelled = showLabel || !Icon;
  const unseenLabel = labelled ? undefined : label;
  return (
    <button
      className={`${labelled ? 'button' : 'icon-button'} ${className}`}
      aria-label={unseenLabel}
      title={command.keys ? `${label} (${describeKeys(command.keys[0])})` : unseenLabel}
      data-repeats={command.repeats}
      disabled={!enabled}
      onClick={() => execute(command)}
    >
      {Icon && <Icon aria-hidden />}
      {labelled && label}
    </button>
  );
}
