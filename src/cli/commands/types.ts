import { Command } from 'commander';
import { describePlace, pathOf } from '../../compile/problems';
import { plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { analyseTypes, type TypeViolation } from '../../services/types';
import { loadModel, typedDesignIn } from '../load';
import { withModelOptions, repeatable, type ModelOptions } from '../options';
import { EXIT, report } from '../print/report';

export const types = withModelOptions(new Command('types'), 'examples/spidergon.xmas.json --at sink5.i')
  .description('infer the packets that each channel can carry, and check what channels expect')
  .argument('<file>')
  .option('--at <NODE.PORT>', 'a port or a channel to report, in place of the sinks (repeatable)', repeatable)
  .action((file: string, options: ModelOptions & { at?: string[] }) => {
    const { types, checked, violations, warnings } = analyseTypes(
      typedDesignIn(file, loadModel(file), options),
      options.at,
    );
    const data = {
      types: Object.fromEntries(types.map(({ at, boxes }) => [at, boxes])),
      widened: types.filter(({ widened }) => widened).map(({ at }) => at),
      violations: violations.map(({ channel, packet, origin, path, message }) => ({
        channel,
        packet,
        origin,
        path,
        message,
      })),
      warnings: warnings.map(({ code, message, place }) => ({ code, message, at: pathOf(place) })),
    };
    report(options, data, [
      ...types.flatMap(({ at, texts, widened }) => [
        `${at}${widened ? ' (widened: it may carry less)' : ''}`,
        ...(texts.length > 0 ? texts : ['nothing']).map((text) => `  ${text}`),
      ]),
      ...warnings.map(({ place, message }) => `${file}: warning at ${describePlace(place)}: ${message}`),
      ...violations.flatMap((violation) => [`${file}: error: ${violation.message}`, ...pathLines(violation)]),
      `${file}: ${plural(checked, 'assertion')} checked, ${violations.length} violated, ${plural(warnings.length, 'warning')}`,
    ]);
    if (violations.length > 0) process.exitCode = EXIT.modelFault;
  });

/** One line for each form that the packet takes on its way. */
function pathLines({ path }: TypeViolation): string[] {
  const stretches: { packet: string; channels: string[] }[] = [];
  for (const hop of path) {
    const packet = describePacket(hop.packet);
    const last = stretches.at(-1);
    if (last?.packet === packet) last.channels.push(hop.channel);
    else stretches.push({ packet, channels: [hop.channel] });
  }
  return stretches.map(({ packet, channels }) => `  ${packet}: ${channels.join(' → ')}`);
}
