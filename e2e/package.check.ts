// Installs the package as its users do, in an empty folder. It needs the npm registry, so `npm test` leaves it out.
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { libraryOf } from '../src/edit/libraries/origins';
import { copyFromLibrary } from '../src/edit/libraries/place';
import { emptyModel } from '../src/model/model';
import { Editor, expect, test } from './editor';

const SCRIPT = `import { load, throughput, type Model } from 'garland';
import { readFileSync } from 'node:fs';
const model: Model = load(readFileSync('node_modules/garland/examples/credit-loop.xmas.json'));
console.log(throughput(model).throughput);
`;

const SOURCES = {
  'a tarball': (folder) =>
    join(
      folder,
      execFileSync('npm', ['pack', '-s', '--pack-destination', folder], { encoding: 'utf8' }).trim().split('\n').at(-1),
    ),
  'a git URL': () => `git+${pathToFileURL(resolve('.'))}`,
};

for (const [name, sourceIn] of Object.entries(SOURCES)) {
  test(`installed from ${name}, it serves the editor, runs every command, and can be imported`, async ({ page }) => {
    test.setTimeout(900_000);
    const cwd = mkdtempSync(join(tmpdir(), 'garland-'));
    const run = (command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8' });
    const bin = join(cwd, 'node_modules/.bin/garland');
    let server;
    try {
      writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
      run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', sourceIn(cwd));

      const stage = { name: 'stage', nodes: [{ name: 'q', kind: 'queue' }], channels: [] };
      const parts = { ...emptyModel(), title: 'Parts', top: 'stage', modules: [stage] };
      const chip = copyFromLibrary(emptyModel(), 'main', libraryOf(parts, ''), 'stage').model;
      writeFileSync(join(cwd, 'parts.xmas.json'), JSON.stringify(parts));
      writeFileSync(join(cwd, 'chip.xmas.json'), JSON.stringify(chip));

      const example = (stem) => `node_modules/garland/examples/${stem}.xmas.json`;
      const loop = example('credit-loop');
      const calls = [
        ...['check', 'types', 'verify', 'latency', 'throughput', 'test'].map((command) => [command, loop]),
        ['sim', loop, '--cycles', '10'],
        ['export', loop, '--format', 'png', '-o', 'loop.png'],
        ['size', example('counterexample'), '-o', 'sized.xmas.json'],
        ['retime', example('recycling')],
        ['schedule', example('static-schedule')],
        ['elasticise', example('clocked-filter'), '-o', 'elastic.xmas.json'],
        ['pipeline', loop, '--channel', 'r', '--stations', '1', '-o', 'piped.xmas.json'],
        ['compare', loop, 'piped.xmas.json'],
        ['generate', 'mesh', '--set', 'width=2', '--set', 'height=2', '-o', 'mesh.xmas.json'],
        ['regenerate', 'mesh.xmas.json', '--set', 'width=3'],
        ['routes', 'mesh.xmas.json'],
        ['mtbf', example('gals')],
        ['styles'],
        ['diff', loop, loop],
        ['update', 'chip.xmas.json', 'parts.xmas.json'],
        ['sweep', 'mesh.xmas.json', '--rates', '0.1,0.2', '--cycles', '200', '--jobs', '2'],
      ];
      const commands = run(bin, '--help')
        .split('Commands:')[1]
        .match(/(?<=^ {2})[a-z]+/gm);
      expect(['serve', 'help', ...calls.map(([command]) => command)].sort()).toEqual(commands.sort());
      for (const call of calls) expect(JSON.parse(run(bin, ...call, '--json'))).not.toEqual({});

      writeFileSync(join(cwd, 'script.ts'), SCRIPT);
      const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
      run(resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'script.ts');
      expect(run(process.execPath, 'script.js')).toBe('3/5\n');

      server = spawn(bin, ['--port', '0'], { cwd });
      await page.goto(await new Promise((done) => server.stdout.once('data', (text) => done(/http\S+/.exec(text)[0]))));
      const editor = new Editor(page);
      await editor.goTo(11);
      await expect(editor.node('snk')).toContainText('got 5');
    } finally {
      server?.kill();
      rmSync(cwd, { recursive: true });
    }
  });
}
