// Random MaDL processes, and MaDL's meaning of them worked out plainly, with nothing of Garland's engine.
import { stronglyConnected } from '../graph/components';

const COLOURS = ['red', 'blue'];
export const PRELUDE = 'const red; const blue; enum colour { red; blue; };';

/** Every state but the first holds a colour, `c`. A read names its packet `d`. */
export function randomProcess(dice, inputs, outputs) {
  const count = dice.int(1, 3);
  const transition = (from) => {
    const read = dice.chance(0.6)
      ? { port: dice.int(0, inputs - 1), type: dice.pick(['colour', 'colour', ...COLOURS]) }
      : undefined;
    const terms = [...COLOURS, ...(read ? ['d'] : []), ...(from > 0 ? ['c'] : [])];
    const write = dice.chance(0.6) ? { port: dice.int(0, outputs - 1), term: dice.pick(terms) } : undefined;
    const guard = dice.chance(0.2) ? [terms.at(-1), dice.pick(['==', '!=']), dice.pick(terms)] : undefined;
    return { from, read, write, guard, to: dice.int(0, count - 1), kept: dice.pick(terms) };
  };
  const transitions = Array.from({ length: count }, (_, from) => dice.list(1, 2, () => transition(from))).flat();
  return { inputs, outputs, count, transitions };
}

export function textOf(name, { inputs, outputs, count, transitions }) {
  const transition = ({ read, write, guard, to, kept }) =>
    [
      'trans {',
      read && `${read.type} d <- i[${read.port}];`,
      guard && `guard ${guard.join(' ')};`,
      write && `${write.term} -> o[${write.port}];`,
      `next S${to}(${to > 0 ? kept : ''}); };`,
    ]
      .filter(Boolean)
      .join(' ');
  const states = Array.from({ length: count }, (_, k) => {
    const own = transitions.filter(({ from }) => from === k).map(transition);
    return `state S${k}(${k > 0 ? 'colour c' : ''}) { ${own.join('\n')} };`;
  });
  return `process ${name}(bus<${inputs}> i) => bus<${outputs}> o {\n${states.join('\n')}\n};`;
}

export const START = { at: 0 };

/** The transitions that a process can take, given the colour that each input offers, if its outputs are ready. */
export function stepsOf({ transitions }, { at, c }, offers) {
  return transitions.flatMap((transition) => {
    const { from, read, write, guard, to, kept } = transition;
    const d = read && offers[read.port];
    const value = (term) => ({ c, d })[term] ?? term;
    if (from !== at || (read && (!d || !['colour', d].includes(read.type)))) return [];
    if (guard && (value(guard[0]) === value(guard[2])) !== (guard[1] === '==')) return [];
    const next = to > 0 ? { at: to, c: value(kept) } : START;
    return [{ transition, input: read?.port, output: write?.port, colour: write && value(write.term), next }];
  });
}

/** Processes in a ring, in which `sizes[k]` is that of the queue before process k. Each move is one transition. */
function graphOf(processes, sizes) {
  const vertices = new Map();
  const vertexFor = (states, queues) => {
    const key = JSON.stringify([states, queues]);
    if (!vertices.has(key)) vertices.set(key, { states, queues, moves: [] });
    return vertices.get(key);
  };
  vertexFor(
    processes.map(() => START),
    processes.map(() => []),
  );
  for (const { states, queues, moves } of vertices.values()) {
    for (const [k, process] of processes.entries()) {
      const after = (k + 1) % processes.length;
      for (const { transition, input, output, colour, next } of stepsOf(process, states[k], [queues[k][0]])) {
        if (output !== undefined && queues[after].length === sizes[after]) continue;
        const changed = queues.map((queue) => [...queue]);
        if (input !== undefined) changed[k].shift();
        if (output !== undefined) changed[after].push(colour);
        moves.push({ process: k, transition, to: vertexFor(states.with(k, next), changed) });
      }
    }
  }
  return [...vertices.values()];
}

/** Whether a run can stay among these states by allowed moves, and take each transition that is enabled again and again. */
function hasFairRun(vertices, isAllowed) {
  const inside = new Set(vertices);
  const movesWithin = (vertex, set) => vertex.moves.filter((move) => isAllowed(move) && set.has(move.to));
  const components = stronglyConnected(vertices, (vertex) => movesWithin(vertex, inside).map(({ to }) => to));
  return components.some((component) => {
    const members = new Set(component);
    const taken = new Set(component.flatMap((vertex) => movesWithin(vertex, members).map((move) => move.transition)));
    const fair = component.filter(({ moves }) => moves.every(({ transition }) => taken.has(transition)));
    return fair.length === component.length || hasFairRun(fair, isAllowed);
  });
}

/** Whether a queue's packet can wait for ever, or that of the hidden source which transitions without a read use. */
export function ringDeadlocks(processes, sizes) {
  const vertices = graphOf(processes, sizes);
  return processes.some(({ transitions }, k) => {
    const never = (reads) => (move) => move.process !== k || Boolean(move.transition.read) !== reads;
    const waiting = vertices.filter(({ queues }) => queues[k].length > 0);
    const hasHiddenSource = transitions.some(({ read }) => !read);
    return hasFairRun(waiting, never(true)) || (hasHiddenSource && hasFairRun(vertices, never(false)));
  });
}
