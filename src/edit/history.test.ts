import { expect, test } from 'vitest';
import { pinAt } from '../drawing/pins';
import { withVersionNeeded } from '../elaborate/version';
import { writeGarland } from '../file/write';
import { openModel } from '../file/open';
import { emptyModel } from '../model/model';
import { portsOf } from '../primitives/registry';
import { dice, seeds } from '../testing/dice';
import { deepFreeze, example, EXAMPLE_FILES } from '../testing/drawings';
import { NothingToEdit, randomEdits } from '../testing/randomEdits';
import { inSlowSuite } from '../testing/suites';
import { EditError } from './change';
import { NO_HISTORY, record, redo, undo } from './history';
import { sameBehaviour } from './modules';
import { sideEffects } from './sideEffects';

const DOCUMENTS = [...[...EXAMPLE_FILES.keys()].map(example), deepFreeze(emptyModel())];
const DRAWING_ONLY = /^(setBends|move|setPositions|turn|align|distribute|(add|change)(Note|Frame))$/;

function faultsOf(model) {
  const faults = [];
  const named = (items, name) => items?.find((item) => item.name === name);
  const checkNames = (items) =>
    items.forEach((item) => {
      if (!/^[^.]+$/.test(item.name) || named(items, item.name) !== item) faults.push(`name "${item.name}"`);
    });
  checkNames(model.modules);
  if (!named(model.modules, model.top)) faults.push('no top');
  for (const module of model.modules) {
    checkNames(module.nodes);
    checkNames(module.channels);
    for (const [end, side] of [
      ['from', 'outputs'],
      ['to', 'inputs'],
    ]) {
      const free = new Set(module.nodes.flatMap((n) => portsOf(n, model)[side].map((port) => `${n.name}.${port}`)));
      // Several wires may meet at a pin of an array or a bundle.
      const isSound = (text) =>
        model.version > 1 && /[[:]/.test(text) ? pinAt(model, module, text) : free.delete(text);
      for (const channel of module.channels) if (!isSound(channel[end])) faults.push(`end ${channel[end]}`);
    }
  }
  // Take away the modules whose instances are all accounted for. What is left contains itself, or a missing module.
  const done = new Set();
  for (let round = 0; round < model.modules.length; round++) {
    for (const { name, nodes } of model.modules)
      if (nodes.every((node) => node.kind !== 'instance' || done.has(node.module))) done.add(name);
  }
  if (done.size < model.modules.length) faults.push('recursive or missing module');
  for (const { channel, queue, machine, probe, clock, group } of model.waves ?? []) {
    if (named(model.clocks, clock) || group !== undefined) continue;
    const path = channel ?? queue ?? machine ?? probe;
    const parts = path.replace(/:[^.:\]]+(\[\d+\])*$/, (member) => (model.bundles ? '' : member)).split('.');
    const drawn = (items, part) =>
      items?.find(({ name, for: ranges }) => (ranges ? part.startsWith(`${name}[`) : part === name));
    let scope = named(model.modules, model.top);
    let owner;
    for (const part of parts.slice(0, -1)) {
      owner = drawn(scope?.nodes, part);
      scope = named(model.modules, owner?.module);
    }
    const items = scope?.[(channel && 'channels') ?? (probe && 'probes') ?? 'nodes'];
    const isOutputQueue = owner?.kind === 'machine' && owner.outputs?.includes(parts.at(-1));
    if (!isOutputQueue && !drawn(items, parts.at(-1))) faults.push(`wave ${path}`);
  }
  return faults;
}

function session(seed, made) {
  const d = dice(seed);
  let [model, history] = [DOCUMENTS[seed % DOCUMENTS.length], NO_HISTORY];
  const texts = [writeGarland(model)];
  while (texts.length <= 60) {
    const [kind, edit] = d.pick(Object.entries(randomEdits(d, model, d.pick(DOCUMENTS))));
    const where = `seed ${seed}, step ${texts.length}, ${kind}`;
    let next;
    try {
      next = deepFreeze(withVersionNeeded(edit()));
    } catch (error) {
      if (error instanceof EditError || error instanceof NothingToEdit) continue;
      throw new Error(where, { cause: error });
    }
    if (next === model) continue;
    made.add(kind);
    const text = writeGarland(next);
    expect(faultsOf(next), where).toEqual([]);
    const reopened = openModel(where, Buffer.from(text)).model;
    expect(writeGarland(reopened), where).toBe(text);
    expect(sameBehaviour(next, reopened), where).toBe(true);
    if (DRAWING_ONLY.test(kind)) expect(sameBehaviour(model, next), where).toBe(true);
    const told = sideEffects(model, next);
    expect(told.join(), where).not.toMatch(/undefined|\[object/);
    if (DRAWING_ONLY.test(kind)) expect(told, where).toEqual([]);
    [model, history] = [next, record(history, model)];
    texts.push(text);
  }
  for (const [step, expected] of [
    [undo, texts.slice(0, -1).reverse()],
    [redo, texts.slice(1)],
  ]) {
    for (const text of expected) {
      ({ state: model, history } = step(history, model));
      expect(writeGarland(model)).toBe(text);
    }
    expect(step(history, model)).toBeUndefined();
  }
}

test('random edits keep the model sound, and undo and redo give the same bytes', () => {
  const made = new Set();
  for (const seed of seeds(inSlowSuite ? 30 : 4)) session(seed, made);
  if (!inSlowSuite) return;
  // Which edits come up depends on the examples, so go on until the rarest has been made.
  const all = Object.keys(randomEdits(dice(0), emptyModel(), emptyModel()));
  for (const seed of seeds(300).slice(30)) if (made.size < all.length) session(seed, made);
  expect([...made].sort()).toEqual(all.sort());
});

test('edits of one gesture are one step, but not across an undo', () => {
  const typed = record(record(record(NO_HISTORY, 'a'), 'b', 'field'), 'c', 'field');
  const back = undo(typed, 'd');
  expect(back.state).toBe('b');
  const again = record(back.history, 'b', 'field');
  expect(again.past).toEqual(['a', 'b']);
  expect(redo(again, 'e')).toBeUndefined();
});

test('a long history forgets its oldest steps', () => {
  let history = NO_HISTORY;
  for (let state = 0; state < 1200; state++) history = record(history, state);
  expect([history.past.length, history.past[0], history.past.at(-1)]).toEqual([1000, 200, 1199]);
});
