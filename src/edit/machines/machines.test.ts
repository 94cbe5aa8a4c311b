import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { machinesOf, machineValues } from '../../sim/machines';
import { Simulation } from '../../sim/simulation';
import { cellText, COLUMNS, spanInCell } from './cells';
import { machineAt } from './machine';
import { addName, removeName, renameName, shiftName } from './names';
import { addRule, duplicateRule, removeRule, setCell, setCellAdding, shiftRule } from './rules';
import * as variables from './variables';
import { withNewPort } from './wiring';

const AT = { module: 'main', node: 'm' };

/** Its packets have a label `busy` and a field `o`, like a state and a port of its own. */
const MODEL = {
  format: 'garland',
  version: 2,
  constants: { N: 3 },
  top: 'main',
  modules: [
    {
      name: 'main',
      assert: [{ name: 'a', always: "m.state != 'busy' || m.n <= 3 && m.o.count <= 2 && m.mode != 'off'" }],
      nodes: [
        {
          name: 'src',
          kind: 'source',
          emit: [
            { t: 'busy', o: 1 },
            { t: 'on', o: 0 },
            { t: 'idle', o: 1 },
          ],
        },
        {
          name: 'm',
          kind: 'machine',
          inputs: ['a'],
          outputs: ['o'],
          states: ['idle', 'busy'],
          vars: { n: { max: 'N' }, mode: { labels: ['off', 'on'] } },
          rules: [
            { name: 'go', in: ['idle'], take: ['a'], when: "a.t == 'busy'", set: "mode := 'on'", goto: 'busy' },
            {
              take: ['a'],
              when: "state == 'busy' && t == 'on' && n < N",
              send: { o: 'n := n + a.o' },
              set: 'n := n + 1',
            },
            {
              take: ['a'],
              when: "state in {busy} && (t != 'on' || n == N)",
              set: "n := 0, mode := mode == 'on' ? 'off' : 'on'",
              goto: 'idle',
            },
          ],
        },
        { name: 'snk', kind: 'sink' },
      ],
      channels: [
        { name: 'in', from: 'src.o', to: 'm.a' },
        { name: 'out', from: 'm.o', to: 'snk.i' },
      ],
    },
  ],
  waves: [{ queue: 'm.o' }],
};

const rulesOf = (model) => machineAt(model, AT).rules;
const withRules = (rules) => ({
  ...MODEL,
  modules: [
    {
      ...MODEL.modules[0],
      nodes: MODEL.modules[0].nodes.map((node) => (node.name === 'm' ? { ...node, rules } : node)),
    },
  ],
});

/** What a run does, without any of the machine's own names. */
function behaviourOf(model) {
  const { design, problems } = compile(model);
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const simulation = new Simulation(design);
  const [machine] = machinesOf(design);
  return Array.from({ length: 12 }, () => {
    const { state } = machineValues(simulation, machine);
    const out = design.network.channelsByPath.get('out');
    const now = [machine.config.states.indexOf(state), simulation.state(out), simulation.packet(out)];
    simulation.run(1);
    return now;
  });
}

