import { describe, expect, test } from 'vitest';
import { describeChange } from '../../diff/words';
import { openModel } from '../../file/open';
import { writeGarland } from '../../file/write';
import { findModule } from '../../model/model';
import { designOf, modelOf, moduleOf, traceOf } from '../../testing/models';
import { connect } from '../channels';
import { renameModule } from '../modules';
import { addNode, renameNode, setProperty } from '../nodes';
import { renameParam, setArgument } from '../parameters';
import { setPositions } from '../placement';
import { fingerprintOf } from './fingerprint';
import { editsOf, libraryOf, outdatedWithin } from './origins';
import { copyFromLibrary } from './place';
import { planUpdate } from './update';

const ports = { a: { kind: 'input', type: 'flit' }, b: { kind: 'output' } };
const parts = {
  ...modelOf(
    moduleOf('lane', { ...ports, s: { kind: 'instance', module: 'stage' } }, ['a.o > s.a', 's.b > b.i'], { k: 1 }),
    moduleOf('stage', { ...ports, q: { kind: 'queue', size: 'DEPTH' } }, ['a.o > q.i', 'q.o > b.i']),
    moduleOf('other', { a: { kind: 'input', bundle: 'link' } }, []),
  ),
  version: 2,
  title: 'Parts',
  constants: { DEPTH: 2, N: 4, UNUSED: 1 },
  types: { flit: { dst: { max: 'N-1' } } },
  bundles: { link: [{ name: 'data', type: 'flit' }] },
};
const library = (change = (model) => model) => {
  const copy = structuredClone(parts);
  return libraryOf(change(copy) ?? copy, 'parts.xmas.json');
};
const reopened = (model) => openModel('saved', new TextEncoder().encode(writeGarland(model))).model;
const bare = modelOf(
  moduleOf('main', { src: { kind: 'source', emit: [{ dst: 1 }] }, snk: { kind: 'sink', mode: 'dead' } }, []),
);

function placed(document = bare) {
  const { model, instance } = copyFromLibrary(document, 'main', library(), 'lane');
  const added = addNode(model, 'main', { ...instance, name: 'L' }, [0, 0]);
  const [name] = added.selection.nodes;
  const fed = connect(added.model, 'main', 'src.o', `${name}.a`);
  return reopened(setArgument(connect(fed, 'main', `${name}.b`, 'snk.i'), 'main', name, 'k', 5));
}
const outdated = (model, newer, name = 'lane') => outdatedWithin(model, name, newer).map((copy) => copy.name);
const deeper = library((model) => void (model.modules[1].nodes[2].size = 'DEPTH + 1'));
const instanceIn = (model) => model.modules[0].nodes[2];

describe('placing', () => {
  test('brings just what the module needs, and notes where it came from', () => {
    const model = placed();
    expect(model).toMatchObject({ version: 2, types: parts.types });
    expect(model.constants).toEqual({ DEPTH: 2, N: 4 });
    expect(model.bundles).toBeUndefined();
    expect(model.modules.map(({ name, origin }) => `${name} ${origin?.library}`).sort()).toEqual([
      'lane Parts',
      'main undefined',
      'stage Parts',
    ]);
    expect(outdated(model, library())).toEqual([]);
    expect(traceOf(designOf(model), 3)).toHaveLength(3);
  });

  test('again uses the copy, even under another name', () => {
    const model = renameModule(renameModule(placed(), 'lane', 'road'), 'stage', 'step');
    const again = copyFromLibrary(model, 'main', library(), 'lane');
    expect(again.model).toBe(model);
    expect(again.instance.module).toBe('road');
  });

  test("shares a constant with earlier copies, but not with the user's own of another value", () => {
    const first = placed({ ...bare, version: 2, constants: { N: 9 } });
    expect(first.constants).toEqual({ N: 9, N_2: 4, DEPTH: 2 });
    const changed = { ...first, constants: { ...first.constants, N_2: 3 } };
    const { model, remarks } = copyFromLibrary(changed, 'main', library(), 'other');
    expect(model.constants).toEqual(changed.constants);
    expect(model.types).toEqual({ flit: { dst: { max: 'N_2-1' } } });
    expect(remarks).toContain('Here N_2 is 3, and in the library it is 4.');
    const wider = library((parts) => void Object.assign(parts.constants, { N: 8 }));
    expect(planUpdate(first, ['lane'], wider).model.constants).toEqual({ N: 9, N_2: 8, DEPTH: 2 });
  });

  test('an origin needs version 2', () => {
    const { modules } = placed();
    const text = JSON.stringify({ ...bare, modules: [{ ...bare.modules[0], origin: modules[1].origin }] });
    expect(() => openModel('old', new TextEncoder().encode(text))).toThrow('"origin" needs "version": 2');
  });

  test('fingerprints stay as files have them', () => {
    expect(fingerprintOf(parts, 'stage')).toMatchInlineSnapshot(`"51c6e5714babbac1-1b79c080"`);
  });
});

