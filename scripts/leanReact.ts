// Leaves out of the site the features of React that neither the editor nor its libraries use. React comes as one
// file in which everything is reachable, so each feature's ways in are replaced, and the minifier drops what is behind.
import type { Plugin } from 'vite';

/** To use one of these features, take it off this list. */
const WAYS_IN: Readonly<Record<string, readonly string[]>> = {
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
  SuspenseList: ['updateSuspenseListComponent'],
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

const REFUSAL = `
function refuseFeature(feature) {
  throw new Error("The site is built without React's " + feature + ". See scripts/leanReact.ts.");
}`;

/** The file is not minified, so a function of the top level ends at the first brace that starts a line. */
function withBody(code: string, name: string, body: string): string {
  return code.replace(new RegExp(`^function ${name}\\([^]*?^}$`, 'm'), `function ${name}() { ${body} }`);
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
    handler(whole) {
      let code = withoutHydration(withoutViewTransitions(withoutFragmentMethods(whole)));
      for (const [feature, names] of Object.entries(WAYS_IN))
        for (const name of names) code = withBody(code, name, `refuseFeature("${feature}");`);
      return code + REFUSAL;
    },
  },
};
