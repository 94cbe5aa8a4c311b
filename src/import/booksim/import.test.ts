import { describe, expect, test } from 'vitest';
import { generate } from '../../noc/generate/generate';
import { readFlows } from '../../noc/generate/input/flows';
import { ANYNET, BOOKSIM, errorsOf, open, refusal, transfersOf } from '../../testing/imports';
import { parseConfiguration } from './syntax';

const SMALL = 'topology = mesh; k = 2; routing_function = dor; num_vcs = 1;\n';
const opened = (more = '') => open({ config: SMALL + more });
const requestOf = (more) => opened(more).model.generator;
const settingsOf = (more) => requestOf(more).settings;
const notesOf = (more) => opened(more).notes.join('\n');

describe('settings', () => {
  test('BookSim’s defaults apply to absent keys, and the list says so', () => {
    const { model, notes } = open({ config: 'k = 3; routing_function = dim_order;' });
    expect(model.generator).toEqual({
      fingerprints: expect.any(Object),
      kind: 'torus',
      settings: {
        ...{ width: 3, height: 3, latency: 1, vcs: 16, depth: 8, link: 'credit', stages: 5, 'vc-allocation': 'any' },
        ...{ flits: 1, traffic: 'uniform', rate: 0.1 },
      },
    });
    expect(notes).toContain('Took topology = torus (default), k = 3, n = 2 (default): a torus of 3×3 routers.');
  });

  test('the stored request makes the same network again', () => {
    const { model } = open(BOOKSIM);
    expect(errorsOf(model)).toEqual([]);
    expect(generate(model.generator).modules).toEqual(model.modules);
  });

  test.each([
    ['packet_size = 20; injection_rate = 0.005;', { flits: 20, rate: 0.1 }],
    ['packet_size = 20; injection_rate = 0.005; injection_rate_uses_flits = 1;', { flits: 20, rate: 0.005 }],
    ['packet_size = 4; injection_rate = 0.5;', { rate: 1 }],
    // One list is a size for each class, and a list in a list is a mix.
    ['packet_size = {2,6};', { flits: 2 }],
    ['packet_size = {{2,6}}; packet_size_rate = {{3,1}};', { flits: 3, rate: 0.3 }],
    ['num_vcs = 4; vc_buf_size = 9; buf_size = 10;', { vcs: 4, depth: 2 }],
    ['routing_delay = 0; vc_alloc_delay = 2; st_final_delay = 3;', { stages: 7 }],
    ['routing_delay = 0; vc_alloc_delay = 2; speculative = 1;', { stages: 4 }],
    ['injection_process = on_off; burst_alpha = 0.05; burst_beta = 0.2;', { burst: 4 }],
    ['injection_process = on_off({-1,0.09,1});', { burst: 10 }],
    ['num_vcs = 2; routing_function = xy_yx;', { routing: 'xy-yx' }],
    ['num_vcs = 2; routing_function = min_adapt;', { routing: 'adaptive-escape' }],
    ['n = 1; k = 5;', { width: 5, height: 1 }],
    ['traffic = bitrev;', { traffic: 'bit-reverse' }],
    ['traffic = neighbor;', { traffic: 'neighbour' }],
    [
      'num_vcs = 2; use_read_write = 1; write_fraction = 0; read_reply_size = 5;',
      { endpoint: 'request-response', classes: 'separate', flits: 1, 'response-flits': 5 },
    ],
  ])('%s', (text, settings) => expect(settingsOf(text)).toMatchObject(settings));

  test.each([
    ['topology = torus; n = 1; k = 5; num_vcs = 2;', 'ring', { nodes: 5, latency: 1 }],
    ['topology = fattree; k = 3;', 'fat-tree', { arity: 3, levels: 2, attach: 'direct' }],
    ['topology = fly; n = 1; k = 5;', 'crossbar', { nodes: 5, attach: 'direct' }],
    ['n = 3;', 'graph', { routing: 'up-down' }],
  ])('%s is a %s', (text, kind, settings) => {
    const { model } = opened(text);
    expect(model.generator).toMatchObject({ kind, settings });
    expect(errorsOf(model)).toEqual([]);
  });

  test('a cube has a link between nodes that differ by one in one digit', () => {
    const links = '0 1,2 3,4 5,6 7,0 2,1 3,4 6,5 7,0 4,1 5,2 6,3 7,';
    expect(requestOf('n = 3;').edges).toBe(links.replaceAll(',', '\n'));
    expect(requestOf('topology = torus; k = 3; n = 3;').edges.trim().split('\n')).toHaveLength(81);
  });
});

describe('patterns that become flows', () => {
  const sharesOf = (text, source) => {
    const { flows } = readFlows(requestOf(`injection_rate = 0.3; ${text}`).flows);
    return Object.fromEntries(flows.filter(({ from }) => from === source).map(({ to, rate }) => [to, rate]));
  };
  test.each([
    ['traffic = hotspot(2);', 1, { 2: 0.3 }],
    ['traffic = hotspot({{0,3},{1,2}});', 1, { 0: 0.1, 3: 0.2 }],
    // The second argument is a weight, and no second node.
    ['traffic = hotspot({0,3});', 1, { 0: 0.3 }],
    ['traffic = background({{1,2}});', 1, { 0: 0.15, 3: 0.15 }],
    ['traffic = diagonal;', 3, { 3: 0.2, 0: 0.1 }],
    ['traffic = asymmetric;', 3, { 1: 0.15, 3: 0.15 }],
    ['traffic = transpose; n = 1; k = 4;', 1, { 2: 0.3 }],
    // In base 3, 5 is 12, and its neighbour is 20.
    ['topology = fattree; k = 3; traffic = neighbor;', 5, { 6: 0.3 }],
    ['topology = fattree; k = 4; traffic = tornado;', 7, { 8: 0.3 }],
  ])('%s from %i', (text, source, shares) => expect(sharesOf(text, source)).toEqual(shares));
});

