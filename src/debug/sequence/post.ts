// Follows every packet that leaves a participant, through all that lies between, to the participants that take it.
import { readerOf, writerOf } from '../../compile/channelEnds';
import { pathOf } from '../../compile/problems';
import { getOrCreate, mustGet } from '../../model/maps';
import { STALL, TRANSFER } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { flowsInto, Traffic } from '../../sim/traffic';
import type { Controllers } from './controllers';
import type { Participant } from './participants';
import type { Arrival, Message } from './sequence';

type Letter = Message & { readonly arrivals: Arrival[]; readonly waitsIn: string[] };
/** A packet that no participant sent, or that was there before the first cycle, is undefined. */
type Slots = (Letter | undefined)[];

export class Post {
  /** Those that have arrived somewhere since `from`. */
  readonly delivered = new Set<Letter>();
  private readonly traffic: Traffic;
  /** By node: its participant. */
  private readonly owners = new Map<number, number>();
  /** The channels that enter a participant and those that leave one, and the nodes between that store packets. */
  private readonly entrances: readonly number[];
  private readonly exits: readonly number[];
  private readonly stores: readonly number[];
  /** By node and lane: what its packets are, head first. */
  private readonly contents = new Map<string, Slots>();
  /** By the channel that leaves a participant: the packet that has not yet left it for good. */
  private readonly offers = new Map<number, Letter>();
  /** By such a channel: the offer that has stalled ever since it was made. */
  private readonly stalled = new Map<number, Letter>();
  private values: Uint32Array = new Uint32Array();

  constructor(
    private readonly simulation: Simulation,
    participants: readonly Participant[],
    private readonly controllers: Controllers,
    private readonly from: number,
  ) {
    const { network, netlist } = simulation.design;
    this.traffic = Traffic.of(simulation);
    participants.forEach(({ nodes }, participant) => nodes.forEach((node) => this.owners.set(node, participant)));
    const ownersAt = (channel: number): (number | undefined)[] =>
      [writerOf, readerOf].map((endOf) => this.owners.get(endOf(network, channel)));
    const borders = [...network.channels.keys()].filter((channel) => new Set(ownersAt(channel)).size > 1);
    this.exits = borders.filter((channel) => ownersAt(channel)[0] !== undefined);
    this.entrances = borders.filter((channel) => ownersAt(channel)[1] !== undefined);
    this.stores = [...network.nodes.keys()].filter((node) => netlist.cells[node].storage && !this.owners.has(node));
  }

  /** Call it once in each cycle, in order. */
  observe(): void {
    const { simulation, traffic } = this;
    const { network } = simulation.design;
    // A copy, because reading a packet may compile a readout.
    const values = traffic.sample().slice();
    this.values = values;
    for (const channel of this.entrances) if (values[channel] === TRANSFER) this.deliver(channel);

    // Every packet is identified before any of them moves.
    const entries = this.stores.flatMap((node) => {
      const [input] = network.nodes[node].inputs;
      const plain = values[input] === TRANSFER ? { channel: input, lane: undefined } : undefined;
      const entry = traffic.lanesAt[node] < 0 ? plain : traffic.arrival(values, node);
      return entry ? { slots: this.slotsOf(node, entry.lane), letter: this.letterOn(entry.channel) } : [];
    });
    for (const { slots, letter } of entries) slots.push(letter);
    for (const node of this.stores)
      if (traffic.empties(values, node, network.nodes[node].outputs[0])) this.offeringSlots(node).shift();
    for (const channel of this.offers.keys()) if (values[channel] === TRANSFER) this.offers.delete(channel);
    for (const channel of this.exits) this.noteStall(channel);
  }

  /** Those that have arrived since `from`, and those that are still on their way. */
  finish(): Message[] {
    const { nodes, channels } = this.simulation.design.network;
    const letters = new Set(this.delivered);
    for (const [key, slots] of this.contents) {
      for (const letter of slots.filter((slot) => slot !== undefined)) {
        letter.waitsIn.push(nodes[parseInt(key)].path);
        letters.add(letter);
      }
    }
    // One that an eager fork has passed on in part is among the letters already.
    const unsent = [...this.stalled].filter(([channel]) => !this.offers.has(channel));
    for (const [channel, letter] of unsent) letters.add({ ...letter, waitsOn: pathOf(channels[channel].places[0]) });
    return [...letters].sort((a, b) => a.sent - b.sent || a.sender - b.sender);
  }

  private noteStall(channel: number): void {
    if (this.values[channel] !== STALL) this.stalled.delete(channel);
    else getOrCreate(this.stalled, channel, () => this.newLetter(channel));
  }

  private deliver(channel: number): void {
    const { simulation } = this;
    const { cycle } = simulation;
    const letter = this.letterOn(channel);
    const receiver = this.owners.get(readerOf(simulation.design.network, channel));
    if (!letter || receiver === undefined || cycle < this.from) return;
    letter.arrivals.push({ receiver, cycle, packet: simulation.offeredPacket(channel) });
    this.delivered.add(letter);
  }

  /** For a channel that offers a packet: the message that this is or descends from. */
  private letterOn(start: number): Letter | undefined {
    const { network, netlist } = this.simulation.design;
    let channel: number | undefined = start;
    while (channel !== undefined) {
      const node: number = writerOf(network, channel);
      const exit = channel;
      if (this.owners.has(node)) return getOrCreate(this.offers, exit, () => this.newLetter(exit));
      const slots = netlist.cells[node].storage ? this.offeringSlots(node) : [];
      if (slots.length > 0) return slots[0];
      channel = this.feederOf(node, channel);
    }
    return undefined;
  }

  private feederOf(node: number, output: number): number | undefined {
    const own = this.simulation.design.network.nodes[node];
    if (this.controllers.has(node)) return this.controllers.inputOfFiring(node);
    const passesOn = flowsInto(own, output).length > 0 && !own.primitive.protocol;
    return passesOn ? this.traffic.feeder(this.values, output) : undefined;
  }

  private newLetter(channel: number): Letter {
    const { simulation } = this;
    const { network } = simulation.design;
    const sender = mustGet(this.owners, writerOf(network, channel));
    const [{ port, channel: drawn = '' }] = network.channels[channel].places;
    const name = port ?? drawn.slice(drawn.lastIndexOf(':') + 1);
    return {
      sender,
      sent: simulation.cycle,
      name,
      packet: simulation.offeredPacket(channel),
      arrivals: [],
      waitsIn: [],
    };
  }

  private offeringSlots(node: number): Slots {
    const { traffic, values } = this;
    return this.slotsOf(node, traffic.lanesAt[node] < 0 ? undefined : traffic.offeredLane(values, node));
  }

  /** They are first asked for before anything enters or leaves, so the packets that are there then are unknown. */
  private slotsOf(node: number, lane?: number): Slots {
    return getOrCreate(this.contents, `${node} ${lane}`, () =>
      Array.from({ length: this.traffic.count(this.values, node, lane) }, () => undefined),
    );
  }
}
