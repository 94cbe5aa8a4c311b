// What can be asked of a generator. The command line, the dialog and the docs follow from these tables.
import { MAX_FIELD_BITS } from '../../expr/integers';
import { InputError } from '../../model/errors';
import type { GeneratorRequest, Model } from '../../model/model';
import { grouped, plural, suggestion } from '../../model/names';

export interface Setting {
  readonly label: string;
  readonly help: string;
  readonly fallback: number | string;
  readonly options?: readonly string[];
  readonly range?: readonly [least: number, most: number];
  readonly fraction?: boolean;
  /** The kind of traffic that it is for, if only for one. */
  readonly traffic?: string;
  /** Likewise, the built-in endpoint. */
  readonly endpoint?: string;
}

export const KINDS = ['mesh', 'torus', 'ring', 'spidergon', 'octagon', 'fat-tree', 'crossbar', 'graph'] as const;
export type Kind = (typeof KINDS)[number];

/** Values as users type them, and the texts of the files that some of them need. */
export interface Request extends GeneratorRequest {
  /** What messages call the settings. By default their names, as `--set` takes them. */
  readonly naming?: 'names' | 'labels';
  /** The model that has the module which `endpoint` names. */
  readonly library?: Model;
}

/** Every setting, checked. A kind reads only those that it offers. */
export interface Options {
  readonly kind: Kind;
  readonly naming: Request['naming'];
  readonly width: number;
  readonly height: number;
  readonly nodes: number;
  readonly arity: number;
  readonly levels: number;
  readonly attach: string;
  readonly routing: string;
  readonly depth: number;
  readonly outdepth: number;
  readonly flits: number;
  readonly vcs: number;
  readonly link: string;
  readonly latency: number;
  readonly arbiter: string;
  readonly stages: number;
  readonly 'vc-allocation': string;
  readonly traffic: string;
  readonly rate: number;
  readonly burst: number;
  readonly hot: number;
  readonly share: number;
  readonly payload: number;
  readonly permutation: number;
  readonly repeat: string;
  readonly endpoint: string;
  readonly outstanding: number;
  readonly service: number;
  readonly 'response-flits': number;
  readonly classes: string;
  readonly 'class-count': number;
}

export const ADAPTIVE_ESCAPE = 'adaptive-escape';
export const REQUEST_RESPONSE = 'request-response';

const MAX_NODES = 4096;
/** Of a link's own, and again of the setting `latency`. */
export const MAX_LINK_CYCLES = 128;
const PATTERNS = [
  'uniform',
  'transpose',
  'bit-complement',
  'bit-reverse',
  'shuffle',
  'random-permutation',
  'tornado',
  'neighbour',
  'hot-spot',
  'flows',
  'trace',
];

const whole = (label: string, help: string, fallback: number, least: number, most: number): Setting => ({
  label,
  help,
  fallback,
  range: [least, most],
});
const oneOf = (label: string, help: string, ...options: string[]): Setting => ({
  label,
  help,
  options,
  fallback: options[0],
});
const routing = (...options: string[]): Setting => oneOf('Routing', 'How a packet finds its way.', ...options);
const nodes = (least: number, most: number): Setting => whole('Nodes', 'The number of terminals.', 8, least, most);
const ATTACH = oneOf(
  'Attach',
  'Whether a terminal reaches its switch through an interface router, or directly.',
  'interface',
  'direct',
);
const grid = (least: number): Record<string, Setting> => ({
  width: whole('Width', 'Routers in a row.', 4, least, 64),
  height: whole('Height', 'Routers in a column.', 4, least, 64),
});

