import { bindCondition, bindSet, type BoundCondition } from '../expr/bind';
import type { CellBuilder } from '../netlist/builder';
import { add, and, constant, eq, FALSE, firstOf, le, mux, ne, not, or, pack } from '../netlist/logic';
import { arithmetic, sub, successor, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { describeSet } from '../packets/sets/described';
import { definePrimitive, MAX_PORTS, numbered, type Flow, type Port } from './definition';
import { choice, count, flag, portCount, type Located } from './properties';
import { PASS_THROUGH } from './traits';

const MAX_THREADS = 32;
const NO_PARAMS = new Map<string, bigint>();
const [THREAD, READY] = ['thread', 'ready'].map((name) => ({ op: 'name', name, start: 0, end: 0 }) as const);

export const threads = definePrimitive({
  kind: 'threads',
  title: 'Thread buffer',
  help: 'An elastic buffer for each value of the field thread, on one channel. The ports room and ready carry a ready bit for each thread backwards.',
  properties: {
    threads: count(1, MAX_THREADS, { label: 'Threads', help: 'The number of threads, from 0 up.', fallback: 2 }),
    mode: choice(['full', 'reduced'], {
      label: 'Mode',
      help: 'Each thread has two slots (full), or one and a share in a single spare (reduced).',
    }),
    inputs: {
      ...portCount(MAX_PORTS - 1, { label: 'Inputs', help: 'Those whose thread has room take turns.' }),
      fallback: 1,
    },
    barrier: flag({ label: 'Barrier', help: 'No packet leaves until every thread has one. Then one of each does.' }),
  },
  traits: { ...PASS_THROUGH, stores: true, chooses: true },
  ports: ({ inputs = 1 }) => ({ inputs: [...numbered('i', inputs), 'ready'], outputs: ['o', 'room'] }),
  caption: ({ threads = 2, mode, barrier }) =>
    [threads, mode === 'reduced' && mode, barrier && 'barrier'].filter(Boolean).join(' '),
  flows({ threads, inputs }): Flow[] {
    const known = { conditions: [builtInCondition(`thread in [0..${threads - 1}]`)], picked: 0 };
    const masks = `[0..${2 ** threads - 1}]`;
    return [
      ...Array.from({ length: inputs }, (_, k) => ({ to: 0, from: [k], route: known })),
      { to: 1, creates: describeSet(bindSet(`ready in ${masks} && holds in ${masks}`, NO_PARAMS)) },
    ];
  },
  asks: ({ inputs }) => [{ input: inputs, condition: builtInCondition('ready < 0') }],
  equations({ threads, mode, barrier }, cell, ports, [o, room]) {
    const inputs = ports.slice(0, -1);
    const downstream = ports[ports.length - 1];
    const counts = Array.from({ length: threads }, (_, t) => cell.counter(`count${t}`, 2));
    const holds = counts.map((count, t) => cell.name(`holds${t}`, ne(count, 0)));
    const full = counts.map((count) => eq(count, 2));
    const spareTaken = cell.name('spare_taken', or(...full));
    const hasRoom = counts.map((_, t) =>
      cell.name(`room${t}`, mode === 'full' ? not(full[t]) : not(and(holds[t], spareTaken))),
    );
    const masks = new Map([
      ['ready', hasRoom],
      ['holds', holds],
    ]);
    room.irdy.driver = TRUE;
    room.data.driver = pack(
      room.layout.fields.flatMap(({ name, width, presence }) => {
        const bits = masks.get(name) ?? [];
        const values: Net[] = Array.from({ length: width }, (_, t) => bits[t] ?? FALSE);
        if (presence !== undefined) values.push(bits.length > 0 ? TRUE : FALSE);
        return values.map((value) => ({ value, width: 1 }));
      }),
    );

    const { arrives, data } = admit(cell, inputs, hasRoom);
    downstream.trdy.driver = TRUE;
    const mask = new PacketLogic([downstream]).integer(READY);
    const free = barrier ? counts.map((_, t) => cell.flag(`free${t}`)) : [];
    const wants = holds.map((has, t) =>
      cell.name(`wants${t}`, and(has, free[t] ?? TRUE, downstream.irdy, cell.name(`ready${t}`, bitOf(mask, t)))),
    );
    // A stalled thread keeps the grant, so that the offer stays as it is.
    const stalled = cell.flag('stalled');
    const turn = cell.counter('turn', threads - 1);
    const winner = cell.name('winner', mux(stalled, turn, nextInTurn(wants, turn)));
    o.irdy.driver = or(stalled, ...wants);
    cell.update(stalled, and(o.irdy, not(o.trdy)));
    cell.update(turn, mux(o.trdy, successor(winner, threads), winner), o.irdy);
    const leaves = counts.map((_, t) => cell.name(`leaves${t}`, and(o.xfer, eq(winner, t))));
    counts.forEach((count, t) => cell.update(count, sub(add(count, arrives[t]), leaves[t])));
    cell.holdsInLanes({ capacity: 2, counts, arrives, offered: winner });
    const opens = and(...holds, not(or(...free)));
    free.forEach((flag, t) => cell.update(flag, or(opens, and(flag, not(leaves[t])))));

    const slot = (name: string, enable: Net, word: Net): Net =>
      cell.read(cell.memory(name, 1, o.layout.width, [], { enable, address: FALSE, data: word }), FALSE);
    if (o.layout.width === 0) {
      o.data.driver = data;
      return;
    }
    const overflows = counts.map((_, t) => and(arrives[t], holds[t], not(leaves[t])));
    const shared = mode === 'reduced' ? slot('spare', or(...overflows), data) : undefined;
    const heads = counts.map((_, t) => {
      const spare = shared ?? slot(`spare${t}`, overflows[t], data);
      const loads = or(and(arrives[t], not(holds[t])), and(leaves[t], or(full[t], arrives[t])));
      return slot(`head${t}`, loads, mux(full[t], spare, data));
    });
    o.data.driver = firstOf(
      heads.slice(0, -1).map((head, t) => [eq(winner, t), head]),
      heads[heads.length - 1],
    );
  },
});

function builtInCondition(text: string): Located<BoundCondition> {
  return { ...bindCondition(text, NO_PARAMS), origin: { property: 'threads' } };
}

function bitOf(value: Net, k: number): Net {
  return ne(arithmetic('&', value, constant(2 ** k)), 0);
}

/** The first request at or after `turn`, wrapping round. */
function nextInTurn(requests: readonly Net[], turn: Net): Net {
  const cases = (only: (k: number) => Net): [Net, Net][] =>
    requests.map((request, k) => [and(request, only(k)), constant(k)]);
  return firstOf([...cases((k) => le(turn, k)), ...cases(() => TRUE)], FALSE);
}

/** Takes one packet whose thread has room. Gives, for each thread, whether it gets that packet. */
function admit(cell: CellBuilder, inputs: readonly Port[], hasRoom: readonly Net[]): { arrives: Net[]; data: Net } {
  const threads = inputs.map((i) => cell.name(`${i.name}_tag`, new PacketLogic([i]).integer(THREAD)));
  const requests = inputs.map((i, k) =>
    cell.name(`${i.name}_fits`, and(i.irdy, or(...hasRoom.map((room, t) => and(eq(threads[k], t), room))))),
  );
  let wins = [TRUE];
  if (inputs.length > 1) {
    const turn = cell.counter('input_turn', inputs.length - 1);
    const winner = cell.name('input_winner', nextInTurn(requests, turn));
    cell.update(turn, successor(winner, inputs.length), or(...requests));
    wins = inputs.map((_, k) => eq(winner, k));
  }
  inputs.forEach((i, k) => (i.trdy.driver = and(requests[k], wins[k])));
  return {
    arrives: hasRoom.map((_, t) =>
      cell.name(`arrives${t}`, or(...inputs.map((i, k) => and(i.xfer, eq(threads[k], t))))),
    ),
    data: firstOf(
      inputs.slice(0, -1).map((i, k) => [wins[k], i.data]),
      inputs[inputs.length - 1].data,
    ),
  };
}