describe('an update', () => {
  test('reaches a module through one that uses it, and behaves as a fresh copy would', () => {
    const model = placed();
    expect(outdated(model, deeper)).toEqual(['stage']);
    const update = planUpdate(model, ['lane'], deeper);
    expect(update).toMatchObject({ updated: ['stage'], edited: [], losses: [], remarks: [] });
    expect(update.changes.map(describeChange)).toEqual(['queue q']);
    expect(outdated(reopened(update.model), deeper)).toEqual([]);
    const byHand = setProperty(model, 'stage', 'q', 'size', 3);
    expect(traceOf(designOf(update.model), 8)).toEqual(traceOf(designOf(byHand), 8));
    expect(traceOf(designOf(update.model), 8)).not.toEqual(traceOf(designOf(model), 8));
  });

  test("tells of the user's edits where it replaces them, and keeps the others", () => {
    const edited = setProperty(setProperty(placed(), 'stage', 'q', 'flow', true), 'lane', 'b', 'optional', true);
    const update = planUpdate(edited, ['lane'], deeper);
    expect(update.edited).toEqual([{ module: 'stage', edits: 'circuit' }]);
    expect(findModule(update.model, 'lane')).toBe(findModule(edited, 'lane'));
    expect(editsOf(update.model, findModule(update.model, 'stage'))).toBeUndefined();
    const moved = setPositions(placed(), 'stage', new Map([['q', [50, 50]]]));
    expect(planUpdate(moved, ['lane'], deeper).edited).toEqual([{ module: 'stage', edits: 'drawing' }]);
  });

  test('follows renamed ports and parameters', () => {
    const newer = library((model) => renameParam(renameNode(model, 'lane', 'a', 'west'), 'lane', 'k', 'width'));
    const { model, losses } = planUpdate(placed(), ['lane'], newer);
    expect(losses).toEqual([]);
    expect(instanceIn(model).args).toEqual({ width: 5 });
    expect(model.modules[0].channels[0].to).toBe(`${instanceIn(model).name}.west`);
    expect(traceOf(designOf(model), 3)).toHaveLength(3);
  });

  test('names the wires and arguments that lose their ports', () => {
    const newer = library(({ modules: [lane] }) => {
      lane.params = undefined;
      lane.nodes[1] = { name: 'b', kind: 'sink' };
      lane.nodes.push({ name: 'spare', kind: 'input' });
    });
    const { model, losses, remarks } = planUpdate(placed(), ['lane'], newer);
    expect(losses).toEqual([
      expect.stringContaining('argument k = 5'),
      expect.stringMatching(/wire \S+ loses its port \S+\.b/),
    ]);
    expect(remarks).toEqual(['The new input spare of lane needs a wire.']);
    expect(model.modules[0].channels).toHaveLength(1);
    expect(instanceIn(model).args).toBeUndefined();
  });

  test('changes a constant unless the document has set it', () => {
    const newer = library((model) => void (model.constants = { DEPTH: 8, N: 16 }));
    const update = planUpdate({ ...placed(), constants: { DEPTH: 2, N: 3 } }, ['lane'], newer);
    expect(update.model.constants).toEqual({ DEPTH: 8, N: 3 });
    expect(update.remarks).toEqual(['Here N is 3, and in the library it is 16.']);
    expect(outdated(update.model, newer)).toEqual([]);
  });

  test("changes the library's type, and not the user's own type or module of the same name", () => {
    const own = { ...bare, version: 2, types: { flit: { mine: { bits: 1 } } } };
    const model = placed({ ...own, modules: [...own.modules, moduleOf('stage', {}, [])] });
    const newer = library((changed) => {
      changed.types.flit.dst.max = 'N';
      changed.modules[0].nodes.push({ name: 'o', kind: 'instance', module: 'other' });
    });
    const update = planUpdate(model, ['lane'], newer);
    expect(update.edited).toEqual([]);
    expect(update.model.types).toEqual({ flit: own.types.flit, flit_2: { dst: { max: 'N' } } });
    expect(update.model.bundles).toEqual({ link: [{ name: 'data', type: 'flit_2' }] });
    expect(update.model.modules.map(({ name }) => name).sort()).toEqual(['lane', 'main', 'other', 'stage', 'stage2']);
    expect(findModule(update.model, 'stage').nodes).toEqual([]);
    expect(findModule(update.model, 'lane').nodes[2].module).toBe('stage2');
    expect(outdated(reopened(update.model), newer)).toEqual([]);
  });
});
