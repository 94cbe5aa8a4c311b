// What all modules of one network agree on: its flits, its links and its virtual channels.
import { InputError } from '../../../model/errors';
import type { DeclaredType, Model } from '../../../model/model';
import { REQUEST_RESPONSE, type Options } from '../settings';
import type { RouterDesign, Topology } from '../topology';
import { allocationOf, type Allocation } from './allocation';
import { classesOf, type Classes } from './classes';
import { framingOf } from './framing';
import { longLinksOf, type LongLinks } from './longLink';
import { SINGLE, type Copies } from './sketch';

/** The type of what endpoints send and take, and the bundle between two routers. */
export const FLIT = 'flit';
export const LINK = 'link';

export interface Plan {
  readonly options: Options;
  readonly topology: Topology;
  /** One for each virtual channel, with the index `v`. */
  readonly lanes: Copies;
  readonly classes: Classes;
  readonly isCredited: boolean;
  readonly longLinks: LongLinks;
  /** With wormholes: the conditions by which a switch and a merge keep a packet's flits together. */
  readonly follow?: string;
  readonly hold?: string;
  /** Whether packets move to an upper virtual channel at a dateline. */
  readonly hasDateline: boolean;
  /** The design that routes, if each flit arrives knowing its output port. */
  readonly lookAhead?: RouterDesign;
  /** If packets have a choice of ways, which an allocator then makes. */
  readonly allocation?: Allocation;
}

export function planOf(topology: Topology, options: Options): Plan {
  const { vcs, link, routing } = options;
  const classes = classesOf(options);
  const framing = framingOf(options);
  if (topology.laneByOrder && classes.vcs !== 2)
    throw new InputError('The routing xy-yx takes 1 virtual channel, or 2 to keep the orders apart.');
  if (routing === 'look-ahead' && framing) throw new InputError('Look-ahead routing is for packets of one flit.');
  const designs = topology.routers.map(({ design }) => design);
  return {
    options,
    topology,
    lanes: vcs > 1 ? { each: 'v in [0..VCS-1]', index: '[v]' } : SINGLE,
    classes,
    isCredited: link === 'credit',
    longLinks: longLinksOf(topology, options),
    ...(framing && { follow: framing.follow, hold: framing.hold }),
    hasDateline: classes.vcs > 1 && designs.some((design) => design.crossesDateline),
    lookAhead: designs.find((design) => design.paramsBeyond),
    allocation: allocationOf(topology, options, classes, framing !== undefined),
  };
}

export function declarationsOf(plan: Plan): Pick<Model, 'constants' | 'types' | 'bundles'> {
  const { options, topology, lanes, classes, isCredited, lookAhead } = plan;
  const { vcs, payload, outstanding, service } = options;
  const framing = framingOf(options);
  const hasResponses = options.endpoint === REQUEST_RESPONSE;
  const { grid, terminals, ordered } = topology;
  // Fields and labels are in alphabetical order, which is the layout that RTL written against these networks expects.
  const flit: DeclaredType = {
    ...(classes.count > 1 && { class: { max: 'CLASSES - 1' } }),
    ...(!grid && { dst: { max: terminals.length - 1 } }),
    ...(framing && { flit: { labels: framing.labels } }),
    ...(ordered && { order: { max: 1 } }),
    ...(payload > 0 && { payload: { bits: 'PAYLOAD' } }),
    ...(hasResponses && !grid && { src: { max: terminals.length - 1 } }),
    ...(hasResponses && grid && { sx: { max: grid[0] - 1 }, sy: { max: grid[1] - 1 } }),
    ...(hasResponses && { tag: { max: 'OUTSTANDING - 1' } }),
    ...(grid && { x: { max: grid[0] - 1 }, y: { max: grid[1] - 1 } }),
  };
  const onLinks: DeclaredType = {
    ...(vcs > 1 && { vc: { max: 'VCS - 1' } }),
    ...(lookAhead && { port: { max: lookAhead.locals + lookAhead.links.length - 1 } }),
  };
  const linkFlit = Object.keys(onLinks).length > 0 ? 'link_flit' : FLIT;
  const constants = {
    ...(vcs > 1 && { VCS: vcs }),
    ...(classes.count > 1 && { CLASSES: classes.count }),
    ...(payload > 0 && { PAYLOAD: payload }),
    ...(hasResponses && { OUTSTANDING: outstanding, SERVICE: service }),
    ...(options.latency > 0 && { LATENCY: options.latency }),
    ...(options.stages > 1 && { STAGES: options.stages }),
  };
  const credit = { name: 'credit', ...(lanes.each && { for: lanes.each }), reverse: true };
  return {
    ...(Object.keys(constants).length > 0 && { constants }),
    types: { [FLIT]: flit, [linkFlit]: { ...flit, ...onLinks } },
    bundles: {
      [LINK]: [
        { name: 'flit', type: linkFlit },
        ...(isCredited ? [credit] : []),
        ...(plan.allocation?.isExclusive ? [{ ...credit, name: 'left' }] : []),
      ],
    },
  };
}
