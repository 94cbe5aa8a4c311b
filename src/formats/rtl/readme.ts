import type { Design } from '../../compile/compile';
import { plural } from '../../model/names';
import { describeValues } from '../../packets/type';
import type { BoundaryPort } from './boundary';

/** A user's text, with nothing in it that Markdown or HTML would act on. */
function plain(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} .,=-]/gu, (character) =>
    /[_[\]{}]/.test(character) ? `\\${character}` : `&#${character.codePointAt(0)};`,
  );
}

function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

function meaning({ types }: Design, { signal, channel }: BoundaryPort): string {
  if (typeof signal === 'string') return signal === 'valid' ? 'a packet is offered' : 'a packet can be taken';
  const { name } = signal.field;
  if (signal.isPresence) return `the packet has ${plain(name)}`;
  const values = describeValues(types[channel].fields.find((field) => field.name === name)!);
  return `${plain(name)}: ${plain(values)}${signal.signed ? ", in two's complement" : ''}`;
}

export function readme(
  design: Design,
  top: string,
  ports: readonly BoundaryPort[],
  run: { cycles: number; seed: number; forcings: number },
): string {
  const portRows = ports.map((port) => [
    `\`${port.name}\``,
    port.direction,
    port.width,
    plain(design.network.nodes[port.node].path),
    meaning(design, port),
  ]);
  const codeRows = [...design.labelCodes].flatMap(([field, labels]) =>
    labels.map((label, code) => [plain(field), plain(label), code]),
  );
  const parameters = [...design.network.top.params].map(([name, value]) => `${plain(name)} = ${value}`);
  return `# ${plain(top)}

SystemVerilog exported by Garland${parameters.length > 0 ? `, with ${parameters.join(', ')}` : ''}. \`files.f\` lists the design's files.

The top module is \`${top}\`. It has a rising-edge \`clk\` and a synchronous, active-high \`rst\`; cycle 0 is the first with \`rst\` low.
A packet moves in each cycle in which valid and ready are both 1. Fields mean something only while valid is 1.
Once an input offers a packet, it must keep offering the same one until it is taken.

## Test

\`tb.sv\` replays ${run.cycles} cycles of the simulator's run with seed ${run.seed}${run.forcings > 0 ? ` and ${plural(run.forcings, 'forced choice')}` : ''}, and prints \`PASS\` or the first mismatch.

\`\`\`sh
iverilog -g2012 -o sim -f files.f tb.sv && vvp sim
\`\`\`

## Ports

${ports.length > 0 ? table(['Port', 'Direction', 'Bits', 'Node', 'Meaning'], portRows) : 'The design has no source or sink, so the testbench has nothing to compare.\n'}${
    codeRows.length > 0 ? `\n## Label codes\n\n${table(['Field', 'Label', 'Code'], codeRows)}` : ''
  }`;
}
