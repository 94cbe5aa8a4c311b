// Assertions on state and probes must fail in Icarus in the cycle in which they fail in the engine.
import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { dice, seeds } from '../../testing/dice';
import { conformanceFile, designOf, loadModel } from '../../testing/models';
import { randomMachines } from '../../testing/randomMachines';
import { drawnModule, version2 } from '../../testing/rtlModels';
import { rtlTest } from '../../testing/rtlTest';
import { lint, prove, rtlCycles, runTestbench } from '../../testing/rtlTools';
import { sample } from '../../testing/suites';
import { exportRtl, rtlWarnings } from '../export';

const CYCLES = rtlCycles(80);
const caseOf = (name) => loadModel(conformanceFile(`v2/${name}.xmas.json`));

function firstFailure(design, seed?) {
  const simulation = new Simulation(design, { seed });
  for (let cycle = 0; cycle < CYCLES; cycle++, simulation.run(1)) if (simulation.violations().length > 0) return cycle;
  return undefined;
}

/** Gives the RTL's verdict, once that agrees with the engine's. */
async function verdictOf(model, { settings, seed, lints = true } = {}) {
  const design = designOf(model, settings);
  const files = exportRtl(design, { cycles: CYCLES, seed });
  expect(rtlWarnings(design)).toEqual([]);
  if (lints) expect(await lint(files, { assertions: true })).toBe('');
  const verdict = await runTestbench(files, { assertions: true });
  const cycle = firstFailure(design, seed);
  expect(verdict.split(':')[0]).toBe(cycle === undefined ? 'PASS' : `FAIL in cycle ${cycle}`);
  return verdict;
}

function burstsWith(changes) {
  const model = caseOf('bursts');
  const [top] = model.modules;
  return { ...model, modules: [{ ...top, probes: [{ ...top.probes[0], max: 4, ...changes }] }] };
}

rtlTest.each([
  [{}, /^PASS$/],
  [{ within: 14 }, /^PASS$/],
  [{ within: 6 }, /read_within$/],
  [{ max: 2 }, /read_max$/],
  [{ check: 'start.addr == end.addr && end.addr != 48' }, /read_check$/],
  [{ key: undefined }, /read_check$/],
  [{ startWhen: 'len > 0' }, /read_was_open$/],
  [{ startWhen: 'id == 1', endWhen: 'id == 1', within: 1 }, /read_within$/],
  [{ key: undefined, check: undefined, max: undefined, endWhen: undefined }, /read_was_open$/],
])('probe %#, with %j, gives %s', async (changes, verdict) => {
  expect(await verdictOf(burstsWith(changes))).toMatch(verdict);
});

rtlTest('two caches that write at once stop the testbench and the proof', async () => {
  expect(await verdictOf(caseOf('coherence'))).toBe('PASS');
  expect(await verdictOf(caseOf('coherence'), { settings: { HASTY: 1 } })).toMatch(/: one_writer_0_1$/);
  const filesWith = (HASTY) => exportRtl(designOf(caseOf('coherence'), { HASTY }), { cycles: 1 });
  expect(filesWith(0).get('coherence_assertions.sv')).toContain('(cache_0_state == CACHE_0_STATE_M) &&');
  expect(await prove(filesWith(0), { cycles: 10 })).toBe(true);
  expect(await prove(filesWith(1), { cycles: 10 })).toBe(false);
});

rtlTest('Yosys proves a probe, and refutes one that allows too few', async () => {
  const withMax = (max) => {
    const nodes = { src: { kind: 'source', emit: 'v < 4' }, q: { kind: 'queue', size: 2 }, snk: { kind: 'sink' } };
    const probes = [{ name: 'through', start: 'c0', end: 'c1', check: 'start.v == end.v', max }];
    return exportRtl(designOf(version2([{ ...drawnModule('top', nodes, ['src.o > q.i', 'q.o > snk.i']), probes }])));
  };
  expect(await prove(withMax(2), { cycles: 7 })).toBe(true);
  expect(await prove(withMax(1), { cycles: 7 })).toBe(false);
});

rtlTest('a set that the types could not clear is checked', async () => {
  const rules = [{ name: 'count', take: ['i'], send: { o: 'v := (v + 1) % 2^30' }, set: 'n := v' }];
  const nodes = {
    m: { kind: 'machine', inputs: ['i'], outputs: ['o'], vars: { n: { max: 5 } }, rules },
    q: { kind: 'queue', init: [{ v: 0 }] },
  };
  const model = version2([drawnModule('top', nodes, ['m.o > q.i', 'q.o > m.i'])]);
  expect(await verdictOf(model)).toMatch(/: m_count_n$/);
});

/** An assertion on the state of a random net, or a probe between two of its channels. */
function withRandomProperty(seed) {
  const d = dice(seed);
  const { model, machines } = randomMachines(seed);
  const [top] = model.modules;
  if (seed % 2 === 0 || top.channels.length === 0) {
    const [path, { states, outputs, vars }] = d.pick([...machines]);
    const claims = [
      `${path}.state != '${states.at(-1)}'`,
      `${path}.tint != '${d.pick(vars.tint.labels)}'`,
      `${path}.n * 2 != ${2 * d.int(0, vars.n.max)}`,
      ...outputs.map((output) => `${path}.${output}.count == 0`),
      ...(vars.big ? [`${path}.big == 0`] : []),
    ];
    top.assert = [{ name: 'claim', always: d.list(2, 3, () => d.pick(claims)).join(' || ') }];
    return model;
  }
  const [path, { inputs, outputs, channelAt }] = d.pick(
    [...machines].filter(([, one]) => one.inputs.length + one.outputs.length > 0),
  );
  const [start, end] = [inputs, outputs].map((ports) =>
    channelAt(d.pick(ports.length > 0 ? ports : [...inputs, ...outputs])),
  );
  const maybe = (value) => (d.chance(0.4) ? value : undefined);
  top.probes = [
    {
      name: `around ${path.replace(/\W/g, '')}`,
      start,
      end,
      endWhen: maybe('v < 3'),
      key: maybe(d.pick(['c', 'v % 2'])),
      check: maybe(d.pick(['start.v + 5 >= end.v', "start.c == end.c || end.c != 'red'"])),
      max: d.int(1, 12),
      within: maybe(d.int(2, 20)),
    },
  ];
  return JSON.parse(JSON.stringify(model));
}

rtlTest.each(sample(seeds(80), 4), { every: 12 })('random property %i fails when the engine says', async (seed) => {
  await verdictOf(withRandomProperty(seed), { seed });
});

test('a probe without a small max is left out, and everything says so', () => {
  const design = designOf(caseOf('bursts'));
  const warning = 'The RTL does not check the probe read, which may have 65,536 open.';
  expect(rtlWarnings(design)).toEqual([`${warning} Give it a "max" of at most 64.`]);
  const files = exportRtl(design, { cycles: 1 });
  expect(files.get('README.md')).toContain(`## Not checked\n\n${warning}`);
  expect(files.get('bursts_assertions.sv')).toContain(`// ${warning}`);
  expect(files.get('bursts_assertions.sv')).not.toContain('Probe read');
});

test('a design with clock domains says that it checks nothing', () => {
  const design = designOf({ ...burstsWith({}), clocks: [{ name: 'main', period: 1 }] });
  expect(rtlWarnings(design)).toEqual([expect.stringContaining('no assertion and no probe')]);
});
