// Opens all the published models of other tools, and compares Garland's verdicts with theirs.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { hasPeers, PEERS } from '../testing/peers';
import { openPath } from './io/importers';

/** These have mistakes that leave no network to show. */
const FAULTY =
  /deterministicBubble_v00|peh_dally_2001_v00|bcSpidergon_bcrouter|ccsx|spSpidergon_wi_todaes|spSpidergonx|tn_empty_queue_guard/;

/** Where docs/importing.md shows the expected verdict to be wrong. */
const OVERTURNED = /buff_vs_queue_01|mesh_xy_wc_ms|spSpidergon_master_slave_4|TwoAgents/;
/** These are free by their sources. MaDL watches every channel today, and some that patient sources feed are dead. */
const FREE_BY_SOURCES = /mesh_xy_22\.|mesh_xy_wc\./;
const OPPOSITE = { free: 'found', found: 'free' };

test.runIf(hasPeers)('every published model opens, or is refused for a named construct or fault', () => {
  const files = readdirSync(PEERS, { recursive: true }).filter((name) => /\.(madl|wck|f?json|work)$/.test(name));
  expect(files.length).toBeGreaterThan(200);
  for (const name of files) {
    try {
      openPath(`${PEERS}/${name}`);
    } catch (error) {
      expect(error.message).toMatch(
        FAULTY.test(name) ? /line \d+: / : /line \d+: .*Garland lacks MaDL's (\w*Match|Joitch|processes)/,
      );
    }
  }
});

function verdictBySources(name) {
  const { model } = openPath(`${PEERS}/${name}`);
  return workspace({ 'm.json': { ...model, watch: 'sources' } }).json('verify', 'm.json', '--timeout', '45').deadlock;
}

describe('the verdict', () => {
  if (!hasPeers) {
    test.skip('on each model that verdicts.csv lists');
    return;
  }
  const rows = readFileSync(`${PEERS}/verdicts.csv`, 'utf8').trim().split('\n').slice(1);
  test.each(rows.map((row) => row.split(',')))('on %s', (name, published) => {
    const { deadlock, error } = workspace().json('verify', `${PEERS}/${name}`, '--timeout', '45');
    if (error) expect(error).toMatch(FAULTY.test(name) ? /line \d+: / : /Garland lacks/);
    else if (FREE_BY_SOURCES.test(name)) expect([deadlock, verdictBySources(name)]).toEqual(['found', published]);
    else expect(deadlock).toBe(OVERTURNED.test(name) ? OPPOSITE[published] : published);
  });
});
