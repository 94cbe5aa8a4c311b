// Measures the † rows of docs/published.md with the built command line, and writes their figures into the page.
// `npm run published -- minimips pdlx` takes only those groups. With `--check`, it fails on a stale row and writes nothing.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { fromRoot, garlandJson, setFlags, stop, temporaryFolder } from './garland.js';

const PAGE = fromRoot('docs/published.md');
const PEERS = process.env.PEERS ?? fromRoot('../shared/peers');
const NUMBER = /\d+(?:[.,]\d+)*/g;
/** The place of Garland's figure in a line of the table that is split at its bars. */
const GARLAND_COLUMN = 3;

const folder = temporaryFolder();

const example = (name) => fromRoot(`examples/${name}.xmas.json`);
const rounded = (value, digits) => String(Number(value.toFixed(digits)));
const percent = (share) => (100 * share).toFixed(share < 0.1 ? 1 : 0);

/** Simulates an example, and gives a look-up of the cycles in which a channel transfers. */
function transferCycles(name, settings, cycles) {
  const file = join(folder, 'trace.jsonl');
  garlandJson('sim', example(name), ...setFlags(settings), '--cycles', String(cycles), '--trace', file);
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  const trace = lines.map((line) => JSON.parse(line));
  return (channel) =>
    trace.filter(({ channels }) => channels[channel].irdy && channels[channel].trdy).map(({ cycle }) => cycle);
}

const SORT_WRITES = 18;
const FIBONACCI_WRITES = 5;

function cyclesToLastWrite(writes, expected) {
  if (writes.length !== expected) stop(`The program made ${writes.length} writes, and not ${expected}.`);
  return writes.at(-1) + 1;
}

/** The analytical model's error in percent: its mean over the loads, and its value at the highest. */
function modelErrors(file, rates, cycles) {
  const { points } = garlandJson('sweep', file, '--predict', '--rates', rates, '--cycles', cycles);
  if (points.some(({ saturated }) => saturated)) stop(`${file} saturates within the loads ${rates}.`);
  const errors = points.map(({ predicted, latency }) => Math.abs(predicted / latency - 1));
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  return [percent(mean), percent(errors.at(-1))];
}

function priorityNetwork(topology, settings) {
  const file = join(folder, 'network.xmas.json');
  garlandJson('generate', topology, ...setFlags({ arbiter: 'priority', depth: 64, vcs: 1, ...settings }), '-o', file);
  return file;
}

const priorityMesh = (side) => priorityNetwork('mesh', { width: side, height: side, routing: 'yx' });

/** Firings a cycle of the control unit: of plain shells in the steady state, and with oracles over the sort. */
function wirePipelinedRates(stations) {
  const WARM_UP = 60;
  const FIRINGS = 600;
  const issues = transferCycles('wire-pipelined', stations, 2100)('issue');
  const plain = FIRINGS / (issues[WARM_UP + FIRINGS] - issues[WARM_UP]);

  const withOracles = transferCycles('wire-pipelined', { ...stations, lag: 15 }, 1500);
  const sortCycles = cyclesToLastWrite(withOracles('write'), SORT_WRITES);
  const firings = withOracles('issue').filter((cycle) => cycle < sortCycles).length;
  return [rounded(plain, 3), rounded(firings / sortCycles, 2)];
}

function wirePipelined() {
  const links = ['cu_rf', 'cu_alu', 'cu_dc', 'rf_alu', 'rf_dc', 'alu_cu', 'alu_rf', 'alu_dc', 'dc_rf'];
  const onAll = (stations) => Object.fromEntries(links.map((link) => [link, stations]));
  return {
    ...Object.fromEntries(links.map((link) => [`Station on \`${link}\``, wirePipelinedRates({ [link]: 1 })])),
    'Station on `cu_ic`, each way': wirePipelinedRates({ cu_ic: 1 }),
    'One on all but `cu_ic`': wirePipelinedRates(onAll(1)),
    'Two on all but `cu_ic`': wirePipelinedRates(onAll(2)),
  };
}

function pdlx() {
  const cyclesWith = (La, Lb) => {
    const run = transferCycles('pdlx', { La, Lb }, 400 * (1 + Math.max(La, Lb)));
    return cyclesToLastWrite(run('write'), SORT_WRITES);
  };
  const table = [0, 1, 2].map((La) => [0, 1, 2, 3, 4, 5].map((Lb) => cyclesWith(La, Lb)));
  console.log('Cycles of pdlx, with a row for each La and a column for each Lb:');
  console.table(table);
  const extremes = [Math.min(...table.flat()), Math.max(...table.flat())];
  return { 'Throughput of PDLX': extremes.map((cycles) => cycles.toLocaleString('en')) };
}

