import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rowsOf } from '../../edit/waves';
import { Simulation } from '../../sim/simulation';
import { recordWaves } from '../../sim/waveTable';
import { fromRoot, workspace } from '../../testing/cli';
import { chain, designOf, loadModel } from '../../testing/models';
import { cycleWidthOf, wavesElement } from '../svg/waves';
import { writeDesignDocument } from './document';

function exported(model, ...flags) {
  const { run, path } = workspace({ 'm.json': model });
  expect(run('export', 'm.json', '--format', 'html', '-o', 'm.html', ...flags).stderr).toBe('');
  return readFileSync(path('m.html'), 'utf8').split('<div hidden>')[0];
}

function stalling() {
  const model = chain([{ kind: 'source' }, { kind: 'sink' }]);
  model.modules[0].nodes.forEach((node, k) => (node.at = [200 * k, 0]));
  model.modules[0].channels[0].assert = [{ maxWait: 0 }];
  const forced = [700, 900, 5000].map((cycle) => ({ cycle, node: 'n1', oracle: false }));
  return { ...model, scenario: { seed: 7, forced } };
}

test('the document shows its scenario, the assertions that fail in it, and how far its waves go', () => {
  const html = exported(stalling());
  expect(html).toContain('This design has 1 failed assertion');
  expect(html).toContain('<td>c0</td><td>2</td><td>In cycle 700, c0 stalls');
  expect(html).toContain('the seed 7 and 3 forced choices. The run ends before 1 of them.');
  expect(html).toContain('<td>900</td><td>n1</td><td>not willing</td>');
  expect(html).toContain('only cycles 0 to 63, of a run of 1,000 cycles');
});

test('it describes the run that the flags ask for', () => {
  const html = exported(stalling(), '--no-scenario', '--seed', '3', '--cycles', '100');
  expect(html).toContain('the seed 3 and 0 forced choices');
  expect(html).toContain('cycles 0 to 99 of this run: 1 of 1');
  expect(html).toContain('These are cycles 0 to 99.');
});

test('expectations that need an analysis are checked, or else listed as not checked', () => {
  const expectations = [
    { about: 'free', deadlock: 'free' },
    { about: 'slow', throughput: { c0: '1/2' } },
  ];
  const model = { ...stalling(), expect: expectations };
  expect(exported(model)).toMatch(/<td>free<\/td><td>holds<\/td>.*<td>slow<\/td><td>fails: /s);
  expect(writeDesignDocument(model)).toContain('<td>slow</td><td>not checked');
});

test('a model with clocks counts ticks', () => {
  const html = exported({ ...stalling(), scenario: undefined, clocks: [{ name: 'slow', period: 2 }] });
  expect(html).toContain('in ticks 0 to 999');
  expect(html).not.toMatch(/cycles \d/i);
});

test('each strip of waves is the figure of its own cycles', () => {
  const model = loadModel(fromRoot('examples/mousetrap.xmas.json'));
  const record = (from, cycles) => {
    const simulation = new Simulation(designOf(model));
    simulation.run(from);
    return recordWaves(simulation, rowsOf(model), cycles);
  };
  const waves = record(0, 64);
  const html = writeDesignDocument({ ...model, expect: undefined }, { waves });
  const strips = [...html.matchAll(/Cycles (\d+) to (\d+)/g)].map(([, first, last]) => [+first, last - first + 1]);
  expect(strips.length).toBeGreaterThan(1);
  for (const [from, cycles] of strips)
    expect(html.includes(wavesElement(record(from, cycles), 'cycle', cycleWidthOf(waves), { model }).text)).toBe(true);
});

test('the design document lists declarations, and what each member of a drawn bundle carries in all its copies', () => {
  const html = writeDesignDocument(JSON.parse(readFileSync('examples/mesh.xmas.json', 'utf8')));
  expect(html).toContain('<td>link</td><td>back</td><td>reverse</td><td>flit</td>');
  expect(html).toMatch(/<td>row\[x\]\[y\], x in 0\.\.W-2, y in 0\.\.H-1<\/td>.*<td>ahead – dx: [^<]*; back – dx: /);
  expect(html).toContain('<title>r[2][2]</title>');
});
