// Leaves out of the site the parts of libraries that the editor never uses, and that the bundler alone would keep.
import { resolve } from 'node:path';
import type { Plugin } from 'vite';
import { unusedFlowFeatures, unusedReactFeatures } from './leanReact.ts';

const PURE = '/* @__PURE__ */ ';

/** A component that is given a name for debuggers, or wrapped in `memo`, looks used. */
const unusedFlowComponents: Plugin = {
  name: 'unused-flow-components',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/@xyflow\/react\/.*\.js$/ },
    handler(code) {
      const memo = /\bmemo as (\w+)/.exec(code)?.[1] ?? 'memo';
      return code
        .replace(/[\w$]+\.displayName=`\w+`/g, 'void 0')
        .replace(new RegExp(`=(?=${memo}\\()`, 'g'), `=${PURE}`);
    },
  },
};

/** The same for the list's library, whose own dialog would bring a lock on scrolling. */
const unusedListComponents: Plugin = {
  name: 'unused-list-components',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/cmdk\// },
    handler: (code) => code.replace(/=(?=(\w+\.forwardRef|Object\.assign)\()/g, `=${PURE}`),
  },
};

/** The picker ranks its own choices, but the list would still give each a score that nothing reads. */
const unusedListScores: Plugin = {
  name: 'unused-list-scores',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/cmdk\/dist\/chunk-/ },
    handler: (code) => code.replace(/export\s*\{\s*\w+ as (\w+)\s*\}/, 'const one = () => 1; export { one as $1 }'),
  },
};

/** Every wire is the editor's own, so the canvas needs none of the library's other kinds of edge. */
const unusedFlowEdges: Plugin = {
  name: 'unused-flow-edges',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/@xyflow\/react\/.*\.js$/ },
    handler: (code) =>
      code
        .replace(/,straight:\w+,step:\w+,smoothstep:\w+,simplebezier:\w+/, '')
        .replace(/\b\w+\(\{isInternal:![01]\}\)/g, `${PURE}$&`)
        .replace(/case \w+\.(SimpleBezier|Step|SmoothStep):[^;]*;break \w+;/g, ''),
  },
};

/** The canvas library's rules for its minimap, controls, resizers and stock nodes. The editor has its own of each. */
const unusedFlowStyles: Plugin = {
  name: 'unused-flow-styles',
  apply: 'build',
  transform: {
    filter: { id: /\/src\/ui\/styles\/index\.css$/ },
    handler: (css) =>
      css
        .replace(
          /^\s*\.react-flow__(minimap|controls|resize-control|node-(input|default|output|group))\b[^{}]*\{[^{}]*\}/gm,
          '',
        )
        .replace(/--xy-(minimap|controls|resize)[\w-]*:[^;]*;/g, ''),
  },
};

/** An icon's former names, and the random keys of its strokes, which never change their order. */
const iconKeys: Plugin = {
  name: 'icon-keys',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/lucide-react\/.*\/icons\// },
    handler: (code) => code.replace(/,\s*(key: "\w+"|aliases: \[[^\]]*\])/g, ''),
  },
};

const stillCamera: Plugin = {
  name: 'still-camera',
  apply: 'build',
  enforce: 'pre',
  resolveId: {
    filter: { id: /^d3-(transition|interpolate)$/ },
    handler: (_, importer) =>
      /\/node_modules\/(d3-zoom|@xyflow)\//.test(importer ?? '') ? resolve('scripts/noTransitions.js') : null,
  },
};

export const lean = [
  unusedReactFeatures,
  unusedFlowFeatures,
  unusedFlowComponents,
  unusedListComponents,
  unusedListScores,
  unusedFlowEdges,
  unusedFlowStyles,
  iconKeys,
  stillCamera,
];
