import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { diffModels } from '../../diff/diff';
import { moduleNamed, nodeNamed, withModule } from '../../edit/change';
import { renameChannel } from '../../edit/channels';
import { fingerprintOf } from '../../edit/libraries/fingerprint';
import { duplicateModule, renameModule } from '../../edit/modules';
import { renameNode } from '../../edit/nodes';
import { setArgument, setParam } from '../../edit/parameters';
import { openModel } from '../../file/open';
import { writeGarland } from '../../file/write';
import { findModule, findNode, type GeneratorRequest, type Model, type ModelNode } from '../../model/model';
import { generate } from '../generate/generate';
import { KINDS } from '../generate/settings';
import { regenerate, type Choices, type Regenerated } from './regenerate';
import { changed, startOf } from './stored';

type Settings = GeneratorRequest['settings'];

const square = (side: number): Settings => ({ width: side, height: side });
const mesh = (side = 3, more: Settings = {}): Model =>
  generate({ kind: 'mesh', settings: { ...square(side), ...more } });
const errorsIn = (model: Model): string[] =>
  compile(model).problems.flatMap(({ severity, message }) => (severity === 'error' ? message : []));
const node = (model: Model, module: string, name: string): ModelNode => nodeNamed(moduleNamed(model, module), name);

function again(document: Model, settings: Settings, more: Partial<GeneratorRequest> & Choices = {}): Regenerated {
  const saved = openModel('saved.xmas.json', new TextEncoder().encode(writeGarland(document))).model;
  return regenerate(saved, changed(startOf(saved).request, { settings, ...more }).request, more);
}

function set(model: Model, module: string, name: string, changes: Partial<ModelNode>): Model {
  return withModule(model, module, ({ nodes }) => ({
    nodes: nodes.map((own) => (own.name === name ? { ...own, ...changes } : own)),
  }));
}

function withQueueIn(model: Model, module: string, channel: string, second = 'behind'): Model {
  return withModule(model, module, ({ nodes, channels }) => ({
    nodes: [...nodes, { name: 'buffer', kind: 'queue', size: 2, at: [-500, -500] }],
    channels: channels.flatMap((own) =>
      own.name === channel
        ? [
            { ...own, to: 'buffer.i' },
            { name: second, from: 'buffer.o', to: own.to },
          ]
        : own,
    ),
  }));
}

describe('a network without edits', () => {
  test.each(KINDS.filter((kind) => kind !== 'graph'))('becomes just the %s that the generator makes', (kind) => {
    const { model, kept, lost } = regenerate(mesh(), { kind, settings: { vcs: 2 } });
    expect(writeGarland(model)).toBe(writeGarland(generate({ kind, settings: { vcs: 2 } })));
    expect([...kept, ...lost]).toEqual([]);
  });
});

