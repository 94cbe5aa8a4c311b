import { expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { Simulation } from '../../sim/simulation';
import { recordWaves } from '../../sim/waveTable';
import { conformanceFile, designOf, loadModel, modelOf, moduleOf } from '../../testing/models';
import { moduleNamed } from '../change';
import { signalsOf } from '../signals';
import { bundlePorts } from './bundlePorts';
import { unbundlePort } from './unbundle';

const row = loadModel(conformanceFile('v2/credited-row.xmas.json'));
const mesh = { ...loadModel('examples/mesh.xmas.json'), constants: { W: 2, H: 2 } };

const watchingAll = (model) => ({ ...model, waves: signalsOf(model) });
const bundled = (model, module, ...ports) => bundlePorts(model, module, new Set(ports)).model;
const wiring = (model, module) => moduleNamed(model, module).channels.map(({ from, to }) => `${from} > ${to}`);

/** Every state and packet of every row. The edits move the rows' paths along, so this tests those too. */
function behaviourOf(model, settings?) {
  const { rows } = recordWaves(new Simulation(designOf(model, settings)), model.waves, 60);
  expect(rows).toHaveLength(model.waves.length);
  return rows.map(({ values, packets }) => ({ values, packets }));
}

function bundlePortsOf(model) {
  return model.modules.flatMap(({ name, nodes }) => nodes.filter(({ bundle }) => bundle).map((node) => [name, node]));
}

test.each([
  ['credited-row', row],
  ['mesh', mesh],
])('%s behaves the same at each step of being taken apart and bundled again', (_, original) => {
  let model = watchingAll(original);
  const expected = behaviourOf(model);
  const ports = bundlePortsOf(model);
  const parts = ports.map(([module, { name }]) => {
    const edited = unbundlePort(model, module, name);
    ({ model } = edited);
    expect(behaviourOf(model)).toEqual(expected);
    return edited.selection.nodes;
  });
  expect(bundlePortsOf(model)).toEqual([]);
  ports.forEach(([module], k) => {
    ({ model } = bundlePorts(model, module, parts[k]));
    expect(behaviourOf(model)).toEqual(expected);
  });
  expect(model.bundles).toEqual(original.bundles);
  for (const { name } of original.modules) expect(wiring(model, name)).toEqual(wiring(original, name));
  expect(model.waves).toEqual(signalsOf(original));
});

const port = (kind, rest = {}) => ({ kind, ...rest });
const asker = moduleOf(
  'asker',
  {
    rsp: port('input'),
    req: port('output'),
    src: { kind: 'source', emit: [{ n: 1 }, { n: 2 }] },
    snk: { kind: 'sink', mode: 'pattern', pattern: '011' },
  },
  ['src.o > req.i', 'rsp.o > snk.i'],
);
const echo = moduleOf('echo', { a: port('input'), b: port('output'), q: { kind: 'queue' } }, [
  'a.o > q.i',
  'q.o > b.i',
]);
const instances = { x: { kind: 'instance', module: 'asker' }, y: { kind: 'instance', module: 'echo' } };
const pair = watchingAll(modelOf(moduleOf('main', instances, ['x.req > y.a', 'y.b > x.rsp']), asker, echo));

test('ports with other names take the bundle that they are wired to, and their wires join', () => {
  const model = bundled(bundled(pair, 'asker', 'req', 'rsp'), 'echo', 'a', 'b');
  expect(model.bundles).toEqual({ link: [{ name: 'rsp', reverse: true }, { name: 'req' }] });
  expect(wiring(model, 'main')).toEqual(['x.link > y.link']);
  expect(wiring(model, 'echo')).toEqual(['link.o:req > q.i', 'q.o > link.o:rsp']);
  expect(behaviourOf(model)).toEqual(behaviourOf(pair));
});

test('an assertion on a reverse channel keeps its own wire', () => {
  const [main, ...rest] = pair.modules;
  const channels = main.channels.with(1, { ...main.channels[1], assert: [{ maxWait: 9 }] });
  const model = bundled(
    bundled({ ...pair, modules: [{ ...main, channels }, ...rest] }, 'asker', 'req', 'rsp'),
    'echo',
    'a',
    'b',
  );
  expect(wiring(model, 'main')).toEqual(['x.link:req > y.link:req', 'y.link:rsp > x.link:rsp']);
  expect(designOf(model).network.assertions).toHaveLength(1);
});

test('members that cross over are not joined', () => {
  const apart = unbundlePort(row, 'receiver', 'rx').model;
  const crossed = JSON.parse(JSON.stringify(apart).replace('last.rx_credit[v]', 'last.rx_credit[VCS-1-v]'));
  const model = bundled(watchingAll(crossed), 'receiver', 'rx_flit', 'rx_credit');
  expect(wiring(model, 'row')).toContain('last.rx:credit[VCS-1-v] > hop[STAGES].tx:credit[v]');
  expect(behaviourOf(model)).toEqual(behaviourOf(watchingAll(crossed)));
});

test("the top module's ports are followed in the scenario, and refused if the run would change", () => {
  const forced = [{ cycle: 2, node: 'b', oracle: false }];
  const top = watchingAll({ ...modelOf(echo), scenario: { forced } });
  const model = bundled(top, 'echo', 'a', 'b');
  expect(model.scenario.forced[0].node).toBe('link:b');
  expect(behaviourOf(model)).toEqual(behaviourOf(top));
  expect(unbundlePort(model, 'echo', 'link').model.scenario.forced[0].node).toBe('link_b');
  const emitting = modelOf({ ...echo, nodes: echo.nodes.with(0, { ...echo.nodes[0], emit: 'n == 1' }) });
  expect(() => bundled(emitting, 'echo', 'a', 'b')).toThrow(/cannot keep their "emit"/);
});

test('arrays over a parameter become an array of bundle ports, if they repeat alike', () => {
  const each = (item) => ({ ...item, for: 'p in [0..P-1]' });
  const channels = [
    { name: 'c0', from: 'a[p].o', to: 'q[p].i' },
    { name: 'c1', from: 'q[p].o', to: 'b[p].i' },
  ];
  const wide = { ...echo, params: { P: 3 }, nodes: echo.nodes.map(each), channels: channels.map(each) };
  const before = watchingAll({ ...modelOf(wide), version: 2 });
  const model = bundled(before, 'echo', 'a', 'b');
  expect(wiring(model, 'echo')).toEqual(['link[p].o:a > q[p].i', 'q[p].o > link[p].o:b']);
  expect(behaviourOf(model)).toEqual(behaviourOf(before));
  expect(compile(unbundlePort(model, 'echo', 'link').model).problems).toEqual([]);
  const uneven = { ...before, modules: [{ ...wide, nodes: wide.nodes.with(0, echo.nodes[0]) }] };
  expect(() => bundled(uneven, 'echo', 'a', 'b')).toThrow(/parameter "P"/);
});
