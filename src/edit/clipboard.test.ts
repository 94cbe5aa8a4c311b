import { expect, test } from 'vitest';
import { writeGarland } from '../file/write';
import { openModel } from '../file/open';
import { emptyModel, findModule, findNode } from '../model/model';
import { example } from '../testing/drawings';
import { chain, designOf, traceOf } from '../testing/models';
import { everythingIn, selectionOf } from './change';
import { copy } from './clipboard';
import { paste } from './paste';
import { setProperty } from './nodes';
import { moveItems } from './placement';

const names = (items) => items.map(({ name }) => name);
const clipboard = (model, module, selection = everythingIn(findModule(model, module))) =>
  openModel('clipboard', Buffer.from(writeGarland(copy(model, module, selection)))).model;
const agents = example('two-agents');
const agentP = clipboard(agents, 'two_agents', selectionOf({ nodes: ['P'] }));

test('a whole design pasted into an empty document runs as before', () => {
  const { model } = paste(emptyModel(), 'main', clipboard(agents, 'two_agents'), [100, 0]);
  expect(traceOf(designOf(model), 50)).toEqual(traceOf(designOf(agents), 50));
});

test('a duplicate gets new names, its inner channels only, and no new modules', () => {
  const original = chain([{ kind: 'source' }, { kind: 'queue', at: [50, 0] }, { kind: 'sink' }]);
  const copied = clipboard(original, 'main', selectionOf({ nodes: ['n1', 'n2'] }));
  const { model, selection } = paste(original, 'main', copied, [20, 20]);
  expect([...selection.nodes]).toEqual(['n3', 'n4']);
  expect(findNode(model.modules[0], 'n3')).toEqual({ name: 'n3', kind: 'queue', at: [70, 20] });
  expect(model.modules[0].channels.slice(2)).toEqual([{ name: 'c2', from: 'n3.o', to: 'n4.i' }]);
  expect(paste(agents, 'two_agents', agentP, [0, 0]).model.modules).toHaveLength(agents.modules.length);
});

test('a module that is only drawn differently is shared', () => {
  const target = moveItems(example('credit-loop'), 'credit_counter', selectionOf({ nodes: ['mint'] }), [0, 50]);
  const { modules } = paste(target, 'credit_loop', agentP, [0, 0]).model;
  expect(names(modules).sort()).toEqual(['agent', 'credit_counter', 'credit_loop', 'random_delay']);
});

test('a different module of the same name is kept apart with all that use it, once', () => {
  const target = setProperty(agents, 'credit_counter', 'out', 'size', 9);
  const once = paste(target, 'two_agents', agentP, [0, 0]).model;
  expect(once.modules.slice(1, 4)).toEqual(target.modules.slice(1));
  expect(names(once.modules.slice(4))).toEqual(['credit_counter2', 'agent2']);
  expect(findNode(once.modules[0], 'P2').module).toBe('agent2');
  expect(findNode(findModule(once, 'agent2'), 'cc_req').module).toBe('credit_counter2');
  expect(findNode(findModule(once, 'credit_counter2'), 'out').size).toBe('k');
  expect(names(paste(once, 'two_agents', agentP, [0, 0]).model.modules)).toEqual(names(once.modules));
});

test('an instance cannot be pasted into its own module', () => {
  expect(() => paste(agents, 'agent', agentP, [0, 0])).toThrow(/contain itself/);
  expect(() => paste(agents, 'random_delay', agentP, [0, 0])).toThrow(/contain itself/);
});

test("parameters come along, and the host's values win", () => {
  const { model } = paste(example('credit-loop'), 'credit_loop', agentP, [0, 0]);
  expect(model.modules[0].params).toEqual({ k: 3, credits: 2 });
});

test("one side's parameter does not capture the other side's field", () => {
  const field = chain([{ kind: 'source', emit: 'n == 1' }, { kind: 'function', apply: 'v := n' }, { kind: 'sink' }]);
  const param = chain([{ kind: 'source' }, { kind: 'function', apply: 'v := n' }, { kind: 'sink' }], { n: 7 });
  const values = (host, guest) => {
    const { model } = paste(host, 'main', clipboard(guest, 'main'), [0, 100]);
    const [{ channels }] = traceOf(designOf(model), 1);
    return model.modules[0].channels.map(({ name }) => channels[name].data.v).filter(Boolean);
  };
  expect(values(field, param)).toEqual([1, 7]);
  expect(values(param, field)).toEqual([7, 1]);
});