describe('what is kept', () => {
  test('edits to the router, a unit and the endpoint, and overrides by position', () => {
    let document = set(mesh(), 'router', 'grant', { policy: 'priority' });
    document = set(document, 'input_unit', 'q', { size: 'depth + 1' });
    document = set(document, 'endpoint', 'src', { rate: 0.25 });
    document = setArgument(document, 'mesh', 'router1_1', 'depth', 8);
    const first = again(document, square(4));
    const { model, kept, lost } = again(first.model, square(5));
    expect(lost).toEqual([]);
    expect(kept).toEqual(first.kept);
    expect(kept).toHaveLength(4);
    const differences = diffModels(mesh(5), model).map(({ module, name }) => `${module} ${name}`);
    expect(differences.sort()).toEqual(['endpoint src', 'input_unit q', 'mesh router1_1', 'router grant']);
    expect(node(model, 'mesh', 'router1_1').args).toEqual({ X: 1, Y: 1, depth: 8 });
    expect(model.title).toBe('5×5 mesh');
  });

  test("all that is the user's own", () => {
    const probes = [{ name: 'wait', start: 'r0_0.created', end: 'from_r0_0' }];
    const notes = [{ text: 'Mind the corner', at: [-200, 0] as const }];
    const spare = { name: 'spare', nodes: [], channels: [] };
    const own = { title: 'Ours', waves: [{ channel: 'east0_0' }], expect: [{ cycles: 5 }], scenario: { seed: 7 } };
    const noted = withModule(mesh(), 'mesh', () => ({ probes, notes }));
    const document = { ...noted, ...own, constants: { ...noted.constants, K: 3 }, modules: [...noted.modules, spare] };
    const { model, lost, errors } = again(document, { ...square(4), payload: 0 });
    expect([...lost, ...errors]).toEqual([]);
    expect(model).toMatchObject(own);
    expect(model.constants).toEqual({ K: 3 });
    expect(moduleNamed(model, 'mesh')).toMatchObject({ probes, notes });
    expect(moduleNamed(model, 'spare')).toEqual(spare);
  });

  test('a node in a wire, even if the new network wants the name of its channel', () => {
    const { model, lost, notes } = again(withQueueIn(mesh(), 'mesh', 'to_r1_1', 'east3_0'), square(5));
    expect(lost).toEqual([]);
    expect(notes.join()).toContain('east3_0 is now called east3_0_own');
    const ends = moduleNamed(model, 'mesh').channels.map(({ from, to }) => `${from} ${to}`);
    expect(ends).toEqual(
      expect.arrayContaining(['router1_1.eject buffer.i', 'buffer.o r1_1.rx', 'router3_0.e_out router4_0.w_in']),
    );
    expect(errorsIn(model)).toEqual([]);
  });

  test('new names, which new positions and new links then use', () => {
    let document = renameModule(mesh(), 'router', 'tile');
    document = renameNode(document, 'mesh', 'router2_2', 'corner');
    document = renameChannel(document, 'mesh', 'east0_0', 'first');
    const { model, lost } = again(document, square(4));
    expect(lost).toEqual([]);
    expect(node(model, 'mesh', 'router3_3').module).toBe('tile');
    const { channels } = moduleNamed(model, 'mesh');
    expect(channels.find(({ name }) => name === 'east2_2')?.from).toBe('corner.e_out');
    expect(channels.find(({ name }) => name === 'first')?.from).toBe('router0_0.e_out');
    expect(errorsIn(model)).toEqual([]);
  });

  test('a copy at one position, which learns each new size', () => {
    const first = mesh();
    const copied = duplicateModule(first, moduleNamed(first, 'endpoint'));
    const document = set(copied.model, 'mesh', 'r1_1', { module: copied.name });
    const { model } = again(again(document, square(4)).model, { width: 5, height: 2 });
    expect(node(model, 'mesh', 'r1_1')).toMatchObject({ module: copied.name, args: { X: 1, Y: 1, W: 5, H: 2 } });
  });

  test('overrides, from a mesh to a torus', () => {
    const document = setArgument(mesh(), 'mesh', 'router1_1', 'depth', 8);
    const { model, lost } = again(document, {}, { kind: 'torus' });
    expect(lost).toEqual([]);
    expect(node(model, 'torus', 'router1_1').args).toMatchObject({ depth: 8 });
  });

  test('a moved node, unless a new one stands there', () => {
    const document = set(set(mesh(), 'mesh', 'r0_0', { at: [-300, 0] }), 'mesh', 'r2_0', {
      at: node(mesh(4), 'mesh', 'router3_0').at,
    });
    const { model, lost } = again(document, square(4));
    expect(node(model, 'mesh', 'r0_0').at).toEqual([-300, 0]);
    expect(lost).toEqual([{ what: 'In mesh: the placement of r2_0', why: 'A new node stands there.' }]);
  });

  test('depth and VCS as the document has them, until the user asks for others', () => {
    const first = setParam(mesh(2, { vcs: 2 }), 'mesh', 'depth', 8);
    const document = { ...first, constants: { ...first.constants, VCS: 4 } };
    expect(startOf(document).request.settings).toMatchObject({ depth: 8, vcs: 4 });
    expect(again(document, square(3)).model.constants?.VCS).toBe(4);
    const { model, lost, settings } = again(document, { depth: 2, vcs: 1 });
    expect(lost).toEqual([]);
    expect(settings).toContainEqual({ setting: 'depth', before: 8, after: 2 });
    expect(model.modules).toEqual(mesh(2, { depth: 2 }).modules);
    expect(model.constants).toEqual({ PAYLOAD: 32 });
  });
});

describe('what cannot be kept', () => {
  test('whatever belongs to a position that is gone', () => {
    let document = setArgument(mesh(), 'mesh', 'router2_2', 'depth', 8);
    document = withQueueIn(document, 'mesh', 'to_r2_1');
    document = withModule(document, 'mesh', () => ({ probes: [{ name: 'p', start: 'from_r2_0', end: 'to_r0_0' }] }));
    const { model, lost, notes } = again(
      { ...document, waves: [{ channel: 'to_r2_2' }], expect: [{ cycles: 1, received: { 'r2_2.snk': 0 } }] },
      square(2),
    );
    expect(lost.map(({ why }) => why)).toEqual([
      'The node router2_2 is gone.',
      expect.stringMatching(/^It would cause an error at .*from_r2_0/),
      'The channel to_r2_1 is gone.',
      'The new network has no to_r2_2.',
    ]);
    expect(notes.join()).toContain('Expectations still name r2_2.snk');
    expect(model.modules).toEqual(mesh(2).modules);
  });

  test('an edit that the new settings also make, while the edited module stays beside the new one', () => {
    const { model, lost } = again(set(mesh(), 'endpoint', 'src', { rate: 0.25 }), { rate: 0.5 });
    expect(lost).toEqual([{ what: 'In endpoint: node src, rate: 0.1 → 0.25', why: 'The new settings make it 0.5.' }]);
    expect(node(model, 'endpoint', 'src').rate).toBe(0.5);
    expect(node(model, 'endpoint_before', 'src').rate).toBe(0.25);
  });

  test('something on a port at the edge that a new link needs', () => {
    const document = withModule(mesh(), 'mesh', ({ channels }) => ({
      channels: [...channels, { name: 'wrap', from: 'router2_0.e_out', to: 'router0_0.w_in' }],
    }));
    expect(again(document, { height: 4 }).lost).toEqual([]);
    expect(again(document, { width: 4 }).lost[0].why).toBe('The new channel east2_0 needs the port router2_0.e_out.');
  });

  test('only the edit that causes an error, unless the user wants to mend that', () => {
    const first = set(mesh(2, { vcs: 2 }), 'injection_unit', 'q', { size: 'VCS' });
    const document = set(first, 'endpoint', 'src', { rate: 0.25 });
    const { model, lost, kept } = again(document, { vcs: 1 });
    expect(lost).toMatchObject([
      { what: expect.stringContaining('injection_unit'), why: expect.stringContaining('VCS') },
    ]);
    expect(kept).toHaveLength(1);
    expect(errorsIn(model)).toEqual([]);
    expect(again(document, { vcs: 1 }, { keepErrors: true })).toMatchObject({
      lost: [],
      errors: { 0: expect.any(String) },
    });
  });
});

