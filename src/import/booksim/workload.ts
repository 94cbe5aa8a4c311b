// What BookSim's terminals send: how long the packets are, how many, and in what bursts.
import { plural, rounded } from '../../model/names';
import type { Configuration } from './configuration';
import type { Key } from './keys';
import { rangeOf, type Network, type Settings } from './networks';
import { patternOf } from './patterns';
import { callOf, itemsOf } from './syntax';

const MESSAGE_SIZES = ['read_request_size', 'write_request_size', 'read_reply_size', 'write_reply_size'] as const;

/** Each open request has a tag, so there must be a limit. */
const OPEN_REQUESTS = 64;

interface Packets {
  readonly settings: Settings;
  readonly flits: number;
  /** What BookSim divides a rate in flits by. */
  readonly flitsPerInjection: number;
  /** The mean length of what a terminal injects, before it is rounded to `flits`. */
  readonly meanFlits: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const tidy = (value: number): number => Number(value.toPrecision(6));

function plainPackets(config: Configuration, { kind }: Network): Packets {
  const listOf = (key: Key): string[] => itemsOf(config.ofFirstClass(key));
  const sizes = listOf('packet_size').map((item) => config.whole('packet_size', rangeOf(kind, 'flits'), item));
  const shares = listOf('packet_size_rate').map((item) => config.whole('packet_size_rate', [0, Infinity], item));
  const weights = sizes.map((_, k) => shares[Math.min(k, shares.length - 1)]);
  if (sum(weights) === 0) throw config.refusal('packet_size_rate', 'No size has a share.');
  const mean = sum(sizes.map((size, k) => size * weights[k])) / sum(weights);
  const flits = Math.round(mean);
  if (new Set(sizes).size === 1) config.took(['packet_size'], `packets of ${plural(flits, 'flit')}`);
  else
    config.replaced(
      ['packet_size', 'packet_size_rate'],
      `all packets have ${plural(flits, 'flit')}, which is nearest to the mean of ${rounded(mean)}`,
    );
  return { settings: { flits }, flits, flitsPerInjection: mean, meanFlits: mean };
}

function openRequestsOf(config: Configuration, { kind }: Network): number {
  const [, most] = rangeOf(kind, 'outstanding') ?? [1, 1];
  const limit = config.whole('max_outstanding_requests');
  // BookSim applies the limit only to batches.
  if (config.text('sim_type') === 'batch' && limit > 0) {
    config.took(['max_outstanding_requests'], `a terminal has at most ${plural(limit, 'open request')}`);
    return config.whole('max_outstanding_requests', [1, most]);
  }
  config.differs(`A terminal has at most ${OPEN_REQUESTS} open requests, where BookSim has no limit`);
  return OPEN_REQUESTS;
}

function classesOf(config: Configuration): string {
  if (config.whole('num_vcs') % 2 === 0) {
    config.differs('Requests have one half of the virtual channels and responses the other, whatever BookSim is given');
    return 'separate';
  }
  config.differs('Requests and responses share the odd number of virtual channels, and so can deadlock');
  return 'shared';
}

function requestsAndReplies(config: Configuration, network: Network): Packets {
  const sizes = MESSAGE_SIZES.map((key) => config.whole(key, rangeOf(network.kind, 'flits'), config.ofFirstClass(key)));
  const [readRequest, writeRequest, readReply, writeReply] = sizes;
  const writes = config.number('write_fraction', [0, 1], config.ofFirstClass('write_fraction'));
  const request = readRequest + writes * (writeRequest - readRequest);
  const reply = readReply + writes * (writeReply - readReply);
  const flits = Math.round(request);
  const meaning = `requests of ${plural(flits, 'flit')}, and responses of ${Math.round(reply)}`;
  const keys: Key[] = ['use_read_write', 'write_fraction', ...MESSAGE_SIZES];
  const isOneSort = writes % 1 === 0 || (readRequest === writeRequest && readReply === writeReply);
  if (isOneSort) config.took(keys, meaning);
  else config.replaced(keys, `reads and writes are alike, with their mean lengths: ${meaning}`);
  const settings = {
    endpoint: 'request-response',
    outstanding: openRequestsOf(config, network),
    classes: classesOf(config),
    flits,
    'response-flits': Math.round(reply),
  };
  return { settings, flits, flitsPerInjection: Math.floor(sum(sizes) / 2), meanFlits: request };
}

/** In flits per terminal per cycle. */
function loadOf(config: Configuration, { flitsPerInjection, meanFlits }: Packets): number {
  const isInFlits = config.whole('injection_rate_uses_flits') !== 0;
  const divisor = isInFlits ? flitsPerInjection : 1;
  const given = config.number('injection_rate', [0, divisor], config.ofFirstClass('injection_rate'));
  const load = tidy((given / divisor) * meanFlits);
  const keys: Key[] = ['injection_rate', 'injection_rate_uses_flits'];
  const counted = `the rate counts ${isInFlits ? 'flits' : 'packets'}`;
  if (load <= 1) config.took(keys, `${counted}, and gives a load of ${load}, in flits per terminal per cycle`);
  else config.replaced(keys, `${counted}, and asks for ${load} flits a cycle, but a terminal can send only 1`);
  return Math.min(load, 1);
}

/** BookSim's source turns on with probability alpha and off with beta, so it forgets its state in 1 / (alpha + beta) cycles. */
function burstOf(config: Configuration, { kind }: Network, packetRate: number): Settings {
  const { name, args } = callOf(config.ofFirstClass('injection_process'));
  if (name === 'bernoulli') {
    if (config.has('injection_process'))
      config.took(['injection_process'], 'each cycle has its own chance of a packet');
    return {};
  }
  if (name !== 'on_off') throw config.refusal('injection_process', 'Garland has bernoulli and on_off.');
  const keys = ['burst_alpha', 'burst_beta', 'burst_r1'] as const;
  const [alpha, beta, peak] = keys.map((key, k) =>
    k < args.length ? config.number('injection_process', [-Infinity, 1], args[k]) : config.number(key, [-Infinity, 1]),
  );
  const on = alpha < 0 ? (beta * packetRate) / (peak - packetRate) : alpha;
  const off = beta < 0 ? (alpha * (peak - packetRate)) / packetRate : beta;
  if ([alpha, beta, peak].filter((value) => value < 0).length !== 1 || !(on >= 0 && off >= 0))
    throw config.refusal(
      'injection_process',
      `Give two of ${keys.join(', ')} that fit the rate, and -1 for the third.`,
    );
  const [least, most] = rangeOf(kind, 'burst') ?? [1, 1];
  const burst = Math.min(most, Math.max(least, Math.round(1 / (on + off))));
  config.replaced(
    ['injection_process', ...keys.slice(args.length)],
    `a source keeps its choice for ${plural(burst, 'cycle')} on average, and makes a packet in every cycle while it is on`,
  );
  return { burst };
}

export function workloadOf(config: Configuration, network: Network): { settings: Settings; flows?: string } {
  if (config.whole('classes', [1, Infinity]) > 1)
    config.replaced(['classes'], 'only the first class of traffic is sent');
  const hasReplies = config.whole('use_read_write', undefined, config.ofFirstClass('use_read_write')) !== 0;
  if (!hasReplies && config.has('use_read_write')) config.took(['use_read_write'], 'packets get no response');
  const packets = hasReplies ? requestsAndReplies(config, network) : plainPackets(config, network);
  const rate = loadOf(config, packets);
  const packetRate = rate / packets.flits;
  const burst = burstOf(config, network, packetRate);
  const { settings, flows } = patternOf(config, network, packetRate);
  return { settings: { ...packets.settings, ...settings, ...(flows === undefined && { rate }), ...burst }, flows };
}
