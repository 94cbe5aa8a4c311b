// The README of an exported folder: its files, commands, ports, clocks and packet layouts.
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import type { BoundScenario } from '../../compile/scenario';
import { appendTo } from '../../model/maps';
import { plural } from '../../model/names';
import type { Layout, LayoutField } from '../../packets/layout';
import { describeValues } from '../../packets/type';
import { configOf } from '../../primitives/nodes';
import { synchroniser } from '../../primitives/synchroniser';
import { nonPersistentChannels } from '../assertions/nonPersistent';
import { uncheckedProperties } from '../assertions/properties';
import { timingPorts } from '../modules/clockDomains';
import type { Hierarchy } from '../modules/hierarchy';
import type { BoundaryPort } from '../ports/boundary';
import type { Coverage } from '../testbench/coverage';
import { describeLayout, partsOf } from '../verilog/packetFields';
import { commandsFor } from './commands';
import { coreName } from './fusesoc';

export const DIAGRAM_FILE = 'diagram.svg';
const CHANNELS_NAMED = 6;

/** A user's text, with nothing in it that Markdown or HTML would act on. */
function plain(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} .,;:'?%/=-]|^[ =-]|(?<=^\d+)\./gu, (character) =>
    /[_[\]{}()*+!#]/.test(character) ? `\\${character}` : `&#${character.codePointAt(0)};`,
  );
}

const code = (identifier: string): string => `\`${identifier}\``;

function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  if (rows.length === 0) return '';
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Nothing at all if its first paragraph is empty. */
function section(title: string, ...paragraphs: string[]): string[] {
  return paragraphs[0] === '' ? [] : [`## ${title}`, ...paragraphs];
}

function meaning(
  { signal, channel, layout, type: { fields } }: BoundaryPort,
  nonPersistent: ReadonlySet<number>,
): string {
  if (signal === 'valid')
    return `a packet is offered${nonPersistent.has(channel) ? '; **the offer can be withdrawn**' : ''}`;
  if (signal === 'ready') return 'a packet can be taken';
  if (signal === 'last') return 'the flit is the tail of its packet';
  if (signal === 'data') return `${plain(describeLayout(layout))} in the lowest bits`;
  const { name, sort } = signal.field;
  if (signal.isPresence) return `the packet has ${plain(name)}`;
  const type = fields.find((field) => field.name === name && field.sort === sort);
  const values = type ? describeValues(type) : 'no packet has it here';
  return `${plain(name)}: ${plain(values)}${signal.signed ? ", in two's complement" : ''}`;
}

function portSection(design: Design, hierarchy: Hierarchy): string[] {
  const nonPersistent = nonPersistentChannels(design);
  const ports = hierarchy.ports.filter(({ onlyObserves }) => !onlyObserves);
  const rows = ports.map((port) => {
    const node = plain(design.network.nodes[port.node].path);
    return [code(port.name), port.direction, port.width, node, meaning(port, nonPersistent)];
  });
  return section(
    'Ports',
    table(['Port', 'Direction', 'Bits', 'Node', 'Meaning'], rows) || 'No source or sink comes up as a port.',
    'A packet moves in each cycle in which valid and ready are both 1. Its data means something only while valid is 1. Once an input offers a packet, it must keep offering the same one until it is taken.',
    hierarchy.style.axi ? 'Each tvalid and tready that the design drives is 0 throughout the reset.' : '',
    ports.some(({ channel }) => nonPersistent.has(channel))
      ? 'An offer that can be withdrawn comes from a restless node, or from a lazy fork or a balancer, where it depends on a ready signal within the cycle. AXI-Stream and many other protocols forbid that. To rule it out, draw a queue before the port or make the fork eager.'
      : '',
  );
}

function observationSection(design: Design, { ports }: Hierarchy): string[] {
  const nonPersistent = nonPersistentChannels(design);
  const rows = ports
    .filter(({ onlyObserves }) => onlyObserves)
    .map((port) => {
      const channel = plain(pathOf(design.network.channels[port.channel].places[0]));
      return [code(port.name), port.width, channel, meaning(port, nonPersistent)];
    });
  return section(
    'Observation ports',
    table(['Output', 'Bits', 'Channel', 'Meaning'], rows),
    'These outputs show what reaches each sink that stays inside, what a machine takes and never sends on, and what goes round each loop that nothing leaves. The testbench compares them. They may be left open, and synthesis then removes whatever only they need.',
  );
}

function coverageSection(unused: readonly string[]): string[] {
  const sentence = `The testbench's run brings no packet to ${unused.map(code).join(', ')}. There it checks only that none is offered. A longer run or other traffic may reach more.`;
  return section('Not compared', unused.length > 0 ? sentence : '');
}

function clockSection({ network }: Design, { style }: Hierarchy): string[] {
  const ports = timingPorts(network, style);
  const rows = network.clocks.map(({ name, period, phase }, k) => [plain(name), ...ports[k].map(code), period, phase]);
  const mesochronous = network.nodes.filter((node) => configOf(node, synchroniser)?.style === 'mesochronous');
  return section(
    'Clocks',
    table(['Domain', 'Clock', 'Reset', 'Period in ticks', 'Phase'], rows),
    'Hold all resets together for two cycles of the slowest clock, and release each in step with its own clock. The testbench counts ticks. After its replay it sends the same packets on unrelated clocks, and checks that each synchroniser gives out what it took. Where no merge makes the order depend on timing, it also compares the streams at the outputs.',
    mesochronous.length > 0
      ? `**One flip-flop only** guards the crossing at ${mesochronous.map(({ path }) => plain(path)).join(', ')}. That is safe only if its two clocks come from one source, and timing analysis covers the paths between them.`
      : '',
  );
}

