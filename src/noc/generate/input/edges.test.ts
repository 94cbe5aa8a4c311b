import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../model/errors';
import { dice, seeds } from '../../../testing/dice';
import { generate } from '../generate';
import { readEdges } from './edges';

const sample = (name) => readFileSync(new URL(`../../../testing/cases/${name}`, import.meta.url), 'utf8');

/** Each one-way link, as in "a>b", with its cycles if it is a long one. */
function linksIn(text) {
  const { routers, arcs } = readEdges(text);
  return arcs
    .map(({ from, to, cycles }) => `${routers[from].label}>${routers[to].label}${cycles > 1 ? `:${cycles}` : ''}`)
    .sort()
    .join(' ');
}

function terminalsIn(text) {
  const { routers, terminals } = readEdges(text);
  return terminals.map(({ name, router }) => `${name}@${routers[router].label}`).join(' ');
}

test.each([
  [sample('one-way.txt'), 'a>b b>c c>a'],
  [sample('parallel-links.txt'), '0>1 0>1 1>0 1>0 1>2 2>1'],
  ['a b\nb a', 'a>b b>a'],
  ['a b\nb a\na b\nb a', 'a>b a>b b>a b>a'],
  ['a b 3', 'a>b:3 b>a:3'],
  ['a,b,3,1', 'a>b:3 b>a'],
  ['a b 3\nb a 2', 'a>b:3 b>a:2'],
  ['a b 3\nb a', 'a>b:3 b>a:3'],
  ['a->b 2\na <- b\nb → c;\nc,->,a,4\na <-> d 2 3', 'a>b:2 a>d:2 b>a b>c c>a:4 d>a:3'],
  ['"L2 cache" -> cpu\nL2 cache,<-,cpu', 'L2 cache>cpu cpu>L2 cache'],
  ['Latency;To;From\n2;b;a\n;c;b', 'a>b:2 b>a:2 b>c c>b'],
  ['Flow a -> b\nfrom,to,note\na,b,slow a -> b\nb -> c', 'a>b b>a b>c'],
  ['a->b c\n"c->d" c', 'a->b>c c->d>c c>a->b c>c->d'],
  ['router 0\nrouter 1', '0>router 1>router router>0 router>1'],
  [sample('shared-router.anynet'), 'router0>router1 router1>router0 router1>router2:3 router2>router1'],
  ['router 0 router 1 2\r\nROUTER\t1 router 0 5 // back\r\n', 'router0>router1:2 router1>router0:5'],
])('the links of %j', (text, links) => {
  expect(linksIn(text)).toBe(links);
});

test.each([
  ['a hub\nb hub\nhub has none', 'a@a b@b'],
  ['hub has no terminals\na hub\na has 2', 'a_0@a a_1@a'],
  ['a b\na has cpu dma\nb has 1 terminal', 'cpu@a dma@a b@b'],
  ['from,to\na,b\na has cpu, dma\nb,has,x', 'cpu@a dma@a x@b'],
  ['a has\nhas b', 'a@a has@has b@b'],
  [sample('shared-router.anynet'), 'node0@router0 node1@router0 node2@router2'],
  ['node 1 router 4\nrouter 7 node 0 router 4', 'node0@router7 node1@router4'],
])('the terminals of %j', (text, terminals) => {
  expect(terminalsIn(text)).toBe(terminals);
});

test.each([
  ['a b\nb c 0', 'Line 2 of the edge list gives a link "0" cycles'],
  ['a b 1.5', 'Line 1 of the edge list gives a link "1.5" cycles'],
  ['from,to,latency\na,b,n/a', 'Line 2 of the edge list gives a link "n/a" cycles'],
  ['a -> b 1 2', 'Line 1 of the edge list has more numbers'],
  ['a b\na -> b -> c', 'Line 2 of the edge list must have one node on each side'],
  ['core 0 -> core 1', 'Put a name with spaces in quotes'],
  ['a b 2 3\nb a 4', 'Line 2 of the edge list names the link of line 1 again'],
  ['a b\na has 2\na has 3', 'Line 3 of the edge list gives the terminals of "a", as line 2 did'],
  ['a b\na has b c', 'Line 2 of the edge list gives "a" the terminal "b", but another'],
  ['a b\na has 0 1', 'Line 2 of the edge list must give a number of terminals or their names'],
  ['a b\na has 99999999999', 'Line 2 of the edge list passes the limit'],
  ['a b\na has none', 'at least two terminals'],
  ['a -> b\nb c', 'No path leads from "b" to "a"'],
  ['router 0 node 0\nrouter 1 node 1', 'no path joins "node0" and "node1"'],
  ['router 0 node 0\nrouter 1 node 0', 'Line 2 of the anynet file puts node 0 on router 1, but line 1'],
  ['router 0 node 0\n\nrouter 0 node 2', 'Line 3 of the anynet file has node 2, but there is no node 1'],
  ['router 0 node 0\nnode 0 node 1', 'Line 2 of the anynet file joins node 0 to node 1'],
  ['router 0 node 0 router', 'Line 1 of the anynet file has no whole number after "router"'],
  ['router 0 node 0 ruter 1', 'has "ruter" where "router" or "node" should stand'],
  ['router 0 node 0 router 0', 'joins router 0 to itself'],
])('%j is refused', (edges, message) => {
  expect(() => generate({ kind: 'graph', edges })).toThrow(message);
});

test('a number that became a part of a name gets a note', () => {
  expect(readEdges('a -- b\na -- b 3').notes).toEqual([
    expect.stringContaining('Line 2 of the edge list names a node "b 3"'),
  ]);
});

test('mutations of a graph give a network or a clear error', () => {
  for (const seed of seeds(60)) {
    const d = dice(seed);
    const text = d.pick([sample('shared-router.anynet'), 'a -> b 2\nb c 1 3\nc -> a\nb has none\na has x y\n']);
    const at = d.int(0, text.length);
    const edges = text.slice(0, at) + d.pick([...'",;\t\n#.-> 07', '9'.repeat(20), '']) + text.slice(at + d.int(0, 3));
    try {
      generate({ kind: 'graph', edges, settings: { routing: 'up-down' } });
    } catch (error) {
      expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(InputError);
    }
  }
});
