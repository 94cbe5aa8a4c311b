// Makes the manual's pictures, in docs/pictures: figures by the command line, and screenshots of the editor.
// `node scripts/manual/pictures.js NAME…`, after a build, makes only those.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../browsers.js';
import { SCREENSHOTS } from './screenshots.js';

const GARLAND = 'dist/cli/garland.js';
const scratch = mkdtempSync(join(tmpdir(), 'garland-pictures-'));

const example = (name) => `examples/${name}.xmas.json`;
const garland = (...words) => execFileSync(process.execPath, [GARLAND, ...words], { stdio: 'pipe' });

function exported(file, format, options = '') {
  return (out) => garland('export', file, '--format', format, ...options.split(' ').filter(Boolean), '-o', out);
}

function sweptMesh(options) {
  return (out) => {
    const mesh = join(scratch, 'mesh.xmas.json');
    garland('generate', 'mesh', '-o', mesh);
    garland('sweep', mesh, ...options.split(' '), '--svg', out);
  };
}

function generatedMesh(out) {
  const mesh = join(scratch, 'mesh.xmas.json');
  garland('generate', 'mesh', '-o', mesh);
  exported(mesh, 'svg')(out);
}

function meshMatrix(out) {
  const mesh = join(scratch, 'mesh.xmas.json');
  garland('generate', 'mesh', '-o', mesh);
  garland('sim', mesh, '--cycles', '20000', '--matrix', out);
}

function generatedModule(settings, module) {
  return (out) => {
    const mesh = join(scratch, 'generated.xmas.json');
    garland('generate', 'mesh', ...settings.flatMap((setting) => ['--set', setting]), '-o', mesh);
    exported(mesh, 'svg', `--module ${module}`)(out);
  };
}

function adaptiveRouter(out) {
  const mesh = join(scratch, 'adaptive.xmas.json');
  const settings = ['routing=adaptive-escape', 'flits=4', 'width=2', 'height=2'];
  garland('generate', 'mesh', ...settings.flatMap((setting) => ['--set', setting]), '-o', mesh);
  exported(mesh, 'svg', '--module router')(out);
}

/** The picture is of the very text that the page shows. */
function importedMadl(block, ...options) {
  return (out) => {
    const [, text] = [...readFileSync('docs/importing.md', 'utf8').matchAll(/^```madl\n([^]*?)^```/gm)][block];
    const file = join(scratch, 'shared.madl');
    writeFileSync(file, text);
    exported(file, 'svg', ...options)(out);
  };
}

/** Likewise, of the page's edge list. */
function generatedGraph(out) {
  const [, text] = /^```text\n([^]*?)^```/m.exec(readFileSync('docs/topologies.md', 'utf8'));
  const [edges, model] = [join(scratch, 'edges.txt'), join(scratch, 'graph.xmas.json')];
  writeFileSync(edges, text);
  garland('generate', 'graph', '--edges', edges, '--set', 'routing=up-down', '-o', model);
  exported(model, 'svg')(out);
}

const FIGURES = {
  pipeline: exported(example('pipeline'), 'svg', '--at-cycle 9'),
  'credit-loop': exported(example('credit-loop'), 'svg', '--at-cycle 14'),
  'credit-loop-waves': exported(example('credit-loop'), 'waves-svg', '--signal r --signal iq --cycles 16'),
  'latency-fabric': exported(example('latency-fabric'), 'svg'),
  'relay-waves': exported(example('relay'), 'waves-svg', '--cycles 17'),
  'mesh-unfolded': exported(example('mesh'), 'svg', '--at-cycle 20'),
  'generated-mesh': generatedMesh,
  'axi-crossbar': exported(example('axi-crossbar'), 'svg', '--module axi_crossbar'),
  'axi-demux': exported(example('axi-crossbar'), 'svg', '--module axi_demux'),
  msi: exported(example('msi'), 'svg'),
  sequence: exported(example('msi'), 'sequence', '--node cache --node dir --cycles 24'),
  gals: exported(example('gals'), 'svg'),
  mousetrap: exported(example('mousetrap'), 'svg'),
  'mousetrap-waves': exported(example('mousetrap'), 'waves-svg', '--cycles 20'),
  'machine-waves': exported(
    example('packets'),
    'waves-svg',
    '--signal pack[0].cut --signal pack[0].cut.flits --cycles 12',
  ),
  graph: generatedGraph,
  matrix: meshMatrix,
  'adaptive-router': adaptiveRouter,
  sweep: sweptMesh('--rates 0.1:0.8:0.1 --param depth=2,4'),
  'request-response': generatedModule(['endpoint=request-response', 'response-flits=4'], 'endpoint'),
  transactions: exported(
    example('axi-crossbar'),
    'waves-svg',
    '--signal read[0] --signal write[0] --from 40 --cycles 28',
  ),
  imported: importedMadl(0),
  'imported-process': importedMadl(1, '--module Burst'),
};

function makeFigure(name) {
  const out = `docs/pictures/${name}.svg`;
  FIGURES[name](out);
  // An exported diagram holds its whole model, which a picture in the manual does not need.
  writeFileSync(out, readFileSync(out, 'utf8').replace(/<metadata[^]*<\/metadata>\n?/, ''));
}

async function makeScreenshots(names) {
  const browser = await chromium.launch(chromiumOptions());
  const server = spawn(process.execPath, [GARLAND, 'serve', '--json'], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [report] = await once(server.stdout, 'data');
    const { url } = JSON.parse(report);
    for (const name of names) {
      const { size, prepare } = SCREENSHOTS[name];
      const page = await browser.newPage({ viewport: size, serviceWorkers: 'block', reducedMotion: 'reduce' });
      // A browser without a profile never agrees to keep its storage, and the editor would say so in each picture.
      await page.addInitScript('navigator.storage.persist = navigator.storage.persisted = async () => true');
      await page.goto(url);
      await page.getByRole('button', { name: 'No tour' }).click();
      const subject = (await prepare(page)) ?? page;
      await page.mouse.move(0, 0);
      // The canvas and the waves are painted a little after their state has changed.
      await page.waitForTimeout(1500);
      await subject.screenshot({ path: `docs/pictures/${name}.png`, animations: 'disabled' });
      await page.close();
    }
  } finally {
    server.kill();
    await browser.close();
  }
}

try {
  const all = [...Object.keys(FIGURES), ...Object.keys(SCREENSHOTS)];
  const names = process.argv.length > 2 ? process.argv.slice(2) : all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no picture "${unknown}". The pictures are ${all.join(', ')}.`);
  for (const name of names.filter((name) => name in FIGURES)) makeFigure(name);
  const screenshots = names.filter((name) => name in SCREENSHOTS);
  if (screenshots.length > 0) await makeScreenshots(screenshots);
} finally {
  rmSync(scratch, { recursive: true });
}
