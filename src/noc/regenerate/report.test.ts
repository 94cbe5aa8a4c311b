// Nothing that regenerating changes, or fails to change, goes without a word.
import { describe, expect, test } from 'vitest';
import { moduleNamed, nodeNamed, withModule } from '../../edit/change';
import { duplicateModule, renameModule } from '../../edit/modules';
import { importNotesOf, withNotes } from '../../model/importNotes';
import type { GeneratorRequest, Model, ModelNode } from '../../model/model';
import { open } from '../../testing/imports';
import { generate, generateWithNotes } from '../generate/generate';
import { regenerate, type Choices, type Regenerated } from './regenerate';
import { changed, startOf } from './stored';

type Settings = GeneratorRequest['settings'];

const mesh = (settings: Settings = {}, more: Partial<GeneratorRequest> = {}): Model =>
  generate({ kind: 'mesh', settings: { width: 3, height: 3, ...settings }, ...more });

function again(document: Model, changes: Partial<GeneratorRequest>, choices?: Choices): Regenerated {
  return regenerate(document, changed(startOf(document).request, changes).request, choices);
}

function set(model: Model, module: string, name: string, changes: Partial<ModelNode>): Model {
  return withModule(model, module, ({ nodes }) => ({
    nodes: nodes.map((own) => (own.name === name ? { ...own, ...changes } : own)),
  }));
}

describe('traffic that names terminals by number', () => {
  const graph = (more: Partial<GeneratorRequest>): Model => generate({ kind: 'graph', edges: 'a b\nb c', ...more });
  const edges = 'new a\na b\nb c';

  test.each([
    ['trace', 'to,from,cycle\n2,0,5\n0,1,9\n', '5,1,3\n9,2,1\n'],
    ['flows', '% ours\n0 2 0.1 0.3\n1 0\n', '1 3 0.1 0.3\n2 1\n'],
  ])('in a graph, %s follows the names', (key, before, after) => {
    const { model, notes, lost } = again(graph({ [key]: before }), { edges });
    expect(model.modules).toEqual(graph({ edges, [key]: after }).modules);
    expect(model.generator).toMatchObject({ [key]: after });
    expect(notes[0]).toContain('a 0 → 1, b 1 → 2, c 2 → 3');
    expect(notes[1]).toContain('nothing from 2 of the 4 that there are now: new, c');
    expect(lost).toEqual([]);
  });

  test('a file that is given again is taken as it is', () => {
    const { model } = again(graph({ trace: '0,0,2' }), { edges }, { restated: ['trace'] });
    expect(model.generator?.trace).toBe('0,0,2');
  });

  test('rows for a terminal that is gone are reported as lost', () => {
    const { model, lost } = again(graph({ trace: '0,0,2\n1,1,2' }), { edges: 'b c' });
    expect(model.generator?.trace).toBe('1,0,1\n');
    expect(lost).toEqual([{ what: '1 row of the trace', why: 'The new network has no a.' }]);
    expect(() => again(graph({ trace: '0,0,2' }), { edges: 'b c' })).toThrow('no row of the stored trace is left');
  });

  test('the hot spot of a graph follows its name, and that of a mesh says where it went', () => {
    const followed = again(graph({ settings: { traffic: 'hot-spot' } }), { edges });
    expect(followed.model.generator?.settings?.hot).toBe(1);
    expect(again(mesh({ traffic: 'hot-spot', hot: 4 }), { settings: { width: 4 } }).notes).toEqual([
      'The hot spot, terminal 4, is now r0_1 (was r1_1). To keep it at r1_1, set "hot" to 5.',
    ]);
  });

  test('a mesh keeps the numbers, and says what they now mean and who is silent', () => {
    const flows = Array.from({ length: 9 }, (_, source) => `${source} 4 0.01\n`).join('');
    const { model, notes } = again(mesh({}, { flows }), { settings: { width: 4, height: 4 } });
    expect(model.generator?.flows).toBe(flows);
    expect(notes[0]).toContain('4 is r0_1 (was r1_1)');
    expect(notes[1]).toContain('nothing from 7 of the 16');
    expect(again(mesh({}, { flows }), { settings: { depth: 2 } }).notes).toEqual([]);
  });

  test("numbers in the user's formulas get a warning", () => {
    const { notes } = again(set(graph({}), 'endpoint', 'src', { emit: 'dst == 2' }), { edges });
    expect(notes.join()).toContain('c 2 → 3. Any such number in your own formulas stays');
  });
});

