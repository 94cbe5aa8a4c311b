// The ports that an instance has beyond its drawn ones: of sources and sinks that come up, and for observation. Each copy in
// an array has other signals outside, so the loop connects to an array, which is joined to those one by one.
import { appendTo } from '../../model/maps';
import type { Layout } from '../../packets/layout';
import type { ChannelSignals } from '../ports/boundary';
import type { ModuleText } from '../verilog/moduleText';
import type { Axis } from './loops';
import { WireArray } from './wireArray';

export interface ExtraPort {
  /** The instance's own signals. */
  readonly own: ChannelSignals;
  readonly layout: Layout;
  /** For observation, ready is an output too. */
  readonly way: 'in' | 'out' | 'observe';
  /** Gives the signals that the module around the instance has for it. */
  outside(): ChannelSignals;
}

/** Gives what each port connects to in the loop. */
export function gather(
  text: ModuleText,
  prefix: string,
  axes: readonly Axis[],
  copies: readonly { readonly at: readonly bigint[]; readonly ports: readonly ExtraPort[] }[],
): Map<ExtraPort, ChannelSignals> {
  const groups = new Map<string, { at: readonly bigint[]; port: ExtraPort }[]>();
  for (const { at, ports } of copies)
    for (const port of ports) appendTo(groups, JSON.stringify([port.own.prefix, port.way, port.layout]), { at, port });

  const inLoop = new Map<ExtraPort, ChannelSignals>();
  for (const group of groups.values()) {
    const { own, layout } = group[0].port;
    const places = group.map(({ at }) => at);
    const array = new WireArray(text, `${prefix}${own.prefix}`, layout, places, axes);
    for (const { at, port } of group) {
      inLoop.set(port, array.at(axes.map(({ genvar }) => genvar)));
      const outside = port.outside();
      const from = port.way === 'in' ? outside : array.at(at);
      const to = port.way === 'in' ? array.at(at) : outside;
      text.assign(to.valid, text.read(from.valid));
      if (port.way === 'observe') text.assign(to.ready, text.read(from.ready));
      else text.assign(from.ready, text.read(to.ready));
      if (from.data && to.data) text.assign(to.data, text.read(from.data));
    }
  }
  return inLoop;
}
