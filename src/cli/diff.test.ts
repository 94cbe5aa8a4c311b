import { chmodSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { copyFromLibrary } from '../edit/libraries/place';
import { libraryOf } from '../edit/libraries/origins';
import { setProperty } from '../edit/nodes';
import { fromRoot, workspace } from '../testing/cli';
import { chain, modelOf, moduleOf } from '../testing/models';

const line = (queue) => chain([{ kind: 'source' }, { kind: 'queue', at: [0, 0], ...queue }, { kind: 'sink' }]);
const FILES = {
  old: line(),
  same: line({ size: 2 }),
  deeper: line({ size: 4 }),
  moved: line({ at: [0, 40] }),
  cut: '{',
};

test('diff has the statuses of diff', () => {
  const { run, json } = workspace(FILES);
  expect(run('diff', 'old', 'same')).toMatchObject({ status: 0, stdout: 'No changes.\n' });
  expect(json('diff', 'old', 'deeper')).toMatchObject({
    status: 1,
    same: false,
    counts: { behaviour: 1, drawing: 0 },
    changes: [
      { action: 'changed', module: 'main', name: 'n1', properties: [{ property: 'size', before: 2, after: 4 }] },
    ],
  });
  expect(run('diff', 'old', 'moved')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('behaviour is the same'),
  });
  expect(run('diff', 'old', 'moved', '--no-drawing').status).toBe(0);
  expect(json('diff', 'old', 'cut')).toEqual({ status: 2, error: expect.stringContaining('cut: ') });
  expect(run('diff', 'old')).toMatchObject({ status: 2, stderr: expect.stringContaining('two files') });
});

test('git can use diff as its driver', () => {
  const { shell, path } = workspace({
    '.gitattributes': '*.xmas.json diff=garland\n',
    '-dash and space.xmas.json': FILES.old,
    'broken.xmas.json': line({ size: 3 }),
    'deleted.xmas.json': modelOf(moduleOf('gone', {}, [])),
    'renamed.xmas.json': JSON.stringify(line({ size: 7, flow: true }), null, 1),
    garland: `#!/bin/sh\nexec "${process.execPath}" "${fromRoot('dist/cli/garland.js')}" "$@"\n`,
  });
  chmodSync(path('garland'), 0o755);
  const git = (words) => {
    // A hook that runs the tests sets these, and they would lead git to the project's own repository.
    const apart = 'unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE; export GIT_CONFIG_GLOBAL=/dev/null PATH="$PWD:$PATH"';
    const { status, stdout, stderr } = shell(`${apart}; git -c user.name=t -c user.email=t@example.org ${words}`);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  git('init -q');
  git("config diff.garland.command 'garland diff --'");
  git('add .');
  git('commit -qm first');
  git('rm -q deleted.xmas.json');
  git('mv renamed.xmas.json other.xmas.json');
  writeFileSync(path('other.xmas.json'), JSON.stringify(line({ size: 8, flow: true }), null, 1));
  writeFileSync(path('-dash and space.xmas.json'), JSON.stringify(FILES.deeper));
  writeFileSync(path('broken.xmas.json'), '{ "format": "garland",\n<<<<<<< ours\n');
  writeFileSync(
    path('new.xmas.json'),
    JSON.stringify(modelOf(moduleOf('fresh', { q: { kind: 'queue' } }, [])), null, 4),
  );
  git('add .');

  const reports = git('diff --cached').split(/^garland diff /m);
  const about = (name) => reports.find((report) => report.startsWith(`a/${name}.xmas.json`));
  expect(about('-dash and space')).toContain('~ queue n1  (size: 2 → 4)');
  expect(about('broken')).toMatch(/^b\/broken.xmas.json: .*\n.*--no-ext-diff/m);
  expect(about('deleted')).toMatch(/is deleted[^]*- module gone/);
  expect(about('new')).toMatch(/is new[^]*\+ queue q/);
  expect(about('renamed')).toMatch(/b\/other.xmas.json[^]*size: 7 → 8/);
});

test('update shows the changes, and writes them only if nothing is lost or that is accepted', () => {
  const parts = (size) => ({ ...modelOf(moduleOf('stage', { q: { kind: 'queue', size } }, [])), title: 'Parts' });
  const chip = copyFromLibrary(line(), 'main', libraryOf(parts(2), ''), 'stage').model;
  const edited = setProperty(chip, 'stage', 'q', 'flow', true);
  const { run, json } = workspace({
    chip,
    edited,
    parts: parts(2),
    newer: parts(6),
    other: { ...parts(6), title: 'Other' },
  });
  expect(run('update', 'chip', 'parts')).toMatchObject({ status: 0, stdout: 'Nothing to update.\n' });
  expect(run('update', 'chip', 'newer')).toMatchObject({ status: 1, stdout: expect.stringContaining('size: 2 → 6') });
  expect(run('update', 'chip', 'other')).toMatchObject({ status: 2, stderr: expect.stringContaining('--as') });
  expect(json('update', 'edited', 'newer', '-o', 'edited')).toMatchObject({ status: 1, written: false });
  expect(json('update', 'edited', 'other', '--as', 'Parts', '-o', 'edited', '--force')).toMatchObject({
    status: 0,
    written: true,
  });
  expect(json('update', 'chip', 'newer', '-o', 'chip')).toMatchObject({ status: 0, updated: ['stage'] });
  expect(run('diff', 'chip', 'edited').status).toBe(0);
  expect(run('update', 'chip', 'newer').status).toBe(0);
});