describe('settings without effect', () => {
  test("the length of packets, with the user's own endpoint", () => {
    const library = renameModule(mesh({ flits: 4 }), 'endpoint', 'mine');
    const document = generate({ kind: 'mesh', settings: { flits: 4 }, endpoint: 'mine', library });
    const { model, notes } = again(document, { settings: { flits: 8 } });
    expect(notes.join()).toContain('no effect on that: "flits" = 8');
    expect(model.description).not.toContain('8');
  });

  test.each([
    [{ hot: 2, share: 5 }, undefined, 'The traffic is uniform, so these have no effect: hot, share.'],
    [{ 'response-flits': 2 }, undefined, 'The endpoint is open-loop, so these have no effect: response-flits.'],
    [{ rate: 0.5, repeat: 'no' }, '0,0,1', 'The traffic is trace, so these have no effect: rate.'],
  ])('%o', (settings, trace, note) => {
    expect(generateWithNotes({ kind: 'ring', settings, trace }).notes).toEqual([note]);
  });
});

describe('titles and descriptions', () => {
  test.each([
    ['b.cfg', 'topology = mesh; k = 3; n = 2; routing_function = dor;'],
    ['nox.txt', '% 4x2 mesh\n0 7 0.02\n'],
  ])('of %s follow the settings, and are no edits', (path, text) => {
    const { model, kept } = again(open({ [path]: text }).model, {
      settings: { width: 5, height: 5, routing: 'yx' },
    });
    expect(kept).toEqual([]);
    expect(model.title).toBeUndefined();
    expect(model.description).toMatch(/^With yx routing/);
  });

  test('the notes that the editor adds to an import are no edit either, and say that they are old', () => {
    const first = again(withNotes(mesh(), ['Took k = 3.']), { settings: { vcs: 2 } });
    const { model, kept } = again(first.model, { settings: { routing: 'yx' } });
    expect([...first.kept, ...kept]).toEqual([]);
    expect(model.description).toMatch(/^With yx routing/);
    expect(importNotesOf(model)).toEqual([expect.stringContaining('regenerated since'), 'Took k = 3.']);
  });

  test("the user's stay, beside what the settings would say", () => {
    const { model, notes } = again({ ...mesh(), title: 'Our 3×3' }, { settings: { width: 4 } });
    expect(model.title).toBe('Our 3×3');
    expect(notes).toEqual(['The title stays "Our 3×3". The new settings would make it "4×3 mesh".']);
  });
});

test('a copy is told what it misses, and only that', () => {
  const first = mesh();
  const copied = duplicateModule(first, moduleNamed(first, 'router'));
  const document = set(copied.model, 'mesh', 'router1_1', { module: copied.name });
  expect(again(document, { settings: { routing: 'yx' } }).notes.join()).toContain(
    `At router1_1, your module ${copied.name} does not get what the new settings change in router (at route)`,
  );
  expect(again(document, { settings: { width: 4, rate: 0.3, depth: 2 } }).notes.join()).not.toContain('does not get');
});

describe('an edited routing formula', () => {
  const mine = 'y < Y ? 3 : y > Y ? 4 : x < X ? 1 : x > X ? 2 : 0';
  const document = set(mesh({ vcs: 2 }), 'router', 'route', { by: mine });
  const route = (model: Model): ModelNode => nodeNamed(moduleNamed(model, 'router'), 'route');

  test('follows to its new place, and back', () => {
    const there = again(document, { settings: { 'vc-allocation': 'any', stages: 3 } });
    const back = again(there.model, { settings: { 'vc-allocation': 'static' } });
    expect([there.lost, there.errors, back.lost, back.errors].flat()).toEqual([]);
    expect(route(there.model).apply).toBe(`port := ${mine}`);
    expect(route(back.model).by).toBe(mine);
  });

  test.each([
    [{ 'vc-allocation': 'any', routing: 'west-first' }, 'again in router: node route, apply, after "port :="'],
    [{ routing: 'look-ahead' }, 'node look, apply'],
  ])('with %o, the report names its place', (settings, place) => {
    expect(again(document, { settings }).lost[0].why).toContain(place);
  });
});

test.each([
  ['0 3 0.2\n1 2 0.05', { flits: 8 }, ['from terminal 0 (r0) come to 1.6', 'to terminal 3 (r3) come to 1.6']],
  ['0 3 0.6\n1 3 0.6', {}, ['flows to terminal 3 (r3) come to 1.2']],
  ['0 3 0.5', { endpoint: 'request-response', 'response-flits': 4 }, ['responses from terminal 3', 'to terminal 0']],
  ['0 3 0.125', { flits: 8 }, []],
])('flows that are more than a port carries: %j with %o', (flows, settings, parts) => {
  const { notes } = generateWithNotes({ kind: 'ring', settings, flows });
  expect(notes).toEqual(parts.map((part): unknown => expect.stringContaining(part)));
});
