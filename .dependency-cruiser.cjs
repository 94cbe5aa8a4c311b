// The import rules, checked by `depcruise src`.

/** The folders under src, from the bottom up. Each may import only from rows above its own, so there are no cycles. */
const LAYERS = [
  ['model', 'graph'],
  ['expr', 'text'],
  ['netlist'],
  ['packets'],
  ['primitives'],
  ['elaborate'],
  ['compile', 'drawing', 'library', 'file', 'diff'],
  ['sim', 'edit'],
  ['debug', 'analysis'],
  ['noc'],
  ['verify', 'performance', 'import'],
  ['services'],
  ['export'],
  ['rtl'],
  ['worker'],
  ['ui', 'cli', 'api'],
];

/** Likewise the folders under src/ui. The files that start the editor lie beside them, and no folder imports those. */
const UI_LAYERS = [
  ['state', 'workers', 'styles', 'offline'],
  ['widgets'],
  ['fields', 'run'],
  ['storage', 'debug', 'clocks', 'declarations', 'properties'],
  ['files', 'statistics', 'waves', 'analysis', 'problems', 'machines', 'sequence'],
  ['overview', 'export', 'network', 'tour', 'guide', 'compare'],
  ['canvas'],
  ['libraries'],
  ['editing'],
  ['inspector', 'palette'],
  ['commands'],
  ['shell'],
];

const TESTS = '\\.test\\.ts$|^src/testing/';
const BROWSER_PACKAGES =
  'react|react-[^/]+|[^/]+-react|@xyflow|@codemirror|@fontsource[^/]*|@?radix-ui|cmdk|zustand|idb';
const NODE_PACKAGES = 'commander|sirv';

const inFolders = (folders, root = 'src') => `^${root}/(${folders.join('|')})/`;
const inPackages = (names) => `(^|/)node_modules/(@types/)?(${names})/`;
const outside = (folder) => ({ path: '^src/', pathNot: `^src/${folder}/|${TESTS}` });

/** These hold for imports of types too, so not even those can form a cycle between folders. */
function layerRules(root, layers) {
  const oneWay = layers.flatMap((row, level) =>
    row.map((folder) => ({
      name: `${root}/${folder}-imports-one-way`,
      from: { path: inFolders([folder], root), pathNot: TESTS },
      to: { path: `^${root}/`, pathNot: inFolders([folder, ...layers.slice(0, level).flat()], root) },
    })),
  );
  // A folder without a layer is caught whether it imports or is only imported.
  const unlisted = { path: `^${root}/[^/]+/`, pathNot: `${inFolders(layers.flat(), root)}|${TESTS}` };
  const name = `every-folder-of-${root}-has-a-layer`;
  return [...oneWay, { name, from: unlisted, to: {} }, { name, from: { pathNot: TESTS }, to: unlisted }];
}

const rules = [
  ...layerRules('src', LAYERS),
  ...layerRules('src/ui', UI_LAYERS),
  { name: 'no-files-beside-the-folders', from: { path: '^src/[^/]+$', pathNot: TESTS }, to: {} },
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
  {
    name: 'analyses-are-reached-through-services',
    from: { path: inFolders(['cli', 'api', 'worker']), pathNot: TESTS },
    to: {
      path: inFolders(['verify', 'performance', 'analysis', 'noc/routing']),
      dependencyTypesNot: ['type-only', 'type-import'],
    },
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
