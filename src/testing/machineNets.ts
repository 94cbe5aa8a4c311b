// Small nets with machines, for the tests of the debugger and the analyses.
import { readFileSync } from 'node:fs';
import { conformanceFile, loadModel, modelOf, moduleOf } from './models';

export const machineNet = (nodes, links) => ({ ...modelOf(moduleOf('main', nodes, links)), version: 2 });

/** A conformance case, with the constants that its trace was made with. */
export function machineCase(name) {
  const model = loadModel(conformanceFile(`v2/${name}.xmas.json`));
  return name === 'coherence-scripted' ? { ...model, constants: { ...model.constants, N: 3 } } : model;
}

export const machineTrace = (name) =>
  readFileSync(conformanceFile(`v2/${name}.trace.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export const TRACED = ['bursts', 'coherence-scripted', 'machines0', 'machines1', 'machines2', 'machines3', 'machines4'];

/** `src` feeds the input `i` of the machine `m` through c0, and its output `o` feeds `snk` through c1. */
export const oneMachine = (machine, src = {}, snk = {}) =>
  machineNet(
    {
      src: { kind: 'source', ...src },
      m: { kind: 'machine', inputs: ['i'], outputs: ['o'], ...machine },
      snk: { kind: 'sink', ...snk },
    },
    ['src.o > m.i', 'm.o > snk.i'],
  );

/** Sends `len` + 1 beats for each packet. */
export const BURST = {
  vars: { beat: { max: 3 } },
  rules: [
    { name: 'more', peek: ['i'], when: 'beat < len', send: { o: 'n := beat' }, set: 'beat := beat + 1' },
    { name: 'last', take: ['i'], when: 'beat >= len', send: { o: 'n := beat' }, set: 'beat := 0' },
  ],
};
