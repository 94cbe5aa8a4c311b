// A wire that ends on a machine's body gives it a port. The canvas needs this at once, so it imports little.
import { isIdentifier } from '../../expr/tokens';
import { drawnMachine } from '../../model/machine';
import { parsePort, type Model } from '../../model/model';
import { freshName } from '../../model/names';
import { moduleNamed, nodeNamed } from '../change';
import { withNode } from '../nodes';

/** The port is named after the pin `far` that it will be wired to, or after that pin's node if it is only `o` or `i1`. */
export function withNewPort(
  model: Model,
  module: string,
  node: string,
  side: 'inputs' | 'outputs',
  far: string,
): { model: Model; port: string } {
  const machine = drawnMachine(nodeNamed(moduleNamed(model, module), node));
  const other = parsePort(far);
  const wanted = /^[io]\d*$/.test(other.port) ? other.node : other.port;
  const usual = side === 'inputs' ? 'i' : 'o';
  const port = freshName(isIdentifier(wanted) ? wanted : usual, new Set([...machine.inputs, ...machine.outputs]));
  return { model: withNode(model, module, node, () => ({ [side]: [...machine[side], port] })), port };
}
