import { expect, test } from 'vitest';
import { drawnMachine } from '../../model/machine';
import { offersInCell } from './completion';

const typeOf = (name, labels) => ({ empty: false, fields: [{ name, sort: 'label', labels, optional: false }] });

const SCOPE = {
  machine: drawnMachine({
    inputs: ['req', 'data', 'other'],
    outputs: ['reply'],
    states: ['I', 'IM', 'M'],
    vars: { owner: { max: 3 } },
  }),
  rule: { take: ['req'], peek: ['data'] },
  types: new Map([
    ['req', typeOf('op', ['Get', 'Put'])],
    ['data', typeOf('kind', ['clean'])],
    ['other', typeOf('never', [])],
  ]),
  names: [{ label: 'OPEN' }],
};

test.each([
  ['in', 'M, i', ['I', 'IM']],
  ['goto', 'I', []],
  ['take', 'req, p', ['peek']],
  ['take', 'peek d', ['data']],
  ['when', 'o', ['owner', 'op', 'OPEN', 'or']],
  ['when', 'data.', ['kind']],
  ['when', 'other.', []],
  ['when', "op == 'Get' && state == '", ["'I'", "'IM'", "'M'"]],
  ['when', "op == 'Get'", []],
  ['when', 'data.kind in {', ['clean']],
  ['send', 'r', ['reply']],
  ['send', 'reply: o', ['op']],
  ['send', "reply: op := '", ["'Get'", "'Put'"]],
  ['set', 'o', ['owner']],
])('in %s, "%s" may go on with %j', (column, before, labels) => {
  expect(offersInCell(SCOPE, column, before).options.map(({ label }) => label)).toEqual(labels);
});
