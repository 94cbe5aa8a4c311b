import type { ReactElement } from 'react';
import { OptionalButton } from '../widgets/OptionalButton';
import { DECLARE } from './commands';

/** The buttons for the selected ports, or for a source. */
export function PortActions(): ReactElement[] {
  return [DECLARE.takeType, DECLARE.bundle, DECLARE.unbundle].map((command) => (
    <OptionalButton key={command.label} command={command} showLabel />
  ));
}
