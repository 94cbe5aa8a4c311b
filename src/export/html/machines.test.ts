import ELK from 'elkjs/lib/elk.bundled.js';
import { expect, test } from 'vitest';
import { conformanceFile, loadModel } from '../../testing/models';
import { writeCheckedDocument, writeDesignDocument } from './document';

test("the document has each machine's rules and states, and the assertions", async () => {
  const html = await writeCheckedDocument(loadModel(conformanceFile('v2/coherence.xmas.json')), {}, new ELK());
  expect(html).toContain('<h3>Machine cache, for k in [0..N-1]</h3>');
  expect(html).toContain('<tr><td>fill</td><td>IM</td><td>data</td><td></td><td></td><td>M</td></tr>');
  expect(html).toContain('<tr><td>owner</td><td>0 to N-1</td><td>0</td></tr>');
  expect(html).toContain('The states of home');
  expect(html).toContain('<td>one_writer, for a in [0..N-1], b in [a+1..N-1]</td>');
  expect(html).not.toContain('[object');
});

test("users' text in rules and probes stays text", () => {
  const model = structuredClone(loadModel(conformanceFile('v2/bursts.xmas.json')));
  const [{ nodes, probes }] = model.modules;
  nodes[5].rules[0].name = '<b>rule';
  probes[0].name = '<b>probe';
  const [shown] = writeDesignDocument(model).split('<div hidden>');
  expect(shown).not.toContain('<b>');
  expect(shown).toMatch(/&lt;b&gt;probe<\/td><td>ar<\/td><td>r when last == 1<\/td><td>id<\/td>/);
});