describe('a rename', () => {
  const RENAMES = {
    input: (model, old = 'a', name = 'request') => renameName(model, AT, 'inputs', old, name),
    output: (model, old = 'o', name = 'reply') => renameName(model, AT, 'outputs', old, name),
    state: (model, old = 'busy', name = 'working') => renameName(model, AT, 'states', old, name),
    variable: (model, old = 'n', name = 'count') => variables.renameVariable(model, AT, old, name),
    label: (model, old = 'on', name = 'up') => variables.renameVariableLabel(model, AT, 'mode', old, name),
  };
  const BACK = {
    input: ['request', 'a'],
    output: ['reply', 'o'],
    state: ['working', 'busy'],
    variable: ['count', 'n'],
    label: ['up', 'on'],
  };

  test.each(Object.keys(RENAMES))('of the %s leaves the run as it was, and can be taken back', (what) => {
    const { model, remarks } = RENAMES[what](MODEL);
    expect(model).not.toEqual(MODEL);
    expect(remarks).toEqual([]);
    expect(behaviourOf(model)).toEqual(behaviourOf(MODEL));
    expect(RENAMES[what](model, ...BACK[what]).model).toEqual(MODEL);
  });

  test("of a state leaves a packet's label of that name alone, and quotes one that needs it", () => {
    const { model } = renameName(MODEL, AT, 'states', 'busy', 'at work');
    expect(rulesOf(model).map(({ when }) => when)).toEqual([
      "a.t == 'busy'",
      "state == 'at work' && t == 'on' && n < N",
      "state in {'at work'} && (t != 'on' || n == N)",
    ]);
    expect(model.modules[0].assert[0].always).toContain("m.state != 'at work'");
  });

  test('of a variable leaves the field that a send assigns', () => {
    expect(rulesOf(RENAMES.variable(MODEL).model)[1].send).toEqual({ o: 'n := count + a.o' });
  });

  test('of an output takes the channel and the waves along', () => {
    const { model } = RENAMES.output(MODEL);
    expect(model.modules[0].channels[1].from).toBe('m.reply');
    expect(model.waves).toEqual([{ queue: 'm.reply' }]);
  });

  test.each(['state == t', "(state with {idle: busy}) == 'busy'"])(
    'says so where %s ties the state to other labels',
    (when) => {
      expect(RENAMES.state(withRules([{ take: ['a'], when }])).remarks).toHaveLength(1);
    },
  );

  test.each([
    ['t', /already means something else/],
    ['N', /a constant/],
    ['state', /the machine's state/],
    ['mode', /already named/],
    ['a b', /a word/],
  ])('of a variable to %s is refused', (name, message) => {
    expect(() => variables.renameVariable(MODEL, AT, 'n', name)).toThrow(message);
  });
});

describe('a deletion', () => {
  test('is refused while rules use the thing, and names them', () => {
    expect(() => removeName(MODEL, AT, 'states', 'busy')).toThrow(
      '"busy" is still used by the rules "go", "1" and "2".',
    );
    expect(() => removeName(MODEL, AT, 'outputs', 'o')).toThrow('the rule "1"');
    expect(() => variables.removeVariable(MODEL, AT, 'n')).toThrow('the rules "1" and "2"');
    expect(() => variables.removeVariableLabel(MODEL, AT, 'mode', 'off')).toThrow('the rule "2"');
  });

  test('of a port takes its channel and its waves', () => {
    const { model } = removeName(withRules([]), AT, 'outputs', 'o');
    expect(model.modules[0].channels.map(({ name }) => name)).toEqual(['in']);
    expect(model.modules[0].nodes[1]).not.toHaveProperty('outputs');
    expect(model.waves).toEqual([]);
  });

  test('or a move of the first state says where the machine now starts', () => {
    const remarks = ['The machine now starts in "busy".'];
    expect(removeName(withRules([]), AT, 'states', 'idle').remarks).toEqual(remarks);
    expect(shiftName(MODEL, AT, 'states', 0, 1).remarks).toEqual(remarks);
  });
});

test('a variable starts as it did when its labels are reordered', () => {
  const model = variables.shiftVariableLabel(MODEL, AT, 'mode', 0, 1);
  expect(machineAt(model, AT).vars.mode).toEqual({ labels: ['on', 'off'], init: 'off' });
});

test('new ports get names that are free', () => {
  expect(machineAt(addName(MODEL, AT, 'outputs'), AT).outputs).toEqual(['o', 'o2']);
  const ports = ['cpu.o', 'cache.req', 'a.o', 'in.o'].map((far) => withNewPort(MODEL, 'main', 'm', 'inputs', far).port);
  expect(ports).toEqual(['cpu', 'req', 'a2', 'i']);
});

describe('the cells of a rule', () => {
  const typed = (column, text, model = MODEL) =>
    rulesOf(setCellAdding(addRule(model, AT, 0), AT, { row: 0, column }, text))[0];

  test('change nothing when their own text is typed again', () => {
    const odd = setCellAdding(MODEL, AT, { row: 0, column: 'in' }, "idle, 'a, b'");
    rulesOf(odd).forEach((rule, row) => {
      for (const column of COLUMNS) expect(setCell(odd, AT, { row, column }, cellText(rule, column))).toBe(odd);
    });
  });

  test.each([
    ['take', 'peek a, b', { take: ['b'], peek: ['a'] }],
    ['send', "o: t := 'x;y', v := n > 0 ? 1 : 0; ack", { send: { o: "t := 'x;y', v := n > 0 ? 1 : 0", ack: '' } }],
    ['send', 'o, ack', { send: { o: '', ack: '' } }],
    ['send', 'x := 1, y := 2', { send: { o: 'x := 1, y := 2' } }],
    ['goto', "'busy'", { goto: 'busy' }],
    ['when', '  ', {}],
  ])('read %s from "%s"', (column, text, rule) => {
    expect(typed(column, text)).toEqual(rule);
  });

  test('refuse what the machine lacks, unless it is to be added', () => {
    const cell = { row: 0, column: 'goto' };
    expect(() => setCell(MODEL, AT, cell, 'bussy')).toThrow('There is no state "bussy". Did you mean "busy"?');
    expect(machineAt(setCellAdding(MODEL, AT, cell, 'done'), AT).states).toEqual(['idle', 'busy', 'done']);
    expect(() => typed('take', 'a, peek a')).toThrow('listed twice');
    expect(() => typed('take', 'o')).toThrow('Another port');
    expect(() => typed('name', 'go')).toThrow('Another rule');
  });

  test("place a fault of the second send in the cell's text", () => {
    const rule = { send: { a: 'x := 1', b: 'y := oops' } };
    const { start, end } = spanInCell(rule, 'send.b', { start: 5, end: 9 });
    expect(cellText(rule, 'send').slice(start, end)).toBe('oops');
  });
});

test('rules are duplicated, moved and deleted', () => {
  const model = removeRule(shiftRule(duplicateRule(MODEL, AT, 0), AT, 1, 1), AT, 0);
  const [go, second, third] = rulesOf(MODEL);
  expect(rulesOf(model)).toEqual([second, { ...go, name: 'go2' }, third]);
});

test('a rule goes to one state', () => {
  const cell = { row: 0, column: 'goto' };
  for (const text of ['idle, wait', 'idle; wait'])
    expect(() => setCellAdding(MODEL, AT, cell, text)).toThrow('A rule goes to one state.');
  const quoted = setCellAdding(MODEL, AT, cell, "'a, b'");
  const [rule] = machineAt(quoted, AT).rules;
  expect(rule.goto).toBe('a, b');
  expect(setCell(quoted, AT, cell, cellText(rule, 'goto'))).toBe(quoted);
});

describe("expectations on a variable's bounds follow their rule", () => {
  const rules = [{ name: 'load', set: 'n := 1' }, { set: 'n := 2' }, { set: 'n := 3' }];
  const model = {
    ...MODEL,
    modules: [{ name: 'main', nodes: [{ name: 'm', kind: 'machine', vars: { n: { max: 3 } }, rules }], channels: [] }],
    expect: [{ assertions: { 'm.load.n': 'holds', 'm.1.n': 'fails', 'm.2.n': 'holds' }, violates: ['m.1.n'] }],
  };
  const named = (row, text) => setCell(model, AT, { row, column: 'name' }, text);
  test.each([
    ['renamed', named(0, 'fetch'), ['fetch', 1, 2]],
    ['named', named(1, 'take back'), ['load', 'take back', 2]],
    ['left without a name', named(0, ''), [0, 1, 2]],
    ['moved', shiftRule(model, AT, 1, 1), ['load', 2, 1]],
    ['pushed down', addRule(model, AT, 0), ['load', 2, 3]],
    ['removed', removeRule(model, AT, 1), ['load', 'removed_1', 1]],
  ])('%s', (_, edited, names) => {
    const [first, second, third] = names.map((name) => `m.${name}.n`);
    const assertions = { [first]: 'holds', [second]: 'fails', [third]: 'holds' };
    expect(edited.expect).toEqual([{ assertions, violates: [second] }]);
  });
});
