// The commands for constants, types and bundles. Their edits are fetched when they are first run.
import { Braces, Cable, Split } from 'lucide-react';
import { isPortNode } from '../../primitives/registry';
import { edit } from '../state/document';
import { selectedNodes } from '../state/navigation';
import { showDialog } from '../state/screen';
import type { Command } from '../widgets/command';

function selectsPlainPorts(): boolean {
  const nodes = selectedNodes();
  return nodes.length > 1 && nodes.every((node) => isPortNode(node) && !node.bundle);
}

function selectsBundlePort(): boolean {
  const nodes = selectedNodes();
  return nodes.length === 1 && isPortNode(nodes[0]) && Boolean(nodes[0].bundle);
}

function selectsUntypedEnd(): boolean {
  const nodes = selectedNodes();
  return (
    nodes.length === 1 &&
    nodes.every((node) => (isPortNode(node) || node.kind === 'source') && !node.bundle && !node.type)
  );
}

export const DECLARE = {
  open: { label: 'Constants, types and bundles', icon: Braces, run: () => showDialog({ kind: 'declarations' }) },
  takeType: {
    label: 'Declare the inferred type',
    enabled: selectsUntypedEnd,
    run: async () => (await import('./takeType')).takeInferredType(),
  },
  bundle: {
    label: 'Bundle these ports',
    icon: Cable,
    enabled: selectsPlainPorts,
    async run(): Promise<void> {
      const { bundlePorts } = await import('../../edit/declarations/bundlePorts');
      edit((model, module, { nodes }) => bundlePorts(model, module, nodes));
    },
  },
  unbundle: {
    label: 'Take the bundle apart',
    icon: Split,
    enabled: selectsBundlePort,
    async run(): Promise<void> {
      const { unbundlePort } = await import('../../edit/declarations/unbundle');
      edit((model, module, { nodes: [name] }) => unbundlePort(model, module, name));
    },
  },
} satisfies Record<string, Command>;
