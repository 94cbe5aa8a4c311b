// The commands for modules and their instances.
import { CornerLeftUp, Group, LogIn, PackagePlus, Ungroup } from 'lucide-react';
import { addModule, duplicateModule, importModule, removeModule, reorderPort } from '../../edit/modules';
import type { Model, Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import { currentModule, edit, useDocument } from '../state/document';
import { focusInspector } from '../state/focus';
import { enter, leave, openModule, selectedInstance, selectedNodes } from '../state/navigation';
import { selected } from '../state/selection';
import { homeOf } from '../state/topics';
import type { Command } from '../widgets/command';

const isInstance = (): boolean => selectedInstance() !== undefined;
const belowTop = (): boolean => currentModule().name !== useDocument.getState().model.top;

function onInstance(act: (name: string) => unknown): () => unknown {
  return () => {
    const instance = selectedInstance();
    return instance && act(instance.name);
  };
}

function addAndOpen(add: (model: Model) => { model: Model; name: string }): void {
  const { model, name } = add(useDocument.getState().model);
  edit(() => model);
  openModule(name);
}

function create(module: Module, add = addModule): void {
  addAndOpen((model) => add(model, module));
  focusInspector();
}

/** A frame gives its label to the module. */
async function groupSelection(): Promise<void> {
  const { group } = await import('../../edit/group');
  const [index] = selected().frames;
  const frame = currentModule().frames?.[index];
  const label = frame?.label.trim().replace(/[\s.]+/g, '_');
  edit((model, module, selection) => group(model, module, selection, label || undefined));
}

async function inlineInstance(name: string): Promise<void> {
  const { inline } = await import('../../edit/inline');
  edit((model, module) => inline(model, module, name));
}

async function makeTop(): Promise<void> {
  const { setTop } = await import('../../edit/top');
  const { past } = useDocument.getState().history;
  edit((model, module) => setTop(model, module, past.findLast((revision) => revision.model.top === module)?.model));
}

function shiftPort(label: string, by: 1 | -1): Command {
  const enabled = (): boolean => selected().nodes.size === 1 && selectedNodes().every(isPortNode);
  return {
    label,
    enabled,
    repeats: true,
    run: () => edit((model, module) => reorderPort(model, module, selectedNodes()[0].name, by)),
  };
}

export function openFromLibrary(name: string): void {
  addAndOpen((model) => importModule(model, homeOf(name), name));
}

export const MODULES = {
  enter: {
    label: 'Go inside',
    icon: LogIn,
    keys: ['Enter'],
    enabled: isInstance,
    run: onInstance(enter),
  },
  leave: { label: 'Go up', icon: CornerLeftUp, keys: ['U'], enabled: belowTop, run: leave },
  group: {
    label: 'Group into a module',
    icon: Group,
    keys: ['Mod+G'],
    enabled: () => selected().nodes.size + selected().frames.size > 0,
    run: groupSelection,
  },
  inline: {
    label: 'Inline the instance',
    icon: Ungroup,
    keys: ['Mod+Shift+G'],
    enabled: isInstance,
    run: onInstance(inlineInstance),
  },
  portUp: shiftPort('List the port earlier', -1),
  portDown: shiftPort('List the port later', 1),
  new: { label: 'Add a module', icon: PackagePlus, run: () => create({ name: 'module', nodes: [], channels: [] }) },
  copy: { label: 'Duplicate this module', run: () => create(currentModule(), duplicateModule) },
  makeTop: { label: 'Make this the top module', enabled: belowTop, run: makeTop },
  remove: { label: 'Delete this module', enabled: belowTop, run: () => edit(removeModule) },
} satisfies Record<string, Command>;
