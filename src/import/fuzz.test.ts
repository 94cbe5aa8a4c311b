// Seeded mutations of every format. `npm run fuzz` runs many more.
import { expect, test } from 'vitest';
import { prepare } from '../compile/prepare';
import { InputError } from '../model/errors';
import { dice, seeds } from '../testing/dice';
import { ANYNET, BOOKSIM, bytesOf, DESIGNER, MADL, NOXIM, open, WICKED, WORKCRAFT, zipOf } from '../testing/imports';
import { writeGarland } from '../file/write';
import { embedModel } from '../file/embedded';
import { openModel } from '../file/open';
import { fromRoot } from '../testing/cli';
import { conformanceFile, loadModel } from '../testing/models';
import { randomArrays } from '../testing/randomArrays';

const ODD_WORDS =
  '0 -1 1e99 99999999999999999999 __proto__ constructor toString null true "" [] {} é \\ /* ( . % otherwise'.split(' ');
const ODD_VALUES = [null, true, -1, 0, 0.5, 1e308, '', '0', '__proto__', 'a.b', [], [null], [[]], {}, { toString: 1 }];
const PIECE = /\w+|\s+|[^]/g;

/** Words are mostly swapped for others of the file, which gets past the parser more often than noise does. */
function mutateText(text, d) {
  const pieces = text.match(PIECE);
  const words = [...pieces.keys()].filter((k) => /\w/.test(pieces[k]));
  for (let left = d.int(1, 2); left > 0; left--) {
    const at = d.int(0, pieces.length - 1);
    if (d.chance(0.6)) pieces[d.pick(words)] = d.chance(0.7) ? pieces[d.pick(words)] : d.pick(ODD_WORDS);
    else if (d.chance(0.1)) pieces.length = at;
    else pieces.splice(at, d.int(0, 6), ...pieces.slice(d.int(0, at), at).slice(0, d.int(0, 12)));
  }
  return pieces.join('');
}

function mutateJson(json, d) {
  const copy = structuredClone(json);
  const slotsOf = (value) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])])
      : [];
  const [owner, key] = d.pick(slotsOf(copy));
  owner[key] =
    typeof owner[key] === 'string' && owner[key] && d.chance(0.6)
      ? mutateText(owner[key], d)
      : d.pick([...ODD_VALUES, undefined]);
  return copy;
}

function mutateFiles(files, d) {
  const path = d.pick(Object.keys(files));
  const content = files[path];
  return {
    ...files,
    [path]:
      typeof content === 'object' && d.chance(0.6) ? mutateJson(content, d) : mutateText(String(bytesOf(content)), d),
  };
}

const ring = open(MADL).model;
const exampleNamed = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const mesh = { ...exampleNamed('mesh'), constants: { W: 2, H: 1 }, expect: undefined };
const caseNamed = (name) => loadModel(conformanceFile(`v2/${name}.xmas.json`));
const zip = zipOf(MADL);
const MORE_MADL = {
  'more.madl': `const a; const b; enum e { a; b; }; enum none {}; struct s { n : [1:0]; k : e; }; union u { x : s; y : struct { m : [0:0]; }; };
function f(p : u) : u { switch p { case x : y { m = p.x.n }; case y : x { n = 1; k = a; }; } }; pred same(p : e, q : e) { p == q || !(q != b) };
macro M(int n, u g(u), bus<2> i) => bus<2> o { let o := LoadBalancer(Buffer(n, Function(g, GuardQueue(n, i[0], Vars(i[1]))))); };
bus<2> w := M(2, f, Source(u), Source(none)); Sink(w[0]); DeadSink(w[1]);
chan l, r := Fork(FCtrlJoin(same, Source(e), PatientSource(a))); Sink(CtrlJoin(Queue(1, l), Queue(2, r)));`,
};

test.each([
  ['Garland', (d) => mutateFiles({ 'ring.xmas.json': ring }, d)],
  ['arrays', (d) => mutateFiles({ 'arrays.xmas.json': randomArrays(d.int(0, 9)).model }, d)],
  ['bundles, types and open ports', (d) => mutateFiles({ 'mesh.xmas.json': mesh }, d)],
  ['machines and probes', (d) => mutateFiles({ 'bursts.xmas.json': caseNamed('bursts') }, d)],
  ['states and assertions on them', (d) => mutateFiles({ 'coherence.xmas.json': caseNamed('coherence') }, d)],
  ['a figure', (d) => mutateFiles({ 'ring.svg': `<svg>${embedModel(ring).text}</svg>` }, d)],
  ['WickedXmas', (d) => mutateFiles(WICKED, d)],
  ['xmas-designer', (d) => mutateFiles(DESIGNER, d)],
  ['MaDL', (d) => mutateFiles(MADL, d)],
  ["MaDL's types and primitives", (d) => mutateFiles(MORE_MADL, d)],
  ['Workcraft', (d) => ({ 'a.work': zipOf(mutateFiles(WORKCRAFT, d), { level: 0 }) })],
  ['BookSim', (d) => mutateFiles(BOOKSIM, d)],
  ["BookSim's anynet", (d) => mutateFiles(ANYNET, d)],
  ['a bare anynet file', (d) => mutateFiles({ stops: ANYNET.stops }, d)],
  ['Noxim', (d) => mutateFiles(NOXIM, d)],
  ['zip', (d) => ({ 'a.zip': zip.with(d.int(0, zip.length - 1), d.pick([0, 255, d.int(0, 255)])) })],
])('mutations of %s give a model or a clear error', { timeout: 3_600_000 }, (_, make) => {
  const outcomes = seeds(200).map((seed) => {
    const files = make(dice(seed));
    let model;
    try {
      ({ model } = open(files));
    } catch (error) {
      expect(error, `seed ${seed}: ${error.stack}`).toBeInstanceOf(InputError);
      expect(error.message, `seed ${seed}`).not.toMatch(/undefined|NaN|\[object|Invalid input/);
      return 'refused';
    }
    // What opens can be checked, and can be saved and opened again.
    expect(() => prepare(model), `seed ${seed}`).not.toThrow();
    expect(() => openModel('saved', Buffer.from(writeGarland(model))), `seed ${seed}`).not.toThrow();
    return 'opened';
  });
  expect(new Set(outcomes)).toEqual(new Set(['opened', 'refused']));
});
