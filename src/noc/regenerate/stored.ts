// The settings from which regenerating starts, and how they change.
import { own } from '../../diff/plain';
import { InputError, messageOf } from '../../model/errors';
import { findModule, type GeneratorRequest, type Model } from '../../model/model';
import { KINDS, optionsOf, readSetting, settingsOf, type Kind, type Options } from '../generate/settings';

export interface Start {
  readonly request: GeneratorRequest;
  /** What had to be left out. */
  readonly remarks: readonly string[];
}

export interface ChangedSetting {
  readonly setting: string;
  readonly before?: string | number;
  readonly after?: string | number;
}

/** The settings that a document also has as constants. */
export const CONSTANT_SETTINGS = {
  vcs: 'VCS',
  payload: 'PAYLOAD',
  latency: 'LATENCY',
  outstanding: 'OUTSTANDING',
  service: 'SERVICE',
} as const;
/** The kinds of traffic that come from a file of that name. */
const TRAFFIC_FILES = ['trace', 'flows'] as const;

export function isKind(kind: string): kind is Kind {
  return KINDS.includes(kind as Kind);
}

/** Leaves out the settings that a kind does not have, or that it cannot take. */
function fittedTo(kind: Kind, given: GeneratorRequest['settings'] = {}): { settings: typeof given; remarks: string[] } {
  const offered = settingsOf(kind);
  const remarks: string[] = [];
  const fits = ([name, value]: [string, string | number]): boolean => {
    try {
      if (!Object.hasOwn(offered, name)) throw new InputError(`The ${kind} has no such setting.`);
      readSetting('It', value, offered[name]);
      return true;
    } catch (error) {
      remarks.push(`The stored setting "${name}" is left out. ${messageOf(error)}`);
      return false;
    }
  };
  return { settings: Object.fromEntries(Object.entries(given).filter(fits)), remarks };
}

function optionsIfValid(request: GeneratorRequest): Partial<Options> {
  try {
    return optionsOf(request);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {};
  }
}

/** The stored request, with the values that the user has since given to `depth` and to constants such as VCS. */
export function startOf(document: Model): Start {
  if (!document.generator) throw new InputError('This model was not generated, so it has no settings to start from.');
  const { kind, settings: given, endpoint, ...stored } = document.generator;
  const fitted = isKind(kind) ? fittedTo(kind, given) : { settings: given, remarks: [] };
  const traffic = TRAFFIC_FILES.find((file) => stored[file] !== undefined);
  const settings: Record<string, string | number> = { ...(traffic && { traffic }), ...fitted.settings };
  const hasEndpoint = findModule(document, endpoint) !== undefined;
  const request = { ...stored, kind, settings, endpoint: hasEndpoint ? endpoint : undefined, fingerprints: undefined };

  const options = optionsIfValid(request);
  const top = findModule(document, kind.replace('-', '_')) ?? findModule(document, document.top);
  const inDocument = [
    ['depth', own(top?.params, 'depth')],
    ...Object.entries(CONSTANT_SETTINGS).map(([name, constant]) => [name, own(document.constants, constant)]),
  ] as [keyof Options, number | undefined][];
  for (const [name, value] of inDocument) if (value !== undefined && value !== options[name]) settings[name] = value;
  const lacking = endpoint === undefined || hasEndpoint ? [] : [`The endpoint "${endpoint}" is no longer there.`];
  return { request, remarks: [...fitted.remarks, ...lacking] };
}

/** What is given replaces what is stored, and an empty setting goes back to its default. What no longer applies goes. */
export function changed(stored: GeneratorRequest, changes: Partial<GeneratorRequest>): Start {
  const kind = changes.kind ?? stored.kind;
  const given = changes.settings ?? {};
  const unchanged = Object.fromEntries(Object.entries(stored.settings ?? {}).filter(([name]) => !(name in given)));
  const fitted = isKind(kind) ? fittedTo(kind, unchanged) : { settings: unchanged, remarks: [] };
  const traffic = TRAFFIC_FILES.find((file) => changes[file] !== undefined);
  const stated = Object.entries(given).filter(([, value]) => value !== '');
  const settings = { ...fitted.settings, ...(traffic && { traffic }), ...Object.fromEntries(stated) };
  const remarks = [...fitted.remarks];
  const file = (name: 'edges' | 'trace' | 'flows', applies: boolean): string | undefined => {
    if (!applies && stored[name] !== undefined) remarks.push(`The stored file of ${name} is left out.`);
    return changes[name] ?? (applies ? stored[name] : undefined);
  };
  const uses = (name: string): boolean => String(settings.traffic).trim().toLowerCase() === name;
  const request: GeneratorRequest = {
    kind,
    settings,
    edges: file('edges', kind === 'graph'),
    trace: file('trace', uses('trace')),
    flows: file('flows', uses('flows')),
    endpoint: 'endpoint' in changes ? changes.endpoint : stored.endpoint,
  };
  return { request, remarks };
}

export function changedSettings(before: GeneratorRequest, after: GeneratorRequest): ChangedSetting[] {
  const valuesOf = (request: GeneratorRequest): Record<string, string | number | undefined> => ({
    kind: request.kind,
    ...request.settings,
    ...optionsIfValid(request),
    naming: undefined,
    'endpoint module': request.endpoint,
  });
  const old = valuesOf(before);
  const values = Object.entries(valuesOf(after))
    .filter(([setting, value]) => value !== old[setting])
    .map(([setting, value]) => ({ setting, before: old[setting], after: value }));
  const sizeOf = (text?: string): string | undefined => text && `${text.trim().split('\n').length} lines`;
  const files = (['edges', ...TRAFFIC_FILES] as const)
    .filter((name) => before[name] !== after[name])
    .map((setting) => ({ setting, before: sizeOf(before[setting]), after: sizeOf(after[setting]) }));
  return [...values, ...files];
}

export function describeSetting({ setting, before, after }: ChangedSetting): string {
  return `${setting} ${before ?? '(none)'} → ${after ?? '(none)'}`;
}