describe('the list', () => {
  test.each([[BOOKSIM], [ANYNET]])('names every setting of the file', (files) => {
    const notes = open(files).notes.join('\n');
    for (const { key, value } of parseConfiguration(Object.values(files)[0]))
      expect(notes).toContain(`${key} = ${value}`);
    expect(notes).toMatch(/^Differs: Our router/m);
  });

  test.each([
    ['routing_function = valiant;', /^Replaced routing_function = valiant: .* XY routing/m],
    ['packet_size = 4; injection_rate = 0.5;', /^Replaced injection_rate = 0.5, .* asks for 2 flits/m],
    ['classes = 2;', /^Replaced classes = 2: only the first/m],
    ['subnets = 2;', /^Replaced subnets = 2/m],
    ['link_failures = 1;', /^Replaced link_failures = 1/m],
    ['input_speedup = 2;', /^Ignored, as our router has no such choice: input_speedup = 2\./m],
    ['vc_bufsize = 2;', /^Ignored, .* no such key: vc_bufsize = 2\. Did you mean "vc_buf_size"/m],
    ['constructor = 2; __proto__ = 1;', /no such key: constructor = 2, __proto__ = 1\./],
    ['k = 3;', /^Ignored, as a later line sets them again: k = 2 on line 1\./m],
  ])('tells of %s', (text, note) => expect(notesOf(text)).toMatch(note));
});

describe('files', () => {
  test.each([
    ['a.json', SMALL],
    ['a.madl', SMALL],
    ['a', `flit_size = 40;\n${SMALL}`],
    ['a', `\ufeff// k = 9;\r\n${SMALL.replaceAll('; ', '\t; // so\r')}`],
    ['a', Buffer.from(`// caf\xe9\n${SMALL}`, 'latin1')],
    ['a', SMALL.replaceAll(' ', '')],
    ['a', SMALL.replaceAll(' ', '\n')],
  ])('a configuration is known by its content: %#', (name, text) => {
    expect(open({ [name]: text }).model.generator).toEqual(requestOf(''));
  });

  test.each([
    ['k = 4\nn = 2;', 'line 2: The setting of k must end with ";".'],
    ['\nk = 4', 'line 3: The setting of k must end with ";".'],
    ['k = ;', 'line 2: k has no value.'],
    ['k = 4 5;', 'line 2: k must have one value'],
    ['k 4;', 'line 2: A BookSim configuration has settings such as'],
    ['# mine\nk = 4;', 'line 2: A comment in a BookSim configuration starts with //.'],
    ['packet_size = {{1,2};', 'line 2: The brackets'],
    ['k = 2.5;', 'line 2: k = 2.5: Garland needs a whole number from 2 to 64'],
    ['injection_rate = 0,1;', 'line 2: injection_rate = 0,1: Garland needs a number from 0 to 1'],
    ['packet_size = 65;', 'line 2: packet_size = 65: Garland needs a whole number from 1 to 64'],
    ['topology = dragonflynew;', 'line 2: topology = dragonflynew: Garland does not build this topology.'],
    ['topology = fly;', 'n = 2 (default): Garland builds no butterfly'],
    ['topology = anynet;', 'line 2: topology = anynet: It needs a network_file'],
    ['traffic = bad_dragon;', 'line 2: traffic = bad_dragon: Garland does not have this pattern.'],
    ['traffic = hotspot(4);', 'line 2: traffic = hotspot(4): Garland needs a whole number from 0 to 3'],
    ['k = 3; traffic = shuffle;', 'It needs a power of two of terminals, and there are 9.'],
  ])('%j is refused', (text, message) => expect(refusal({ config: SMALL + text })).toContain(message));

  test('an anynet file opens alone, or by the configuration that names it', () => {
    expect(open({ stops: ANYNET.stops }).model.generator).toEqual({
      fingerprints: expect.any(Object),
      kind: 'graph',
      edges: ANYNET.stops,
    });
    const { model, sources } = open(ANYNET);
    expect(model.generator).toMatchObject({ kind: 'graph', edges: ANYNET.stops, settings: { stages: 5 } });
    expect([...sources.keys()]).toEqual(['line', 'stops']);
    expect(Object.values(transfersOf(model, 100)).flat().length).toBeGreaterThan(10);
  });

  test('a folder stands for its configuration, whatever lies beside it', () => {
    const files = { ...ANYNET, 'routes.json': { 0: [1] }, README: 'Run it.' };
    expect([...open(files, { path: undefined }).sources.keys()]).toEqual(['line', 'stops']);
  });

  test('a network file that is missing or faulty is named', () => {
    expect(refusal({ line: ANYNET.line })).toBe('line: It needs stops, which is not beside it.');
    expect(refusal({ ...ANYNET, stops: 'router 0 node 0\nrouter 1 nod 1\n' })).toMatch(
      /^line: stops: Line 2 of the anynet/,
    );
    expect(refusal({ ...ANYNET, stops: SMALL })).toContain('stops, is a configuration');
  });
});