describe('a document from elsewhere', () => {
  const older = (): Model => {
    const model = set(mesh(), 'input_unit', 'q', { size: 'depth + 0' });
    const fingerprints = { ...model.generator?.fingerprints, input_unit: fingerprintOf(model, 'input_unit') };
    return { ...model, generator: model.generator && { ...model.generator, fingerprints } };
  };

  test("what an earlier generator made differently is not taken for the user's", () => {
    const { model, kept } = again(older(), square(4));
    expect(kept).toEqual([]);
    expect(node(model, 'input_unit', 'q').size).toBe('depth');
  });

  test('if the user has edited that too, the report says that it cannot tell', () => {
    const { notes } = again(set(older(), 'input_unit', 'q', { size: 7 }), square(4));
    expect(notes.join()).toContain('no longer give input_unit as first generated');
  });

  test('with nonsense for settings, the old modules stay beside the new ones', () => {
    const edited = set(mesh(), 'endpoint', 'src', { rate: 0.25 });
    const document = { ...edited, generator: { kind: 'pretzel', settings: { width: 'wide', knots: 3 } } };
    expect(() => again(document, {})).toThrow('There is no generator "pretzel"');
    const { model, lost } = again(document, square(2), { kind: 'mesh' });
    expect(lost[0].why).toContain('pretzel');
    expect(model.top).toBe('mesh');
    expect(moduleNamed(model, 'mesh')).toEqual(moduleNamed(mesh(2), 'mesh'));
    expect(node(model, 'endpoint_before', 'src').rate).toBe(0.25);
    expect(errorsIn(model)).toEqual([]);
  });

  test('a model that was never generated is refused', () => {
    expect(() => startOf({ ...mesh(), generator: undefined })).toThrow('was not generated');
  });
});

describe("the user's own endpoint", () => {
  const library = set(renameModule(mesh(2), 'endpoint', 'cpu'), 'cpu', 'src', { rate: 0.3 });
  const withCpu = (from = library, kind = 'mesh'): Model => generate({ kind, endpoint: 'cpu', library: from });

  test("gets its address and the network's size and types", () => {
    const model = withCpu();
    expect(node(model, 'mesh', 'r3_2')).toMatchObject({ module: 'cpu', args: { X: 3, Y: 2, W: 4, H: 4 } });
    expect(model.types?.flit).toEqual(mesh(4).types?.flit);
    expect(findModule(model, 'endpoint')).toBeUndefined();
    expect(errorsIn(model)).toEqual([]);
  });

  test('survives with its edits and its new name, and stays when the built-in one comes back', () => {
    const document = renameModule(set(withCpu(), 'cpu', 'src', { rate: 0.4 }), 'cpu', 'core');
    const { model, lost, errors } = again(document, square(5));
    expect([...lost, ...errors]).toEqual([]);
    expect(node(model, 'mesh', 'r4_4')).toMatchObject({ module: 'core', args: { W: 5 } });
    expect(node(model, 'core', 'src').rate).toBe(0.4);
    const back = again(model, {}, { endpoint: undefined }).model;
    expect(node(back, 'mesh', 'r4_4').module).toBe('endpoint');
    expect(findNode(moduleNamed(back, 'core'), 'src')?.rate).toBe(0.4);
  });

  test.each([
    ['lacks a port', renameNode(library, 'cpu', 'rx', 'in'), 'mesh', 'It needs an input "rx"'],
    ['has a grid address', library, 'ring', 'takes its address from X and Y'],
    [
      'sends other fields',
      set(library, 'cpu', 'src', { type: undefined, emit: 'to == 1' }),
      'mesh',
      'whose flits have the fields payload, x, y',
    ],
  ])('is refused if it %s', (_, from, kind, message) => {
    expect(() => withCpu(from, kind)).toThrow(message);
  });
});

test('a comparison gives the settings that changed, as no change of behaviour', () => {
  const change = diffModels(mesh(2), mesh(2, { height: '3' })).find(({ subject }) => subject === 'generator');
  expect(change).toMatchObject({ aspect: 'drawing', properties: [{ property: 'height', before: 2, after: 3 }] });
});
