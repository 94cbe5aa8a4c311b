// The import rules, checked by `depcruise src`.

/** The folders under src, from the bottom up. Each may import only from rows above its own, so there are no cycles. */
const LAYERS = [
  ['model', 'graph'],
  ['expr', 'text'],
  ['netlist'],
  ['packets'],
  ['primitives'],
  ['compile', 'drawing', 'library', 'file'],
  ['sim', 'edit', 'import'],
  ['debug', 'analysis'],
  ['noc'],
  ['verify', 'performance'],
  ['services'],
  ['export'],
  ['rtl'],
  ['worker'],
  ['ui', 'cli', 'api'],
];

const TESTS = '\\.test\\.ts$|^src/testing/';
const BROWSER_PACKAGES =
  'react|react-[^/]+|[^/]+-react|@xyflow|@codemirror|@fontsource[^/]*|@?radix-ui|cmdk|zustand|idb';
const NODE_PACKAGES = 'commander|sirv';

const inFolders = (folders) => `^src/(${folders.join('|')})/`;
const inPackages = (names) => `(^|/)node_modules/(@types/)?(${names})/`;
const outside = (folder) => ({ path: '^src/', pathNot: `^src/${folder}/|${TESTS}` });

const layerRules = LAYERS.flatMap((row, level) =>
  row.map((folder) => ({
    name: `${folder}-imports-one-way`,
    from: { path: inFolders([folder]), pathNot: TESTS },
    to: { path: '^src/', pathNot: inFolders([folder, ...LAYERS.slice(0, level).flat()]) },
  })),
);

const rules = [
  ...layerRules,
  {
    name: 'every-folder-has-a-layer',
    from: { path: '^src/', pathNot: `${inFolders(LAYERS.flat())}|${TESTS}` },
    to: {},
  },
  {
    name: 'no-cycles-between-files',
    from: { path: '^src/' },
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
  },
  {
    name: 'nothing-imports-ui-or-cli',
    from: { path: '^src/([^/]+)/' },
    to: { path: inFolders(['ui', 'cli']), pathNot: '^src/$1/' },
  },
  { name: 'only-tests-import-tests', from: { path: '^src/', pathNot: TESTS }, to: { path: TESTS } },
  { name: 'only-ui-knows-the-browser', from: outside('ui'), to: { path: inPackages(BROWSER_PACKAGES) } },
  { name: 'only-cli-knows-node', from: outside('cli'), to: { dependencyTypes: ['core'] } },
  { name: 'only-cli-knows-node-packages', from: outside('cli'), to: { path: inPackages(NODE_PACKAGES) } },
  { name: 'every-import-resolves', from: { path: '^src/' }, to: { couldNotResolve: true } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'browser', 'default'] },
  },
};
