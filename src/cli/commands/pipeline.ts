import { Command } from 'commander';
import { channelsNamed } from '../../compile/copies';
import { relayStations } from '../../edit/elasticise';
import { plural } from '../../model/names';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions, repeatable, wholeNumber, type ModelOptions } from '../options';
import { report } from '../print/report';
import { writeReworked, OUTPUT, type OutputOptions } from '../changedModel';

export const pipeline = withModelOptions(
  new Command('pipeline'),
  'examples/two-paths.xmas.json --channel direct -o longer.xmas.json',
)
  .description('put relay stations into wires')
  .argument('<file>')
  .requiredOption('--channel <PATH>', 'a wire, or an array or a bundle of them (repeatable)', repeatable)
  .option('--stations <N>', 'how many to put into each', wholeNumber, 1)
  .requiredOption(...OUTPUT)
  .action((file: string, options: ModelOptions & OutputOptions & { channel: string[]; stations: number }) => {
    const model = loadWithSettings(file, options);
    const { network } = typedDesignIn(file, model, {});
    const wires = options.channel.flatMap((path) => channelsNamed(network, path));
    const nodes = relayStations(options.stations);
    const stations = nodes.length * wires.length;
    const reworks = wires.map(([into]) => ({ into, nodes }));
    const { lines } = writeReworked(options, model, reworks);
    report(options, { stations }, [`Added ${plural(stations, 'relay station')}.`, ...lines]);
  });
