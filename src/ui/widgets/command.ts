// The type of a command, and how one is shown and run.
import type { LucideIcon } from 'lucide-react';
import { useSyncExternalStore } from 'react';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { usePanels } from '../state/panels';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';

export interface Look {
  readonly label: string;
  readonly icon?: LucideIcon;
}

/** Something that the user can do. Menus, buttons, shortcuts, the palette and the shortcut sheet are all made of these. */
export interface Command extends Look {
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. */
  readonly keys?: readonly string[];
  /** The browser turns the keys into an event of its own, so they are only listed. */
  readonly native?: boolean;
  /** The keys also work while typing in a field. */
  readonly inFields?: boolean;
  /** Each click of a double click on its button counts. */
  readonly repeats?: boolean;
  /** Another look for the present state, as Pause is for Play. */
  look?(): Look | false;
  enabled?(): boolean;
  run(): unknown;
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}

export function lookOf(command: Command): Look {
  return command.look?.() || command;
}

export function execute(command: Command): void {
  if (!isEnabled(command)) return;
  const attempt = async (): Promise<unknown> => command.run();
  attempt().catch(reportError);
}

function subscribe(listener: () => void): () => void {
  const stops = [useDocument, useRun, useScreen, usePanels].map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

export function useCommand(command: Command): Look & { enabled: boolean } {
  const enabled = useSyncExternalStore(subscribe, () => isEnabled(command));
  const label = useSyncExternalStore(subscribe, () => lookOf(command).label);
  return { label, icon: lookOf(command).icon, enabled };
}
