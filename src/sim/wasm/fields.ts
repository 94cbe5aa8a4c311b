// Rewrites take packets apart and put them together again. Most of that cancels out.
import { rangeOfBits, within } from '../../expr/integers';
import type { Net, Pack, Slice } from '../../netlist/netlist';
import { PIECE_BITS } from './pieces';
import type { Task } from './tasks';

type Compute = (net: Net, args: readonly Task[]) => Task;

const isField = (task: Task): task is Task & { net: Slice } =>
  task.kind === 'compute' && task.net.op === 'slice' && task.args[0].net.word !== undefined;

/** A slice of a word. If the word has just been packed, it is taken straight from the part that went in. */
export function sliced(net: Slice, source: Task, compute: Compute): Task {
  if (source.kind === 'compute' && source.net.op === 'pack') {
    const { widths } = source.net;
    let k = 0;
    let offset = net.offset;
    while (k < widths.length - 1 && offset >= widths[k]) {
      offset -= widths[k];
      k++;
    }
    const part = source.args[k];
    if (offset + net.width <= widths[k] && part.net.word === undefined) {
      if (offset === 0 && within(part.net, net)) return part;
      if (isField(part) && offset + net.width <= part.net.width)
        return compute({ ...net, offset: part.net.offset + offset }, part.args);
    }
  }
  return compute(net, [source]);
}

/** A packed word. Fields that were neighbours in another word, and stay neighbours, are copied in one piece. */
export function packed(net: Pack, parts: readonly Task[], compute: Compute): Task {
  const args: Task[] = [];
  const widths: number[] = [];
  parts.forEach((part, k) => {
    const last = args.at(-1);
    const lastWidth = widths.at(-1) ?? 0;
    const width = lastWidth + net.widths[k];
    if (last && width <= PIECE_BITS && isField(last) && isField(part) && last.args[0] === part.args[0]) {
      const whole = last.net.width === lastWidth && part.net.width === net.widths[k];
      if (whole && part.net.offset === last.net.offset + lastWidth) {
        args[args.length - 1] = compute({ ...last.net, ...rangeOfBits(width, false), width }, last.args);
        widths[widths.length - 1] = width;
        return;
      }
    }
    args.push(part);
    widths.push(net.widths[k]);
  });
  return compute({ ...net, widths }, args);
}