function parameterSection({ network }: Design, { top }: Hierarchy): string[] {
  const constants = [...network.constants].map(([name, value]) => [
    `constant ${plain(name)}`,
    String(value),
    'export again',
  ]);
  const parameters = [...network.top.params].map(([name, value]) => {
    const identifier = top.settable.get(name)?.identifier;
    return [plain(name), String(value), identifier ? `set ${code(identifier)}` : 'export again'];
  });
  return section(
    'Parameters',
    table(['In the drawing', 'Value', 'To change it'], [...constants, ...parameters]),
    'The testbench and the assertions are for these values.',
  );
}

function encodingOf({ sort, signed }: LayoutField): string {
  if (sort === 'label') return 'label';
  return signed ? 'signed' : 'unsigned';
}

/** In version 2 each layout has codes of its own. */
function describeCodes({ codes }: LayoutField): string {
  return codes.map((label, k) => `${k} for ${plain(label)}`).join(', ');
}

function layoutTable(layout: Layout, withCodes: boolean): string {
  const rows = partsOf(layout).map(({ name, offset, width, field, isPresence }) => {
    const encoding = withCodes && field.sort === 'label' ? describeCodes(field) : encodingOf(field);
    const bits = width > 1 ? `${offset + width - 1}:${offset}` : offset;
    return [bits, plain(name), isPresence ? '1 if the packet has the field' : encoding];
  });
  return table(['Bits', 'Field', 'Holds'], rows.reverse());
}

function typeSection({ network }: Design, { package: shared }: Hierarchy): string[] {
  const paragraphs = [...network.declaredTypes.values()].flatMap(({ name, layout }) => {
    const struct = shared?.structOf(layout);
    return struct ? [`A port of type ${plain(name)} has the layout ${code(struct)}:`, layoutTable(layout, true)] : [];
  });
  return section('Types', paragraphs.join('\n\n'));
}

function layoutSection({ model, network, layouts }: Design): string[] {
  const groups = new Map<string, number[]>();
  layouts.forEach((layout, channel) => {
    const key = JSON.stringify(layout);
    if (layout.width > 0) appendTo(groups, key, channel);
  });
  const paragraphs = [...groups.values()].flatMap((channels) => {
    const names = channels
      .slice(0, CHANNELS_NAMED)
      .map((channel) => plain(pathOf(network.channels[channel].places[0])));
    const more = channels.length > names.length ? ` and ${channels.length - names.length} more` : '';
    return [`The data of ${names.join(', ')}${more}:`, layoutTable(layouts[channels[0]], model.version > 1)];
  });
  return section('Packet layouts', paragraphs.join('\n\n'));
}

function labelSection({ model, labelCodes }: Design): string[] {
  if (model.version > 1) return [];
  const rows = [...labelCodes].flatMap(([field, labels]) => labels.map((label, k) => [plain(field), plain(label), k]));
  return section('Label codes', table(['Field', 'Label', 'Code'], rows));
}

export function readme(
  design: Design,
  hierarchy: Hierarchy,
  { seed, forced }: BoundScenario,
  coverage: Coverage,
  hasDiagram: boolean,
): string {
  const { top, checker, style, hasDomains } = hierarchy;
  const { cycles } = coverage;
  const forcings = forced.filter(({ cycle }) => cycle < cycles).length;
  const commands = Object.entries(commandsFor(hierarchy)).map(([purpose, command]) => `# ${purpose}\n${command}`);
  const run = `${plural(cycles, 'cycle')} of the simulator's run with seed ${seed}${forcings > 0 ? ` and ${plural(forcings, 'forced choice')}` : ''}`;
  const files = [
    [
      code('files.f'),
      `lists the design's files${hierarchy.package ? ': its package, and then' : ','} one for each module`,
    ],
    [code('tb.sv'), `replays ${run}, compares every output in every cycle, and prints \`PASS\` or the first mismatch`],
    [
      code(`${checker}.sv`),
      "wraps the design in assertions: offers persist, queues do not overflow, and the model's own assertions and probes hold",
    ],
    [code(`${top.module.name}.core`), 'describes the folder to FuseSoC'],
  ];
  const clocking =
    design.network.clocks.length > 0
      ? `for each domain a rising-edge clock and ${style.resetWords} reset`
      : `a rising-edge ${code(style.clock)} and ${style.resetWords} ${code(style.reset)}`;
  const paragraphs = [
    `# ${plain(design.model.title || design.model.top)}`,
    plain(design.model.description ?? ''),
    `SystemVerilog exported by Garland. The top module is ${code(top.module.name)}. It has ${clocking}; cycle 0 is the first after the reset.`,
    hasDiagram ? `![The top module](${DIAGRAM_FILE})` : '',
    table(['File', 'What it does'], hasDomains ? files.toSpliced(2, 1) : files),
    ...section('Not checked', uncheckedProperties(design.network).map(plain).join('\n\n')),
    ...coverageSection(coverage.unused()),
    ...clockSection(design, hierarchy),
    ...section(
      'Commands',
      [
        '```sh',
        ...commands,
        '# With FuseSoC, whose other target is lint',
        `fusesoc --cores-root . run --target sim ${coreName(hierarchy)}`,
        '```',
      ].join('\n'),
      hasDomains
        ? ''
        : 'In a proof the inputs may do anything that the assumptions allow, so an output may be held up for any time.',
    ),
    ...portSection(design, hierarchy),
    ...observationSection(design, hierarchy),
    ...parameterSection(design, hierarchy),
    ...typeSection(design, hierarchy),
    ...layoutSection(design),
    ...labelSection(design),
  ];
  return `${paragraphs.filter((paragraph) => paragraph !== '').join('\n\n')}\n`;
}
