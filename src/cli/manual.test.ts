// Holds the README and docs/ to the product: their links lead somewhere, and their commands work.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';
import { inSlowSuite } from '../testing/suites';

const PAGES = ['README.md', ...readdirSync(fromRoot('docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const FENCED = /^```(\w*)\n([^]*?)^```$/gm;

const read = (page: string) => readFileSync(fromRoot(page), 'utf8');
const proseOf = (page: string) => read(page).replace(FENCED, '');

/** As GitHub makes them from headings. */
function anchorsOf(page: string) {
  const anchors: string[] = [];
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)$/gm)) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.includes(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.push(anchor);
  }
  return anchors;
}

function linksOf(page: string) {
  return [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\(([^)\s]+)\)/g),
  ]
    .map(([, link]) => link)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split('#');
      return { link, anchor, file: path ? posix.join(posix.dirname(page), path) : page };
    });
}

/** The commands of `sh` blocks, and that of each `console` block with the lines that it is shown to print. */
function commandsOf(page: string) {
  return [...read(page).matchAll(FENCED)].flatMap(([, language, block]) => {
    if (language === 'console') {
      const [first, ...prints] = block.trimEnd().split('\n');
      return [{ line: first.replace(/^\$ (npx )?/, ''), prints }];
    }
    if (language !== 'sh') return [];
    return block
      .replace(/\\\n|\n +/g, ' ')
      .split('\n')
      .map((line) => line.replace(/ +#.*/, '').replace(/^(npx|parallel) /, ''))
      .filter((line) => /^garland\b/.test(line))
      .map((line) => ({ line, prints: [] }));
  });
}

function canRun(page: string, line: string) {
  const isSynopsis = /\[|\b(FILE|KIND|OUT)\b/.test(line);
  const takesLong = /^garland($| serve| sweep)/.test(line);
  const needsAnotherToolsFiles = page === 'docs/importing.md';
  return !isSynopsis && !takesLong && !needsAnotherToolsFiles;
}

const isSlow = (line: string) => /^garland (latency|routes|types)|minimips|--format html/.test(line);

const helps = new Map<string, string>();

function unknownFlags(line: string, run) {
  const command = line.match(/^garland \[?(\w+)/)?.[1] ?? 'serve';
  const flags = line.match(/(?<=[ [])--?[a-z][a-z-]*/g) ?? [];
  if (flags.length > 0 && !helps.has(command)) helps.set(command, run(command, '--help').stdout);
  // Only the list of options counts, and not the example below it.
  return flags.filter((flag) => !new RegExp(`^  (-\\w, )?${flag}(?![\\w-])`, 'm').test(helps.get(command)));
}

test("the manual's index has every page", () => {
  const linked = linksOf('docs/index.md').map(({ file }) => file);
  const others = PAGES.filter((page) => page !== 'README.md' && page !== 'docs/index.md');
  expect(others.filter((page) => !linked.includes(page))).toEqual([]);
});

const TASK_PAGES = `tutorial editor storage debugging statistics analysis throughput networks elastic clocks
  asynchronous rtl sharing teams importing scripting`.split(/\s+/);

test.each(TASK_PAGES)('the task page %s has a picture before its first section', (name) => {
  const [opening] = proseOf(`docs/${name}.md`).split(/^## /m);
  const picture = opening.match(/!\[[^\]]+\]\((pictures\/[^)]+)\)/)?.[1];
  expect(picture).toBeDefined();
  expect(existsSync(fromRoot(`docs/${picture}`))).toBe(true);
});

test('every picture is shown on some page', () => {
  const linked = PAGES.flatMap(linksOf).map(({ file }) => file);
  const pictures = readdirSync(fromRoot('docs/pictures')).map((name) => `docs/pictures/${name}`);
  expect(pictures.filter((picture) => !linked.includes(picture))).toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  test('its links and anchors resolve', () => {
    const broken = linksOf(page).filter(
      ({ file, anchor }) => !existsSync(fromRoot(file)) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken.map(({ link }) => link)).toEqual([]);
  });

  const commands = commandsOf(page);
  if (commands.length === 0) return;

  // A page's commands build on each other, so one slow command takes them all to the slow suite.
  const hasSlowCommand = commands.some(({ line }) => canRun(page, line) && isSlow(line));
  if (hasSlowCommand !== inSlowSuite) return;

  test('its commands run in order, or else have flags that exist', () => {
    const { path, run } = workspace();
    cpSync(fromRoot('examples'), path('examples'), { recursive: true });
    for (const { line, prints } of commands) {
      if (!canRun(page, line)) {
        expect.soft(unknownFlags(line, run), line).toEqual([]);
        continue;
      }
      const { status, stdout, stderr } = run(...line.split(/ +/).slice(1));
      expect.soft([0, 1], `${line}\n${stderr}`).toContain(status);
      // Node's own failures have the status 1 too, but print no report.
      expect.soft(stdout, `${line}\n${stderr}`).not.toBe('');
      expect.soft(stdout, line).toContain(prints.join('\n'));
    }
  });
});
