import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { workspace } from '../../testing/cli';
import { seeds } from '../../testing/dice';
import { chain, conformanceFile, designOf, loadModel, modelOf, moduleOf, traceOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { previewRtl } from '../../rtl/export';
import { VcdWriter } from './vcd';

function dump(design, cycles) {
  const simulation = new Simulation(design);
  const writer = new VcdWriter(simulation);
  let text = writer.header();
  for (; simulation.cycle < cycles; simulation.run(1)) text += writer.cycle();
  return text + writer.timestamp();
}

const hasGtkwave = ['vcd2fst', 'fst2vcd'].every((tool) => !spawnSync(tool, ['--help']).error);

/** The file as GTKWave's converters give it back. */
function roundTrip(text) {
  const { path } = workspace({ 'in.vcd': text });
  expect(spawnSync('vcd2fst', [path('in.vcd'), path('out.fst')]).status).toBe(0);
  return spawnSync('fst2vcd', [path('out.fst')], { encoding: 'utf8', maxBuffer: 2 ** 28 }).stdout;
}

/** Each variable's width, and its bits in each cycle, by path. No two may share a path or a code. */
function parse(text) {
  const [scopes, byCode, variables] = [[], new Map(), {}];
  const [head, body] = text.split('$enddefinitions $end');
  for (const words of head.split('\n').map((line) => line.split(' '))) {
    if (words[0] === '$scope') scopes.push(words[2]);
    else if (words[0] === '$upscope') scopes.pop();
    else if (words[0] === '$var') {
      const path = [...scopes, words[4]].join('.');
      expect([byCode.has(words[3]), path in variables]).toEqual([false, false]);
      byCode.set(words[3], (variables[path] = { width: Number(words[2]), cycles: [] }));
    }
  }
  for (const line of body.trim().split('\n')) {
    const words = line.split(' ');
    if (line[0] === '#') {
      for (const { cycles, bits } of byCode.values()) while (cycles.length < line.slice(1) / 10) cycles.push(bits);
    } else if (line[0] === 'b') byCode.get(words[1]).bits = words[0].slice(1);
    else if (line[0] !== '$') byCode.get(line.slice(1)).bits = line[0];
  }
  return variables;
}

test('a small run gives exactly this file', () => {
  const emit = [{ v: -2, c: 'req' }, { c: 'rsp' }];
  const design = designOf(chain([{ kind: 'source', emit, mode: 'pattern', pattern: '1100' }, { kind: 'sink' }]));
  expect(dump(design, 4).split('\n')).toEqual([
    '$version Garland $end',
    '$comment "c": 0 "req", 1 "rsp" $end',
    '$timescale 1ns $end',
    '$scope module main $end',
    ...['1 A c0_valid', '1 B c0_ready', '1 C c0_c', '2 D c0_v [1:0]', '1 E c0_has_v'].map((v) => `$var wire ${v} $end`),
    '$var wire 1 F clk $end',
    '$upscope $end',
    '$enddefinitions $end',
    ...['#0', '1A', '1B', '0C', 'b10 D', '1E', '1F', '#5', '0F'],
    ...['#10', '1C', 'b0 D', '0E', '1F', '#15', '0F'],
    ...['#20', '0A', 'xC', 'bx D', 'xE', '1F', '#25', '0F'],
    ...['#30', '1F', '#35', '0F'],
    ...['#40', ''],
  ]);
});

function checkAgainst(trace, design, read) {
  const variables = read(dump(design, trace.length));
  const variable = (name) => variables[`${design.network.top.module.name}.${name}`];
  for (const { cycle, channels, queues } of trace) {
    const bits = (name) => BigInt(`0b${variable(name).cycles[cycle]}`);
    for (const [name, count] of Object.entries(queues)) expect(bits(`${name}_count`)).toBe(BigInt(count));
    for (const [name, { irdy, trdy, data = {} }] of Object.entries(channels)) {
      expect([bits(`${name}_valid`), bits(`${name}_ready`)]).toEqual([BigInt(irdy), BigInt(trdy)]);
      for (const [field, value] of Object.entries(data)) {
        const code = typeof value === 'string' ? design.labelCodes.get(field).indexOf(value) : value;
        expect(bits(`${name}_${field}`)).toBe(BigInt.asUintN(variable(`${name}_${field}`).width, BigInt(code)));
      }
    }
  }
}

const traced = JSON.parse(readFileSync(conformanceFile('expected.json'), 'utf8')).filter(({ trace }) => trace);

function testReading(read) {
  test.each(seeds(8))('the VCD file of random net %i holds its trace', (seed) => {
    const { design } = runnableNet(seed, { random: true });
    checkAgainst(traceOf(design, 30), design, read);
  });

  test.each(traced)('the VCD file of $model holds its conformance trace', ({ model, set, trace }) => {
    const lines = readFileSync(conformanceFile(trace), 'utf8').trim().split('\n');
    checkAgainst(
      lines.map((line) => JSON.parse(line)),
      designOf(loadModel(conformanceFile(model)), set),
      read,
    );
  });

  test('names that differ only in awkward characters stay apart', () => {
    const names = [
      'a b',
      'a_b',
      'a:b',
      'a[0]',
      'a[1]',
      'a_0_',
      'é',
      'e',
      'канал',
      'канав',
      '通道',
      '$end',
      '1',
      'a\nb',
    ];
    const nodes = names.flatMap((name, k) => [
      { name: `src${k}`, kind: 'source', emit: [{ valid: 100 + k, 'x y': 200 + k, x_y: 300 + k }] },
      { name: `snk${k}`, kind: 'sink' },
    ]);
    const channels = names.map((name, k) => ({ name, from: `src${k}.o`, to: `snk${k}.i` }));
    const variables = read(dump(designOf(modelOf({ name: 'top [0]', nodes, channels })), 2));
    const values = Object.values(variables).map(({ cycles }) => parseInt(cycles[1], 2));
    expect(values.sort((a, b) => a - b)).toEqual([
      ...names.flatMap(() => [1, 1]),
      // The clock.
      1,
      ...[100, 200, 300].flatMap((base) => names.map((_, k) => base + k)),
    ]);
  });

  test('a name means the same channel as in the RTL and its assertions', () => {
    const names = ['a b', 'a_b', 'a-b', 'src0', 'src4'];
    const nodes = names.flatMap((_, k) => [
      { name: `src${k}`, kind: 'source', emit: [{ v: 10 + k }] },
      { name: `snk${k}`, kind: 'sink' },
    ]);
    const channels = names.map((name, k) => ({ name, from: `src${k}.o`, to: `snk${k}.i` }));
    const design = designOf(modelOf({ name: 'top', nodes, channels }));
    const [variables, { files }] = [read(dump(design, 2)), previewRtl(design)];
    names.forEach((name, k) => {
      const [, prefix] = files.get('top.sv').match(`assign (\\w+)_valid = src${k}_valid;`);
      expect(parseInt(variables[`top.${name === 'src4' ? name : prefix}_v`].cycles[1], 2)).toBe(10 + k);
      if (k < 3) expect(files.get('top_assertions.sv')).toContain(`assign ${prefix}_valid = dut.${prefix}_valid;`);
    });
    expect(variables).not.toHaveProperty(['top.src0_valid']);
  });

  test('an instance is a scope, and awkward names become identifiers', () => {
    const part = moduleOf('part', { i: { kind: 'input' }, 'a $end': { kind: 'queue' }, o: { kind: 'output' } }, [
      'i.o > a $end.i',
      'a $end.o > o.i',
    ]);
    const nodes = { src: { kind: 'source' }, 'P 1': { kind: 'instance', module: 'part' }, snk: { kind: 'sink' } };
    const variables = read(
      dump(designOf(modelOf(moduleOf('top', nodes, ['src.o > P 1.i', 'P 1.o > snk.i']), part)), 3),
    );
    expect(variables['top.P_1.a__end_count'].cycles.map(Number)).toEqual([0, 1, 1]);
    expect(variables['top.P_1.c1_valid'].cycles).toEqual(['0', '1', '1']);
  });
}

describe('as written', () => testReading(parse));
describe.runIf(hasGtkwave)("after GTKWave's converters", () => testReading((text) => parse(roundTrip(text))));
