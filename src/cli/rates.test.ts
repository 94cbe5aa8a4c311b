import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';

const example = (name) => fromRoot(`examples/${name}.xmas.json`);

test('throughput names the loop, and size writes a model that runs at the full rate', () => {
  const { json } = workspace();
  const before = json('throughput', example('two-paths'));
  expect(before).toMatchObject({ status: 0, throughput: '2/3', ideal: '1/1', channel: 'sum', method: 'marked graph' });
  expect(before.critical).toEqual(expect.arrayContaining(['A', 'upper', 'rs', 'long', 'B', 'direct', 'lower']));
  expect(json('size', example('two-paths'), '-o', 'out')).toMatchObject({
    status: 0,
    added: 1,
    throughput: '1/1',
    slots: { lower: 1 },
  });
  expect(json('sim', 'out', '--cycles', '1000').sinks.snk).toBe(999);
});

test('size keeps the values of --set, and frees a ring that is full', () => {
  const { json } = workspace();
  expect(json('size', example('ring'), '--set', 'k=10', '-o', 'out')).toMatchObject({
    before: '0/1',
    added: 5,
    throughput: '1/1',
  });
  expect(json('throughput', 'out').throughput).toBe('1/1');
});

test('each change keeps the flows, and compare fails on other ones', () => {
  const { json } = workspace();
  for (const [name, command, ...options] of [
    ['recycling', 'retime'],
    ['static-schedule', 'schedule'],
    ['clocked-filter', 'elasticise'],
    ['two-paths', 'pipeline', '--channel', 'long', '--stations', '3'],
  ]) {
    expect(json(command, example(name), ...options, '-o', 'out').status).toBe(0);
    expect(json('compare', example(name), 'out')).toMatchObject({ status: 0, flows: 'same' });
  }
  expect(json('throughput', 'out').throughput).toBe('1/3');
  expect(json('compare', example('recycling'), 'out')).toMatchObject({
    status: 1,
    flows: 'different',
    streams: { snk: { agreed: 0 } },
  });
});

test.each([
  [['size', example('two-agents')], /Only a marked graph can be sized, and \S+ is a (merge|switch)/],
  [['retime', example('two-paths')], /needs logic delays/],
  [['throughput', example('two-paths'), '--channel', 'sun'], /Did you mean "sum"/],
  [['elasticise', example('ring'), '-o', 'out'], /^The model has no register/],
])('%j says why it cannot', (args, message) => {
  expect(workspace().json(...args)).toMatchObject({ status: 2, error: expect.stringMatching(message) });
});
