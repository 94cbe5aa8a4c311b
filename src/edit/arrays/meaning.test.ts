// Edits that only restructure a model with arrays and bundles must keep its run, and its paths must follow.
import { expect, test } from 'vitest';
import { withTwinsMarked } from '../../elaborate/twins';
import { openModel } from '../../file/open';
import { writeGarland } from '../../file/write';
import { emptyModel } from '../../model/model';
import { dice, seeds } from '../../testing/dice';
import { example } from '../../testing/drawings';
import { designOf, moduleOf, traceOf, transfersOf } from '../../testing/models';
import { randomArrays } from '../../testing/randomArrays';
import { EditError, everythingIn, moduleNamed, selectionOf } from '../change';
import { renameChannel } from '../channels';
import { copy } from '../clipboard';
import { paste } from '../paste';
import { group } from '../group';
import { inline } from '../inline';
import { importModule } from '../modules';
import { renameNode } from '../nodes';
import { renameParam } from '../parameters';
import { setTop } from '../top';
import { makeUnique } from '../unique';
import { defaultScope } from './algebra';
import { firstCopiesOf } from './meetings';

const CYCLES = 40;
const everything = (model) => copy(model, model.top, everythingIn(moduleNamed(model, model.top)));

/** What the rows of the waves see. */
function watched(model) {
  const paths = model.waves.map(({ channel }) => channel);
  return transfersOf(designOf(model), paths, CYCLES);
}

/** A document in which the names that the random models use mean other things. */
const CLASHING = {
  ...emptyModel(),
  version: 2,
  constants: { N: 7, i: 1, v: 2, n: 3 },
  bundles: { link: [{ name: 'other' }] },
  modules: [{ name: 'main', params: { M: 9, o: 1 }, nodes: [], channels: [] }, moduleOf('hop', {}, [])],
};

function editsOf(d, model) {
  const host = d.pick(model.modules.filter(({ nodes }) => nodes.length > 0));
  const at = [model, host.name];
  const instances = host.nodes.filter(({ kind }) => kind === 'instance');
  const name = () => d.pick(['a', 'bus[7:0]', 'x:y', 'hop', 'lane']) + d.pick(['', '2']);
  const instance = () => d.pick(instances);
  return {
    group: () =>
      group(...at, selectionOf({ nodes: host.nodes.filter(() => d.chance(0.4)).map((node) => node.name) })).model,
    renameNode: () => renameNode(...at, d.pick(host.nodes).name, name()),
    renameChannel: () => renameChannel(...at, d.pick(host.channels).name, name()),
    ...(host.params && {
      renameParam: () => renameParam(...at, Object.keys(host.params)[0], d.pick(['depth', 'v', 'N'])),
    }),
    ...(instances.length > 0 && {
      inline: () => inline(...at, instance().name).model,
      unique() {
        const node = instance();
        return makeUnique(...at, node.name, d.pick(firstCopiesOf(node, defaultScope(model, host), 9))).model;
      },
    }),
  };
}

const made = new Set();

test.each(seeds(30))('restructuring keeps the run (seed %i)', (seed) => {
  const d = dice(seed);
  const drawn = withTwinsMarked(randomArrays(seed).model);
  const outs = [...designOf(drawn).network.channelsByPath.keys()].filter((path) => /^(out|won|cross)\[/.test(path));
  let model = { ...drawn, waves: outs.map((channel) => ({ channel })) };
  const expected = watched(model);
  expect(expected.some(({ cycles }) => cycles.length > 0)).toBe(true);
  for (let step = 0; step < 6; step++) {
    const [kind, edit] = d.pick(Object.entries(editsOf(d, model)));
    try {
      model = edit();
    } catch (error) {
      if (error instanceof EditError) continue;
      throw error;
    }
    made.add(kind);
    expect(watched(model), `${kind} at step ${step}`).toEqual(expected);
    if (d.chance(0.3)) model = withTwinsMarked(openModel('saved', Buffer.from(writeGarland(model))).model);
  }
  const pasted = paste(d.pick([emptyModel(), CLASHING]), 'main', everything(model), [0, 0]).model;
  expect(watched({ ...pasted, waves: model.waves }), 'paste').toEqual(expected);
});

test('the random edits were of every kind', () => {
  expect([...made].sort()).toEqual(['group', 'inline', 'renameChannel', 'renameNode', 'renameParam', 'unique']);
});

test('a paste says what came along, and under which names, and a second paste shares it', () => {
  const mesh = example('mesh');
  const other = { ...emptyModel(), version: 2, constants: { W: 5, H: 3 }, types: { flit: { n: { max: 1 } } } };
  const { model, remarks } = paste(other, 'main', everything(mesh), [0, 0]);
  expect(remarks.slice(0, 3)).toEqual([
    'The constant W = 3 is W_2 here, because W already means something else.',
    'The type "flit" is flit_2 here, because flit already means something else.',
    'The bundle "link" came along.',
  ]);
  expect(traceOf(designOf(model), 20)).toEqual(traceOf(designOf(mesh), 20));
  const again = paste(model, 'main', everything(mesh), [0, 0]).model;
  expect({ ...again, modules: again.modules.length }).toEqual({ ...model, modules: model.modules.length });
});

test('an imported module stays the same one after its constants change', () => {
  const { model } = importModule(emptyModel(), example('mesh'), 'router');
  const wider = { ...model, constants: { ...model.constants, W: 8 } };
  expect(importModule(wider, example('mesh'), 'router').model).toBe(wider);
});

test('paths of copies and members follow a rename and a change of the top', () => {
  const waves = [{ queue: 'r[0][0].q[2]' }, { channel: 'row[1][0]:back' }];
  const mesh = { ...example('mesh'), waves };
  const renamed = renameChannel(
    renameNode(renameNode(mesh, 'mesh', 'core', 'tile'), 'router', 'q', 'fifo'),
    'mesh',
    'row',
    'across',
  );
  expect(renamed.waves).toEqual([{ queue: 'r[0][0].fifo[2]' }, { channel: 'across[1][0]:back' }]);
  expect(Object.keys(renamed.expect[1].received)).toEqual(['tile[4][1].snk']);
  expect(setTop(renamed, 'router').waves).toEqual([{ queue: 'fifo[2]' }]);
});

test('an edit that cannot keep the meaning says why', () => {
  const mesh = example('mesh');
  expect(() => inline(mesh, 'mesh', 'r')).toThrow(/r\[0\]\[0\]\.west:ahead is open/);
  const unique = makeUnique(mesh, 'mesh', 'r', [1, 1]).model;
  expect(traceOf(designOf(unique), 20)).toEqual(traceOf(designOf(mesh), 20));
  expect(() => renameParam(mesh, 'router', 'X', 'p')).toThrow(/is an index/);
});
