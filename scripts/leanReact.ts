// Leaves out of the site the features of React and React Flow that nothing in it uses. In these libraries everything
// is reachable, so each feature's ways in are replaced by an error, and the minifier drops what lies behind them.
import type { Plugin } from 'vite';

/** By feature, the functions that lead into it. To use a feature, take it off its list. */
type WaysIn = Readonly<Record<string, readonly string[]>>;

const REACT: WaysIn = {
  hydration: [
    'prepareToHydrateHostInstance',
    'updateDehydratedSuspenseComponent',
    'clearHydrationBoundary',
    'hideOrUnhideDehydratedBoundary',
    'queueIfContinuousEvent',
    'retryIfBlockedOn',
  ],
  ViewTransition: [
    'startViewTransition',
    'createViewTransitionInstance',
    'applyViewTransitionToHostInstances',
    'commitAfterMutationEffectsOnFiber',
    'commitEnterViewTransitions',
    'commitExitViewTransitions',
    'commitNestedViewTransitions',
    'restoreEnterOrExitViewTransitions',
    'restoreNestedViewTransitions',
    'restoreViewTransitionOnHostInstances',
  ],
  Activity: ['updateActivityComponent'],
  Suspense: ['updateSuspenseComponent', 'updateSuspenseListComponent'],
  'refs on fragments': ['FragmentInstance', 'commitNewChildToFragmentInstance', 'deleteChildFromFragmentInstance'],
  'form actions': ['mountActionState', 'updateActionState', 'rerenderActionState'],
  'style sheets and scripts as elements': ['acquireResource', 'suspendResource', 'preloadStylesheet'],
  preloading: [
    'prefetchDNS',
    'preconnect',
    'preload',
    'preloadModule',
    'preinitStyle',
    'preinitScript',
    'preinitModuleScript',
  ],
};

const REACT_FLOW: WaysIn = {
  'nodes within nodes': ['updateChildNode', 'resolveSubflowsForNode', 'handleExpandParent', 'changeParentNode'],
  "the canvas's own deleting": ['getElementsToRemove'],
};

const REFUSAL = `
function refuseFeature(feature) {
  throw new Error("The site is built without " + feature + ". See scripts/leanReact.ts.");
}`;

/** The files are not minified, so a function of the top level ends at the first brace that starts a line. */
function withBody(code: string, name: string, body: string): string {
  return code.replace(new RegExp(`^(async )?function ${name}\\([^]*?^}$`, 'm'), `$1function ${name}() { ${body} }`);
}

function refusing(features: WaysIn, whole: string): string {
  let code = whole;
  for (const [feature, names] of Object.entries(features))
    for (const name of names) code = withBody(code, name, `refuseFeature("${feature}");`);
  return code + REFUSAL;
}

/** Wherever the flag is read, and not set or named as a last parameter, it is false. */
function withoutHydration(code: string): string {
  return withBody(code, 'popHydrationState', 'return false;')
    .replace(/\bisHydrating\b(?! = |\n\))/g, 'false')
    .replace(/^(exports\.hydrateRoot|ReactDOMHydrationRoot\.prototype\.\w+) = function [^]*?^};$/gm, '');
}

/** React asks whether a commit's lanes are all those of transitions, before it looks for views to animate. */
const withoutViewTransitions = (code: string): string => code.replace(/\((\w+) & 335544064\) === \1/g, 'false');

const withoutFragmentMethods = (code: string): string =>
  code.replace(/^FragmentInstance\.prototype\.\w+ = function [^]*?^};$/gm, '');

export const unusedReactFeatures: Plugin = {
  name: 'unused-react-features',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/react-dom\/cjs\/react-dom-client\.production\.js$/ },
    handler: (code) => refusing(REACT, withoutHydration(withoutViewTransitions(withoutFragmentMethods(code)))),
  },
};

export const unusedFlowFeatures: Plugin = {
  name: 'unused-flow-features',
  apply: 'build',
  transform: {
    filter: { id: /\/node_modules\/@xyflow\/system\/.*\.js$/ },
    handler: (code) => refusing(REACT_FLOW, code),
  },
};
