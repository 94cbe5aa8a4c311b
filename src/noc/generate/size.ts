// Refuses a network that checking would refuse for its size, before the time is spent on building it.
import { MAX_FLAT_NODES } from '../../elaborate/limits';
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';
import { RouterBuilder } from './router';
import { settingName, type Options } from './settings';
import type { Topology } from './topology';
import type { Sender } from './traffic';
import type { Turns } from './turns';

/** `turns` may be only a part of them, since more turns never take fewer nodes. */
export function checkSize(topology: Topology, options: Options, senders: readonly Sender[], turns: Turns): void {
  // Routers with the same turns have the same number of nodes, so only one of each sort is built.
  const sizes = new Map<string, number>();
  let nodes = 0;
  for (const [k, router] of topology.routers.entries()) {
    const entries = turns.entries[k];
    const sort = entries
      .map(({ port, vc, turns: own }) => `${port} ${vc}: ${own.map(({ to }) => `${to.port} ${to.vc}`).join()}`)
      .join(';');
    const build = (): number =>
      new RouterBuilder(topology, options, turns, router, entries).build(senders[router.terminal ?? -1]).nodes.length;
    const size = sizes.get(sort) ?? build();
    sizes.set(sort, size);
    // Its instance counts too.
    nodes += size + 1;
    if (nodes <= MAX_FLAT_NODES) continue;
    const remedy = options.vcs > 1 ? `, or lower ${settingName(options, 'vcs')}` : '';
    throw new InputError(
      `This network would have more nodes than the limit of ${grouped(MAX_FLAT_NODES)}. Make it smaller${remedy}.`,
    );
  }
}