function minimips() {
  const runs = [0, 1, 3].map((bubbles) => transferCycles('minimips', { bubbles }, 1200));
  const cyclesWith = (fork) => runs.map((run) => String(cyclesToLastWrite(run(fork), FIBONACCI_WRITES)));
  return {
    'MiniMIPS with 0, 1 and 3 bubbles, lazy': cyclesWith('lazy'),
    'MiniMIPS with 0, 1 and 3 bubbles, eager': cyclesWith('eager'),
  };
}

function lazyForks() {
  const { problems } = garlandJson('check', example('lazy-forks'));
  const outcomes = problems.map(({ message }) => message.match(/oscillates|can latch into deadlock/)?.[0] ?? 'neither');
  return { 'LFork with LJoin; with LKJoin': `It ${outcomes.join('; it ')}` };
}

/** Each group gives its rows by their first cell. A row is the numbers in Garland's cell, or else that cell's text. */
const GROUPS = {
  priority: () => ({
    'Model’s error, one queue a class': modelErrors(example('priority'), '0.025:0.225:0.025', '1e7'),
    'Split at the high queue': modelErrors(example('priority-high-split'), '0.02:0.18:0.02', '1e7'),
    'Split at the low queue': modelErrors(example('priority-low-split'), '0.02:0.18:0.02', '1e7'),
  }),
  networks: () => ({
    'Ring of 8': modelErrors(priorityNetwork('ring', { nodes: 8 }), '0.05:0.55:0.05', '2e5'),
    '6×6 mesh': modelErrors(priorityMesh(6), '0.05:0.45:0.05', '5e4'),
    '8×8 mesh': modelErrors(priorityMesh(8), '0.04:0.32:0.04', '5e4'),
  }),
  pdlx,
  'wire-pipelined': wirePipelined,
  minimips,
  'lazy-forks': lazyForks,
};

/** Only the numbers change, so that the cell keeps its words and its bold marks. */
function withFigures(cell, figures) {
  if (typeof figures === 'string') return figures;
  if (cell.match(NUMBER)?.length !== figures.length) stop(`"${cell}" has no place for ${figures.join(' and ')}.`);
  const unused = [...figures];
  return cell.replace(NUMBER, () => unused.shift());
}

/** Gives the page with the figures of the rows, and prints what has changed. */
function withRows(page, rows) {
  const lines = page.split('\n');
  for (const [title, figures] of Object.entries(rows)) {
    const index = lines.findIndex((line) => line.split('|')[1]?.trim() === title && line.includes('†'));
    if (index < 0) stop(`docs/published.md has no † row "${title}".`);
    const cells = lines[index].split('|');
    const before = cells[GARLAND_COLUMN].trim();
    const after = withFigures(before, figures);
    console.log(after === before ? `${title}: ${after}` : `${title}: ${after}, but the page had ${before}`);
    if (after === before) continue;
    cells[GARLAND_COLUMN] = ` ${after} `;
    lines[index] = cells.join('|');
  }
  return lines.join('\n');
}

/** The page holds no figure of this comparison, so the test that makes it is run. */
function compareVerdicts() {
  if (!existsSync(PEERS)) {
    console.log(`Skipped the verdicts of other tools' models: ${PEERS} does not exist. PEERS can name another folder.`);
    return;
  }
  const vitest = [fromRoot('node_modules/vitest/vitest.mjs'), 'run', 'src/cli/published.slow.test.ts'];
  const { status } = spawnSync(process.execPath, vitest, { cwd: fromRoot(''), stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

const { values: options, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
const known = [...Object.keys(GROUPS), 'verdicts'];
const chosen = positionals.length > 0 ? positionals : known;
if (chosen.some((name) => !known.includes(name))) stop(`The groups are ${known.join(', ')}.`);

const oldPage = readFileSync(PAGE, 'utf8');
let page = oldPage;
for (const [name, measure] of Object.entries(GROUPS)) {
  if (chosen.includes(name)) page = withRows(page, measure());
}
if (page !== oldPage) {
  if (options.check) process.exitCode = 1;
  else writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
if (chosen.includes('verdicts')) compareVerdicts();
