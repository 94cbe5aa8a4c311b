// What the generator's dialog holds, which fields it shows for that, and the request that they make.
import { own } from '../../../diff/plain';
import { messageOf } from '../../../model/errors';
import type { GeneratorRequest, Model } from '../../../model/model';
import { optionsOf, readSetting, REQUEST_RESPONSE, settingsOf } from '../../../noc/generate/settings';
import type { Kind, Request, Setting } from '../../../noc/generate/settings';
import { TRAFFIC_SETTINGS } from '../../../noc/generate/ownEndpoint';
import { isKind } from '../../../noc/regenerate/stored';
import { recall, remember } from '../../state/preferences';

export type FileName = 'edges' | 'trace' | 'flows';

export interface Form {
  readonly kind: Kind;
  /** A choice that does not apply just now stays, for when it does again. */
  readonly values: Readonly<Record<string, string>>;
  readonly files: Readonly<Record<FileName, string>>;
  /** The user's own endpoint: a module of the open document, unless a file is given. */
  readonly endpoint?: { readonly module: string; readonly file?: Model };
}

export const GROUPS = ['Shape', 'Routers and links', 'Packets', 'Endpoints and traffic'] as const;
export type Group = (typeof GROUPS)[number];

/** Any other setting is about routers and links. */
const MEMBERS: Partial<Record<Group, readonly string[]>> = {
  Shape: ['width', 'height', 'nodes', 'arity', 'levels', 'routing', 'attach'],
  Packets: ['flits', 'response-flits', 'payload', 'class-count', 'classes'],
  'Endpoints and traffic': ['endpoint', ...TRAFFIC_SETTINGS],
};

/** `title` is what the generator's messages call the file. */
export const FILES: Readonly<Record<FileName, { label: string; title: string; group: Group }>> = {
  edges: { label: 'Links: two names on each line, or an anynet file', title: 'edge list', group: 'Shape' },
  trace: { label: 'Trace: cycle, source, destination', title: 'trace', group: 'Endpoints and traffic' },
  flows: { label: 'Flows: source, destination, packets a cycle', title: 'flows', group: 'Endpoints and traffic' },
};

const FIRST_EDGES = 'cpu cache\ncpu dma\ncache memory\ndma memory\nmemory io';
const PREFERENCE = 'generator';
/** The browser's storage is small, and documents need it more. */
const MAX_REMEMBERED_FILE = 50_000;

export interface Field {
  readonly name: string;
  readonly group: Group;
  readonly setting: Setting;
  /** Unless the setting has its default. */
  readonly value?: string;
  readonly fault?: string;
}

/** Takes what it can use of a request, which may come from anywhere. */
export function formOf({ kind, settings, edges, trace, flows, endpoint }: Partial<GeneratorRequest>): Form {
  const text = (given: unknown, fallback = ''): string => (typeof given === 'string' ? given : fallback);
  const values = Object.entries(settings ?? {}).map(([name, value]) => [name, String(value).trim().toLowerCase()]);
  return {
    kind: kind !== undefined && isKind(kind) ? kind : 'mesh',
    values: Object.fromEntries(values),
    files: { edges: text(edges, FIRST_EDGES), trace: text(trace), flows: text(flows) },
    endpoint: endpoint === undefined ? undefined : { module: endpoint },
  };
}

export function lastForm(): Form {
  return formOf({ ...recall<GeneratorRequest>(PREFERENCE), endpoint: undefined });
}

export function rememberForm({ kind, values, files }: Form): void {
  const small = Object.entries(files).filter(([, text]) => text.length <= MAX_REMEMBERED_FILE);
  remember(PREFERENCE, { kind, settings: values, ...Object.fromEntries(small) });
}

function applies(name: string, { traffic, endpoint }: Setting, { values, endpoint: module }: Form): boolean {
  if (module && TRAFFIC_SETTINGS.includes(name)) return false;
  const hasOwnClasses = module !== undefined && values.endpoint !== REQUEST_RESPONSE;
  if (name === 'class-count') return hasOwnClasses;
  if (name === 'classes')
    return hasOwnClasses ? Number(values['class-count']) > 1 : values.endpoint === REQUEST_RESPONSE;
  return (!traffic || traffic === values.traffic) && (!endpoint || endpoint === values.endpoint);
}

function faultIn(value: string, setting: Setting): string | undefined {
  try {
    readSetting(setting.label, value, setting);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function fieldsOf(form: Form): Field[] {
  return Object.entries(settingsOf(form.kind))
    .filter(([name, setting]) => applies(name, setting, form))
    .map(([name, setting]) => {
      const group = GROUPS.find((title) => MEMBERS[title]?.includes(name)) ?? 'Routers and links';
      const value = own(form.values, name) as string | undefined;
      if (value === undefined || setting.options?.includes(value) === false) return { name, group, setting };
      return { name, group, setting, value, fault: faultIn(value, setting) };
    });
}

export function filesOf({ kind, values, endpoint }: Form): FileName[] {
  const traffic = (['trace', 'flows'] as const).filter((name) => !endpoint && values.traffic === name);
  return kind === 'graph' ? ['edges', ...traffic] : traffic;
}

export function requestOf(form: Form): Request {
  const stated = fieldsOf(form).flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]]));
  return {
    kind: form.kind,
    settings: Object.fromEntries(stated),
    naming: 'labels',
    ...Object.fromEntries(filesOf(form).map((name) => [name, form.files[name]])),
    endpoint: form.endpoint?.module,
    library: form.endpoint?.file,
  };
}

/** The default number of virtual channels follows from the routing and the classes. */
export function defaultOf({ name, setting }: Field, form: Form): string | number {
  try {
    return name === 'vcs' ? optionsOf(requestOf(form)).vcs : setting.fallback;
  } catch {
    return setting.fallback;
  }
}

/** The file, the field or the endpoint that a message of the generator is about, as far as it says. */
export function subjectOf(message: string, form: Form): string | undefined {
  if (form.endpoint && message.includes(`"${form.endpoint.module}"`)) return 'module';
  const file = filesOf(form).find((name) => message.toLowerCase().includes(FILES[name].title));
  return file ?? fieldsOf(form).find(({ setting }) => message.includes(setting.label))?.name;
}
