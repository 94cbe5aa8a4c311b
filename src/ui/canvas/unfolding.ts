// The commands that look into arrays and bundles.
import { Grid2x2, Layers } from 'lucide-react';
import { neighbourCopy, type Item } from '../../drawing/copies';
import { wholeBundleOf } from '../../drawing/shown';
import { unfoldingRefusal } from '../../drawing/unfold';
import { namesakesOf } from '../../drawing/wireCopies';
import { isArray } from '../../elaborate/repeat';
import { EditError, nodeNamed, patch, revise, withModule } from '../../edit/change';
import { isInstance, type Channel, type ModelNode, type Module } from '../../model/model';
import { keepingWhole } from '../state/camera';
import { chooseIndices, siteOnShow, useCopies, type ItemKind } from '../state/copies';
import { currentModule, edit, useDocument } from '../state/document';
import { selectedInstance } from '../state/navigation';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';

/** Arrays that share a name unfold together. */
function isUnfolded(module: Module, node: ModelNode): boolean {
  return namesakesOf(module, node).some(({ unfolded }) => unfolded);
}

export function toggleUnfolded(kind: ItemKind, name: string): void {
  const keepWhole = keepingWhole();
  edit((model, module) =>
    withModule(model, module, (host) => {
      const toggled = (channel: Channel): Channel => patch(channel, { unfolded: channel.unfolded ? undefined : true });
      if (kind === 'channel')
        return { channels: revise(host.channels, (own) => (own.name === name ? toggled(own) : own)) };
      const node = nodeNamed(host, name);
      const unfolded = isUnfolded(host, node) ? undefined : true;
      const refusal = unfolded && unfoldingRefusal(model, host, node, siteOnShow().scope);
      if (refusal) throw new EditError(refusal);
      const family = namesakesOf(host, node);
      return { nodes: revise(host.nodes, (own) => (family.includes(own) ? patch(own, { unfolded }) : own)) };
    }),
  );
  keepWhole();
}

/** The one selected array of instances, or wire of a bundle. */
function unfoldable(): { kind: ItemKind; name: string; unfolded?: boolean } | undefined {
  const node = selectedInstance();
  if (node && isInstance(node) && isArray(node))
    return { kind: 'node', name: node.name, unfolded: isUnfolded(currentModule(), node) };
  const { channels } = selected();
  const [name] = channels;
  const module = currentModule();
  if (channels.size !== 1 || !wholeBundleOf(useDocument.getState().model, module, 'channel', name)) return undefined;
  return { kind: 'channel', name, unfolded: module.channels.find((channel) => channel.name === name)?.unfolded };
}

/** The selected array, or else the sheet's first. */
function steppedArray(): Item | undefined {
  if (useDocument.getState().model.version === 1) return undefined;
  const { nodes, channels } = currentModule();
  return (
    nodes.find((node) => isArray(node) && selected().nodes.has(node.name)) ??
    channels.find((channel) => isArray(channel) && selected().channels.has(channel.name)) ??
    nodes.find(isArray) ??
    channels.find(isArray)
  );
}

function stepCommand(label: string, key: string, by: 1 | -1): Command {
  return {
    label,
    keys: [key],
    enabled: () => steppedArray() !== undefined,
    run() {
      const array = steppedArray();
      if (array) chooseIndices(neighbourCopy(array, siteOnShow().scope, useCopies.getState().chosen, by));
    },
  };
}

export const COPIES = {
  next: stepCommand('Show the next copy', 'I', 1),
  previous: stepCommand('Show the previous copy', 'Shift+I', -1),
  unfold: {
    label: 'Unfold the array or the bundle',
    icon: Grid2x2,
    keys: ['Shift+U'],
    look: () => unfoldable()?.unfolded === true && { label: 'Fold it again', icon: Layers },
    enabled: () => unfoldable() !== undefined,
    run() {
      const item = unfoldable();
      if (item) toggleUnfolded(item.kind, item.name);
    },
  },
} satisfies Record<string, Command>;