const SHAPES: Record<Kind, Record<string, Setting>> = {
  mesh: {
    ...grid(1),
    routing: routing(
      'xy',
      'yx',
      'west-first',
      'xy-yx',
      'look-ahead',
      'table',
      'up-down',
      'adaptive-west-first',
      'adaptive-odd-even',
      ADAPTIVE_ESCAPE,
    ),
  },
  torus: { ...grid(2), routing: routing('xy', 'yx', ADAPTIVE_ESCAPE) },
  ring: { nodes: nodes(3, 256), routing: routing('shortest', 'clockwise') },
  spidergon: { nodes: nodes(4, 256), routing: routing('across-first') },
  octagon: { nodes: nodes(4, 256), routing: routing('across-first') },
  'fat-tree': {
    arity: whole('Arity', 'Links down from each switch.', 2, 2, 16),
    levels: whole('Levels', 'Rows of switches.', 3, 1, 8),
    routing: routing('up-down'),
    attach: ATTACH,
  },
  crossbar: { nodes: nodes(2, 256), attach: ATTACH },
  graph: { routing: routing('table', 'up-down') },
};

const ofRequests = (setting: Setting): Setting => ({ ...setting, endpoint: REQUEST_RESPONSE });
const ENDPOINTS: Record<string, Setting> = {
  endpoint: oneOf('Endpoint', 'What sends and takes the packets.', 'open-loop', REQUEST_RESPONSE),
  outstanding: ofRequests(whole('Outstanding', 'The most requests that an endpoint may have open.', 8, 1, 1024)),
  service: ofRequests(whole('Service time', 'Cycles for which a responder is busy with a request.', 1, 1, 10_000)),
  'response-flits': ofRequests(
    whole('Response flits', 'Flits in a response; 0 for as many as in a request.', 0, 0, 64),
  ),
  classes: oneOf('Classes', 'Whether each message class has its own virtual channels.', 'separate', 'shared'),
  'class-count': whole('Class count', 'The message classes of your own endpoint.', 1, 1, 16),
};

export function classCount(options: Options): number {
  return options.endpoint === REQUEST_RESPONSE ? 2 : options['class-count'];
}

/** The groups into which the classes divide the virtual channels. */
function groupCount(options: Options): number {
  return options.classes === 'separate' ? classCount(options) : 1;
}

export function vcsOfAClass(options: Options): number {
  return options.vcs / groupCount(options);
}

/** Where `vcs` is not given, each separate class gets the default, and one more if those are for escaping. */
function withChannelsForClasses(options: Options, isGiven: boolean, isBuiltIn: boolean): Options {
  const { endpoint, vcs } = options;
  const own = endpoint === REQUEST_RESPONSE ? 2 : 1;
  if (isBuiltIn && ![1, own].includes(options['class-count']))
    throw new InputError(
      `${settingName(options, 'class-count')} is for your own endpoint. The ${endpoint} one always has ${own}.`,
    );
  const groups = groupCount(options);
  const adaptive = options.routing === ADAPTIVE_ESCAPE ? 1 : 0;
  if (!isGiven) return { ...options, vcs: (vcs + adaptive) * groups };
  if (vcs % groups === 0) return options;
  throw new InputError(
    `${groups} separate classes cannot divide ${plural(vcs, 'virtual channel')} among them. Set ${settingName(options, 'vcs')} to a multiple of ${groups}, or ${settingName(options, 'classes')} to shared.`,
  );
}

function kindNamed(kind: string): Kind {
  if (KINDS.includes(kind as Kind)) return kind as Kind;
  throw new InputError(`There is no generator "${kind}".${suggestion(kind, KINDS)} The kinds are ${KINDS.join(', ')}.`);
}

