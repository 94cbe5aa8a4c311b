import { readFileSync } from 'node:fs';
import wavedrom from 'wavedrom';
import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { selectionOf } from '../edit/change';
import { Simulation } from '../sim/simulation';
import { recordWaves } from '../sim/waveTable';
import { awkwardModel } from '../testing/awkward';
import { fromRoot, workspace } from '../testing/cli';
import { writeDot } from './dot';
import { writeGarland } from '../file/write';
import { writeDesignDocument } from './html/document';
import { readLink, writeLink } from '../file/link';
import { openModel } from '../file/open';
import { writeSvg } from './svg/diagram';
import { writeWaveDrom } from './waves/wavedrom';

const bytesOf = (text) => new TextEncoder().encode(text);
const reopened = (text) => openModel('figure', bytesOf(text));
const read = (path) => readFileSync(fromRoot(path), 'utf8');
const creditLoop = reopened(read('examples/credit-loop.xmas.json')).model;

test.each([
  ['SVG', writeSvg],
  ['HTML', writeDesignDocument],
])('%s opens again as the very model, and is never written over', (_, write) => {
  for (const model of [awkwardModel, creditLoop]) {
    const opened = reopened(write(model));
    expect([writeGarland(opened.model), opened.imported]).toEqual([writeGarland(model), true]);
  }
});

test('a figure opens after a drawing program has changed its prefix and its escapes', () => {
  const svg = writeSvg(awkwardModel)
    .replaceAll('garland:model>', 'ns1:model>')
    .replace('<garland:model xmlns:garland', '<ns1:model\n xmlns:ns1');
  const rewritten = svg.replace(/(?<=model">)[^<]+/, (json) =>
    json.replaceAll('"', '&quot;').replaceAll('\n', '&#10;'),
  );
  expect(reopened(rewritten).model).toEqual(awkwardModel);
});

test('a foreign or a cut figure is refused with the cause', () => {
  expect(() => reopened('<svg/>')).toThrow('holds no model');
  expect(() => reopened(writeSvg(creditLoop).slice(0, -100))).toThrow('cut off');
});

test('a figure of a selection shows and holds nothing else', () => {
  const svg = writeSvg(creditLoop, { selection: selectionOf({ nodes: ['dx', 'iq'] }) });
  expect(svg).not.toContain('spend');
  expect(reopened(svg).model.modules).toMatchObject([
    { params: { k: 3 }, nodes: [{ name: 'dx' }, { name: 'iq' }], channels: [{ name: 'c1' }] },
  ]);
});

test('WaveDrom lanes spell out a conformance trace, and WaveDrom draws them', () => {
  const name = 'src/testing/conformance/two-agents-scripted';
  const trace = read(`${name}.trace.jsonl`)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const [channels, queues] = [Object.keys(trace[0].channels), Object.keys(trace[0].queues)];
  const rows = [...channels.map((channel) => ({ channel })), ...queues.map((queue) => ({ queue }))];
  const simulation = new Simulation(compile(reopened(read(`${name}.xmas.json`)).model).design);
  const source = JSON.parse(writeWaveDrom(recordWaves(simulation, rows, trace.length)));
  const values = (lane) => {
    const { wave, data = [] } = source.signal.find((each) => each.name === lane);
    let [last, next] = [undefined, 0];
    return [...wave].map((sign) => (last = sign === '.' ? last : Number(sign === '=' ? data[next++] : sign)));
  };
  for (const channel of channels) {
    expect(values(`${channel}_valid`)).toEqual(trace.map((line) => line.channels[channel].irdy));
    expect(values(`${channel}_ready`)).toEqual(trace.map((line) => line.channels[channel].trdy));
  }
  for (const queue of queues) expect(values(queue)).toEqual(trace.map((line) => line.queues[queue]));
  expect(JSON.stringify(wavedrom.renderAny(0, source, wavedrom.waveSkin))).toContain(`${channels[0]}_valid`);
});

test('names are no markup to WaveDrom', () => {
  const table = recordWaves(new Simulation(compile(awkwardModel).design), awkwardModel.waves, 4);
  const drawn = wavedrom.onml.stringify(wavedrom.renderAny(0, JSON.parse(writeWaveDrom(table)), wavedrom.waveSkin));
  expect(drawn).toContain('&lt;/script&gt;');
  expect(drawn).toMatch(/&lt;\u2060b&gt;/);
});

test('in DOT, names stay inside their quotes', () => {
  const skeleton = writeDot(awkwardModel).replace(/"(?:[^"\\\n]|\\.)*"/g, 'S');
  expect(skeleton.match(/^ {2}S -> S \[label=S\];$/gm)).toHaveLength(2);
  expect(skeleton).not.toMatch(/["`<]|script/);
});

test('a link gives back the model and the view, also with a full stop after it or a line break in it', async () => {
  const view = { module: 'm', instance: 'a.b', cycle: 77 };
  const link = await writeLink(awkwardModel, view);
  expect(link).toMatch(/^#[\w=.-]+$/);
  for (const fragment of [link, `${link}.`, `${link})`, `${link.slice(0, 70)}%0A${link.slice(70)}`]) {
    const opened = await readLink(fragment);
    expect([openModel('link', opened.file).model, opened.view]).toEqual([awkwardModel, view]);
  }
});

test('a link that is cut, damaged or from a later release says so', async () => {
  const link = await writeLink(creditLoop, { module: 'main', cycle: 0 });
  for (const length of [9, 12, 40, link.length - 1])
    await expect(readLink(link.slice(0, length))).rejects.toThrow('cut short');
  await expect(readLink(`${link.slice(0, 200)}AAAA${link.slice(204)}`)).rejects.toThrow('damaged');
  await expect(readLink(link.replace('=1.', '=2.'))).rejects.toThrow('later Garland');
});

test('the command line draws an instance in a cycle, as SVG and as PNG', () => {
  const { run, path } = workspace();
  const draw = (format, ...more) =>
    run('export', fromRoot('examples/credit-loop.xmas.json'), '--format', format, '-o', 'out', ...more);
  const options = ['--instance', 'cc', '--at-cycle', '4', '--set', 'k=4'];
  expect(draw('svg', ...options).status).toBe(0);
  const svg = readFileSync(path('out'), 'utf8');
  expect(svg).toContain('>4/4 (k)<');
  expect(draw('png', ...options).status).toBe(0);
  expect(readFileSync(path('out')).readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)[1]));
  expect(draw('svg', '--module', 'credit_countr')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "credit_counter"'),
  });
  expect(draw('wavedrom', '--cycles', '5000')).toMatchObject({ status: 2, stderr: expect.stringContaining('VCD') });
});

test('a caption that is cut short on the drawing stands in full below it', () => {
  const apply = 'first := (second + 1) / 3, third := first * 2';
  const model = {
    ...creditLoop,
    top: 'm',
    modules: [{ name: 'm', nodes: [{ name: 'f', kind: 'function', apply }], channels: [] }],
  };
  expect(writeSvg(model)).toContain(`>f: ${apply}</text>`);
});
