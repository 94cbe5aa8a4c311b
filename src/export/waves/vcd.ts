// A run as a value change dump (VCD), with signals named by the rules of the RTL.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { partName } from '../../model/machineSignals';
import { parsePort } from '../../model/model';
import { bufferOf } from '../../netlist/cell';
import type { Net } from '../../netlist/netlist';
import { isOffered, isReady } from '../../sim/channelState';
import { levelsOf } from '../../sim/levels';
import { machineSignalsOf, valueNow } from '../../sim/machineSignals';
import type { Simulation } from '../../sim/simulation';
import { legalIdentifier, Namespace, quoted } from '../../text/identifiers';
import { isBoundary } from '../signals/boundaryNodes';
import { prefixesOf, spellingOf } from '../signals/prefixes';
import { bitsOf, fieldSignals } from '../signals/fields';

const TIME_PER_CYCLE = 10;
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

interface Variable {
  readonly code: string;
  readonly width: number;
  /** Undefined while the value means nothing. */
  read(): bigint | number | undefined;
  /** Null before the first cycle, in which every variable is written. */
  last: bigint | number | undefined | null;
}

/** Writes a run as a value change dump, a piece at a time. */
export class VcdWriter {
  private readonly variables: Variable[] = [];
  private readonly clocks: [Variable, level: Net][] = [];
  /** The clock of a model that has none of its own. It is high for the first half of every cycle. */
  private commonClock?: Variable;

  constructor(private readonly simulation: Simulation) {}

  header(): string {
    const { network, labelCodes } = this.simulation.design;
    const codes = [...labelCodes].map(
      ([field, labels]) =>
        `$comment ${quoted(field)}: ${labels.map((label, code) => `${code} ${quoted(label)}`).join(', ')} $end\n`,
    );
    const scopes = this.scope(network.top, new Namespace().claim(network.top.module.name));
    return `$version Garland $end\n${codes.join('')}$timescale 1ns $end\n${scopes}$enddefinitions $end\n`;
  }

  /** What has changed in the current cycle. */
  cycle(): string {
    let changes = '';
    for (const variable of this.variables) {
      const value = variable.read();
      if (value === variable.last) continue;
      variable.last = value;
      const bits = value?.toString(2) ?? 'x';
      changes += variable.width === 1 ? `${bits}${variable.code}\n` : `b${bits} ${variable.code}\n`;
    }
    // A clock with an odd period falls in the middle of a tick.
    const falling = this.clocks.filter(([, level]) => this.simulation.sample(level) === 1).map(([clock]) => clock);
    if (this.commonClock) falling.push(this.commonClock);
    for (const variable of falling) variable.last = 0;
    const falls = falling.map(({ code }) => `0${code}\n`).join('');
    const firstHalf = changes === '' ? '' : this.timestamp() + changes;
    const secondHalf = falls === '' ? '' : `#${(this.simulation.cycle + 0.5) * TIME_PER_CYCLE}\n${falls}`;
    return firstHalf + secondHalf;
  }

  /** The start of the current cycle. Written last, it gives the last cycle its length. */
  timestamp(): string {
    return `#${this.simulation.cycle * TIME_PER_CYCLE}\n`;
  }

  private scope(instance: Instance, name: string): string {
    const { simulation } = this;
    const names = new Namespace();
    const prefixes = channelPrefixes(simulation.design, instance);
    const spelt = (node: string): string => (simulation.design.model.version === 1 ? node : spellingOf(node));
    const lines = [`$scope module ${name} $end\n`];
    const declare = (wanted: string, width: number, read: Variable['read']): Variable => {
      const code = identifierCode(this.variables.length);
      const variable = { code, width, read, last: null };
      this.variables.push(variable);
      lines.push(`$var wire ${width} ${code} ${names.claim(wanted)}${width > 1 ? ` [${width - 1}:0]` : ''} $end\n`);
      return variable;
    };
    for (const [channel, index] of instance.channels) {
      declare(`${prefixes.get(channel)}valid`, 1, () => Number(isOffered(simulation.state(index))));
      declare(`${prefixes.get(channel)}ready`, 1, () => Number(isReady(simulation.state(index))));
    }
    const { network, netlist } = simulation.design;
    const isTop = instance.path === '';
    if (isTop) {
      for (const [index, clock] of network.clocks.entries()) {
        const { level } = netlist.clocks[index];
        const variable = declare(`clk_${clock.name}`, 1, () => Number(simulation.sample(level) > 0));
        this.clocks.push([variable, level]);
      }
    }
    for (const [channel, index] of instance.channels) {
      const { request, acknowledge } = levelsOf(simulation.design, index) ?? {};
      if (request) declare(`${prefixes.get(channel)}req`, 1, () => simulation.sample(request));
      if (acknowledge) declare(`${prefixes.get(channel)}ack`, 1, () => simulation.sample(acknowledge));
    }
    for (const [channel, index] of instance.channels) {
      for (const signal of fieldSignals(simulation.design, index)) {
        declare(prefixes.get(channel) + signal.suffix, signal.width, () =>
          isOffered(simulation.state(index)) ? bitsOf(signal, simulation.word(index)) : undefined,
        );
      }
    }
    for (const [node, part] of instance.parts) {
      if (typeof part !== 'number') continue;
      const buffer = bufferOf(netlist.cells[part]);
      if (buffer) declare(`${spelt(node)}_count`, buffer.capacity.toString(2).length, () => simulation.occupancy(part));
      for (const { part: own, net, labels } of machineSignalsOf(simulation.design, part)) {
        const wanted = `${spelt(node)}_${partName(own)}`;
        const codes = labels?.map((label, code) => `${code} ${label === '' ? 'none' : quoted(label)}`);
        if (codes) lines.push(`$comment ${quoted(wanted)}: ${codes.join(', ')} $end\n`);
        declare(wanted, net.hi.toString(2).length, () => valueNow(simulation, net));
      }
    }
    const inner = [...instance.parts].flatMap(([node, part]) =>
      typeof part === 'number' ? [] : [{ part, name: names.claim(spelt(node)) }],
    );
    // It comes after the model's own names, so that it never displaces one.
    if (isTop && network.clocks.length === 0) this.commonClock = declare('clk', 1, () => 1);
    for (const each of inner) lines.push(this.scope(each.part, each.name));
    return `${lines.join('')}$upscope $end\n`;
  }
}

/** As in the RTL. A channel that is named like its own port keeps that name, which means the same there. */
function channelPrefixes(design: Design, instance: Instance): Map<string, string> {
  const nodesIn = ({ parts }: Instance): number[] =>
    [...parts.values()].flatMap((part) => (typeof part === 'number' ? part : nodesIn(part)));
  const unforced = new Set<number>();
  const lifted = nodesIn(instance).filter((node) => isBoundary(design, node, unforced));
  const { ports, channels } = prefixesOf(design, instance, lifted);
  return new Map(
    instance.module.channels.map(({ name, from, to }) => {
      const plain = legalIdentifier(`${name}_`);
      const isOwn = [from, to].some((end) => ports.get(parsePort(end).node) === plain);
      return [name, isOwn ? plain : channels.get(name)!];
    }),
  );
}

/** Letters only, so that no code looks like a keyword or a time. */
function identifierCode(index: number): string {
  const letter = LETTERS[index % LETTERS.length];
  if (index < LETTERS.length) return letter;
  return identifierCode(Math.floor(index / LETTERS.length) - 1) + letter;
}