export function settingsOf(kind: Kind): Record<string, Setting> {
  const wraps = ['torus', 'ring', 'spidergon', 'octagon'].includes(kind);
  return {
    ...SHAPES[kind],
    depth: whole('Depth', 'Slots in each input queue.', 4, 1, 4096),
    outdepth: whole('Output depth', 'Slots in each output queue; 0 for none.', 0, 0, 4096),
    flits: whole('Flits', 'Flits in a packet. More than 1 gives wormhole switching.', 1, 1, 64),
    vcs: whole('Virtual channels', 'On each link. Rings and tori need 2 for their dateline.', wraps ? 2 : 1, 1, 32),
    'vc-allocation': oneOf(
      'Channel allocation',
      'A packet keeps to its virtual channel, or takes any free one at each hop.',
      'static',
      'any',
    ),
    stages: whole('Stages', 'Cycles that a flit takes through a router.', 1, 1, 16),
    link: oneOf(
      'Link',
      'Flow control. Auto is credit with virtual channels, else valid-ready.',
      'auto',
      'valid-ready',
      'stall-go',
      'credit',
    ),
    latency: whole('Link latency', 'Cycles added to each link, for flits and credits.', 0, 0, MAX_LINK_CYCLES),
    arbiter: oneOf(
      'Arbiter',
      'With priority, going straight beats turning, which beats entering.',
      'round-robin',
      'priority',
    ),
    traffic: oneOf('Traffic', 'Who sends to whom.', ...PATTERNS),
    rate: {
      label: 'Load',
      help: 'Flits per node per cycle. With responses it counts only the requests, while a sweep counts the responses.',
      fallback: 0.1,
      range: [0, 1],
      fraction: true,
    },
    burst: whole('Burst', 'Cycles for which a source keeps its choice to send or not, on average.', 1, 1, 10_000),
    hot: { ...whole('Hot node', 'The number of the hot spot.', 0, 0, MAX_NODES - 1), traffic: 'hot-spot' },
    share: {
      ...whole('Hot share', 'The percentage of packets sent to it on purpose.', 20, 1, 99),
      traffic: 'hot-spot',
    },
    permutation: {
      ...whole('Permutation', 'The seed from which it is drawn.', 1, 0, 2 ** 31 - 1),
      traffic: 'random-permutation',
    },
    repeat: { ...oneOf('Repeat', 'Whether a trace starts again after its last cycle.', 'yes', 'no'), traffic: 'trace' },
    payload: whole('Payload', 'Bits of data in each flit.', 32, 0, MAX_FIELD_BITS),
    ...ENDPOINTS,
  };
}

/** What a message calls a setting. */
export function settingName({ kind, naming }: Pick<Options, 'kind' | 'naming'>, name: keyof Options): string {
  return naming === 'labels' ? settingsOf(kind)[name].label : `"${name}"`;
}

export function readSetting(called: string, given: string | number, setting: Setting): string | number {
  const { options, range = [0, Infinity], fraction } = setting;
  const text = String(given).trim();
  if (options) {
    if (options.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InputError(`${called} must be one of ${options.join(', ')}, but it is "${text}".`);
  }
  const value = text === '' ? NaN : Number(text);
  const [least, most] = range;
  if (value >= least && value <= most && (fraction || Number.isInteger(value))) return value;
  throw new InputError(
    `${called} must be a ${fraction ? '' : 'whole '}number from ${least} to ${grouped(most)}, but it is "${text}".`,
  );
}

export function optionsOf({ kind: name, settings: given = {}, naming, endpoint }: Request): Options {
  const kind = kindNamed(name);
  const settings = settingsOf(kind);
  const known = Object.keys(settings);
  for (const key of Object.keys(given).filter((key) => !known.includes(key)))
    throw new InputError(
      `The ${kind} has no setting "${key}".${suggestion(key, known) || ` It has ${known.join(', ')}.`}`,
    );
  const called = (key: string): string => settingName({ kind, naming }, key as keyof Options);
  const values = Object.entries(settings).map(([key, setting]) => [
    key,
    readSetting(called(key), given[key] ?? setting.fallback, setting),
  ]);
  const options = withChannelsForClasses(
    { kind, naming, ...Object.fromEntries(values) },
    given.vcs !== undefined,
    endpoint === undefined,
  );
  const automatic = options.vcs > 1 ? 'credit' : 'valid-ready';
  const link = options.link === 'auto' ? automatic : options.link;
  if (options.vcs > 1 && link !== 'credit')
    throw new InputError(
      `Virtual channels need credit links: on a ${link} link, one stalled flit blocks them all. Set ${called('vcs')} to 1, or ${called('link')} to credit.`,
    );
  return { ...options, link };
}
