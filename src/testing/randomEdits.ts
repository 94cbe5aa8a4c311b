import { repeat } from '../edit/arrays/repeat';
import { unrepeat } from '../edit/arrays/unrepeat';
import { everythingIn, selectionOf } from '../edit/change';
import * as channels from '../edit/channels';
import { copy } from '../edit/clipboard';
import { paste } from '../edit/paste';
import { group } from '../edit/group';
import { inline } from '../edit/inline';
import * as modules from '../edit/modules';
import { setTop } from '../edit/top';
import * as nodes from '../edit/nodes';
import * as parameters from '../edit/parameters';
import * as placement from '../edit/placement';
import * as properties from '../edit/properties/lists';
import { probeBetween } from '../edit/properties/proposal';
import { LIBRARY } from '../library/library';
import { isPortNode, PRIMITIVES, propertiesOf } from '../primitives/registry';
import { AWKWARD_NAMES } from './drawings';

/** Thrown when the module has nothing to apply an edit to. */
export class NothingToEdit extends Error {}

/** Every kind of edit, by name, with arguments that a user could give: good ones and bad. `other` is another document. */
export function randomEdits(d, model, other) {
  const pick = (items) => {
    if (!items?.length) throw new NothingToEdit();
    return d.pick(items);
  };
  const host = d.pick(model.modules);
  const at = [model, host.name];
  const point = () => [10 * d.int(-40, 40), 10 * d.int(-40, 40)];
  const name = () => d.pick([...AWKWARD_NAMES, '', 'a.b', 'main', 'credit_counter', 'q']);
  const node = (test = () => true) => pick(host.nodes.filter(test));
  const instance = () => node(({ kind }) => kind === 'instance');
  const channel = () => pick(host.channels);
  const param = () => pick(Object.keys(host.params ?? {}));
  const property = () => {
    const list = d.pick(['assert', 'probes'] as const);
    return { module: host.name, list, item: pick([...(host[list] ?? []).keys()]) };
  };
  const paramName = () => d.pick(['k', 'n', 'tag', '__proto__', 'глубина', 'two words', 'in', '']);
  const selection = (module = host, share = d.pick([0.1, 0.4, 1])) =>
    selectionOf(
      Object.fromEntries(
        Object.entries(everythingIn(module)).map(([kind, all]) => [kind, [...all].filter(() => d.chance(share))]),
      ),
    );
  const end = (side) =>
    d.chance(0.8) ? pick(channels.freePorts(model, host, side)) : channel()[d.pick(['from', 'to'])];
  const values = {
    count: () => d.pick([0, 1, 3, 'k', '2 * k', '(']),
    ports: () => d.pick([0, 1, 2, 3, 5, NaN]),
    choice: ({ options }) => d.pick(options),
    flag: () => d.chance(0.5),
    rate: () => d.pick([0.1, 2, NaN]),
    pattern: () => '110',
    emit: () => d.pick(['', 'n in [0..k]', [{ n: 1 }]]),
    init: () => d.pick([1, 'k', [{ n: 1 }]]),
    rewrite: () => d.pick(['', 'n := k', 'drop']),
    rewrites: () => d.list(0, 3, () => 'drop *'),
    condition: () => d.pick(['', 'n == k']),
    integer: () => d.pick(['', 'n', 'n % k']),
    type: () => d.pick(['', ...Object.keys(model.types ?? {})]),
    bundle: () => d.pick(['', ...Object.keys(model.bundles ?? {})]),
    names: () => d.pick([[], ['a'], ['a', 'b']]),
    variables: () => d.pick([{}, { v: { max: 'k' } }, { k: { labels: ['x', 'y'], init: 'y' } }]),
    rules: () => d.list(0, 2, () => ({ take: ['a'], when: d.pick(['n < k', 'a.n == v', '(']), set: 'v := k' })),
    conditions: () => d.list(0, 3, (k) => `n == ${k}`),
  };
  const pasteFrom = (source) => {
    const from = d.pick(source.modules);
    return paste(...at, copy(source, from.name, selection(from)), point()).model;
  };

  return {
    addNode: () => nodes.addNode(...at, nodes.blankNode(d.pick([...PRIMITIVES.keys()])), point()).model,
    addInstance: () => nodes.addNode(...at, nodes.blankInstance(d.pick(model.modules).name), point()).model,
    remove: () => nodes.removeItems(...at, selection(host, 0.1)),
    removePort: () => nodes.removeItems(...at, selectionOf({ nodes: [node(isPortNode).name] })),
    renameNode: () => nodes.renameNode(...at, node().name, name()),
    renamePort: () => nodes.renameNode(...at, node(isPortNode).name, name()),
    setProperty() {
      const { name, kind } = node();
      const [property, definition] = pick(propertiesOf(kind));
      return nodes.setProperty(...at, name, property, d.chance(0.1) ? undefined : values[definition.type](definition));
    },
    setModule: () => nodes.setProperty(...at, instance().name, 'module', d.pick(model.modules).name),
    removeCondition() {
      const { name, when } = node(({ when }) => when?.length > 0);
      return nodes.removeCondition(...at, name, 'when', d.int(0, when.length - 1));
    },
    connect: () => channels.connect(...at, end('outputs'), end('inputs')),
    reconnect() {
      const { name, from, to } = channel();
      return channels.reconnect(...at, name, ...(d.chance(0.5) ? [end('outputs'), to] : [from, end('inputs')]));
    },
    renameChannel: () => channels.renameChannel(...at, channel().name, name()),
    setBends: () => channels.setBends(...at, channel().name, d.list(0, 2, point)),
    splice() {
      const added = nodes.addNode(...at, nodes.blankNode(d.pick([...PRIMITIVES.keys()])), point());
      return channels.splice(added.model, host.name, [...added.selection.nodes][0], channel().name, d.int(0, 1));
    },
    dissolve: () => channels.dissolve(...at, node().name),
    paste: () => pasteFrom(model),
    pasteFromOther: () => pasteFrom(other),
    group: () => group(...at, selection(), name()).model,
    inline: () => inline(...at, (d.chance(0.9) ? instance() : node()).name).model,
    repeat: () =>
      repeat(...at, selection(), { index: d.pick(['i', 'j', 'k', 'in']), first: '0', last: d.pick(['1', 'k', '(']) })
        .model,
    unrepeat: () => unrepeat(...at, selection()).model,
    addAssertion: () =>
      properties.addProperty(...at, properties.assertionOn(node(({ kind }) => kind === 'queue'))).model,
    addProbe: () => properties.addProperty(...at, probeBetween(model, host, [channel().name, channel().name])).model,
    renameProperty: () => properties.renameProperty(model, property(), name()),
    removeProperty: () => properties.removeProperty(model, property()),
    addModule: () => modules.addModule(model, { name: name(), nodes: [], channels: [] }).model,
    duplicateModule: () => modules.addModule(model, host).model,
    importModule: () => modules.importModule(model, LIBRARY, d.pick(LIBRARY.modules).name).model,
    renameModule: () => modules.renameModule(...at, name()),
    removeModule: () => modules.removeModule(...at),
    setTop: () => setTop(...at),
    setParam: () => parameters.setParam(...at, paramName(), d.pick([1, 4, -2, 1.5, 1e30])),
    renameParam: () => parameters.renameParam(...at, param(), paramName()),
    removeParam: () => parameters.removeParam(...at, param()),
    setArgument: () =>
      parameters.setArgument(...at, instance().name, paramName(), d.pick([2, 'k + 1', NaN, undefined])),
    move: () => placement.moveItems(...at, selection(), point()),
    setPositions: () => placement.setPositions(...at, new Map([...selection().nodes].map((name) => [name, point()]))),
    turn: () =>
      placement.turnNodes(...at, selection().nodes, d.pick(['clockwise', 'anticlockwise', 'horizontal', 'vertical'])),
    align: () => placement.alignNodes(...at, selection().nodes, d.int(0, 1), d.pick([0, 0.5, 1])),
    distribute: () => placement.distributeNodes(...at, selection().nodes, d.int(0, 1)),
    addNote: () => placement.addNote(...at, { text: `${name()}\n${name()}`, at: point() }).model,
    addFrame: () => placement.addFrame(...at, name(), placement.selectionBounds(model, host, selection())).model,
    changeNote: () => placement.changeNote(...at, host.notes?.indexOf(pick(host.notes)) ?? 0, { text: name() }),
    changeFrame: () => placement.changeFrame(...at, host.frames?.indexOf(pick(host.frames)) ?? 0, { at: point() }),
  };
}
