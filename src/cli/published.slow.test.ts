// Opens all the published models of other tools, and compares Garland's verdicts with theirs.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { hasPeers, PEERS } from '../testing/peers';
import { openPath } from './io/importers';

/** These have mistakes that leave no network to show. */
const FAULTY =
  /deterministicBubble_v00|peh_dally_2001_v00|bcSpidergon_bcrouter|ccsx|spSpidergon_wi_todaes|spSpidergonx|tn_empty_queue_guard|tn_0016|simple_mi_DLF_tmp/;

/** Where docs/importing.md shows the expected verdict to be wrong. */
const OVERTURNED = /buff_vs_queue_01|mesh_xy_wc_ms|spSpidergon_master_slave_4|testing_cross_invs_04_DL|TwoAgents/;
/** These are free by their sources. MaDL watches every channel today, and some that patient sources feed are dead. */
const FREE_BY_SOURCES = /mesh_xy_22\.|mesh_xy_wc\./;
/** This is free if its sources send each value again and again, as MaDL assumes. */
const FREE_BY_VALUES = /mtn01\./;
const OPPOSITE = { free: 'found', found: 'free' };

test.runIf(hasPeers)('every published model opens, or is refused for a mistake in it', () => {
  const files = readdirSync(PEERS, { recursive: true }).filter((name) => /\.(madl|wck|f?json|work)$/.test(name));
  expect(files.length).toBeGreaterThan(200);
  for (const name of files) {
    try {
      openPath(`${PEERS}/${name}`);
    } catch (error) {
      expect(name, error.message).toMatch(FAULTY);
      expect(error.message).toMatch(/line \d+: /);
    }
  }
});

function verdictBySources(name) {
  const { model } = openPath(`${PEERS}/${name}`);
  return workspace({ 'm.json': { ...model, watch: 'sources' } }).json('verify', 'm.json', '--timeout', '45').deadlock;
}

/** With sources that send red and green in turn. */
function verdictByValues(name) {
  const { model } = openPath(`${PEERS}/${name}`);
  const alternating = (node) => (node.kind === 'source' ? { ...node, emit: [{ tag: 'red' }, { tag: 'green' }] } : node);
  const modules = model.modules.map((module) => ({ ...module, nodes: module.nodes.map(alternating) }));
  return workspace({ 'm.json': { ...model, modules } }).json('verify', 'm.json', '--timeout', '45').deadlock;
}

describe('the verdict', () => {
  if (!hasPeers) {
    test.skip('on each model that verdicts.csv lists');
    return;
  }
  const rows = readFileSync(`${PEERS}/verdicts.csv`, 'utf8').trim().split('\n').slice(1);
  test.each(rows.map((row) => row.split(',')))('on %s', (name, published) => {
    const { deadlock, error } = workspace().json('verify', `${PEERS}/${name}`, '--timeout', '45');
    if (FAULTY.test(name)) expect(error).toMatch(/line \d+: /);
    else if (FREE_BY_VALUES.test(name)) expect([deadlock, verdictByValues(name)]).toEqual(['found', published]);
    else if (FREE_BY_SOURCES.test(name)) expect([deadlock, verdictBySources(name)]).toEqual(['found', published]);
    else expect(deadlock).toBe(OVERTURNED.test(name) ? OPPOSITE[published] : published);
  });
});
