// The endpoint that asks and answers. Class 0 carries the requests, and class 1 the responses.
import type { Module, Probe } from '../../../model/model';
import type { Sender } from '../senders/sender';
import type { Topology } from '../topology';
import { addSource, endpointParams, isHere, RECEIVE, SEND } from './endpoint';
import { addFlits, framingOf, responseFlits, type Framing } from './framing';
import { FLIT, type Plan } from './plan';
import { listOf, Row, SINGLE, Sketch } from './sketch';

const REQUESTER = 420;
const RESPONDER_ROW = 420;
const PORT_ROW = 220;

/** For each part of an address: the field that names the receiver, the one that names the sender, and our own value. */
function axesOf({ grid }: Topology): { to: string; from: string; own: string }[] {
  if (!grid) return [{ to: 'dst', from: 'src', own: 'n' }];
  return [
    { to: 'x', from: 'sx', own: 'X' },
    { to: 'y', from: 'sy', own: 'Y' },
  ];
}

const allOf = (...conditions: (string | false | undefined)[]): string => conditions.filter(Boolean).join(' && ');

class RequestResponseBuilder {
  private readonly sketch = new Sketch();
  private readonly framing?: Framing;
  /** The rewrite that signs a message. */
  private readonly signed: string;

  constructor(private readonly plan: Plan) {
    this.framing = framingOf(plan.options);
    this.signed = listOf(...axesOf(plan.topology).map(({ from, own }) => `${from} := ${own}`));
  }

  build(sender: Sender, name: string): Module {
    const { sketch, plan } = this;
    const requests = this.addRequester(sender);
    this.addCollector();
    const responses = this.addResponder();
    const right = Math.max(requests.at[0], responses.at[0]) + 160;
    const ports = { for: plan.classes.copies.each, type: FLIT, side: 'bottom' };
    sketch.add(SEND, 'output', [right + 140, PORT_ROW], ports);
    sketch.add(RECEIVE, 'input', [-320, PORT_ROW], ports);
    requests.endAt(`${SEND}[0].i`);
    responses.endAt(`${SEND}[1].i`);
    sketch.frame('Requests', [-120, -120], [right + 120, 400]);
    sketch.frame('Responses', [-120, RESPONDER_ROW - 110], [right + 120, 220]);
    const description =
      'Sends requests while it has a free tag, and answers those of others. Class 0 carries requests, and class 1 responses.';
    return { ...sketch.module(name, description, endpointParams(plan.topology)), probes: [this.roundTrip()] };
  }

  /** There are only so many tags, and each open request has one of its own. */
  private addRequester(sender: Sender): Row {
    const { sketch, plan, signed } = this;
    const { flits } = plan.options;
    addSource(sketch, sender, [0, -20]).endAt('requester.wanted');
    const request = (tag: string): object => ({
      request: listOf('class := 0', signed, `tag := ${tag}`, this.whole(flits)),
    });
    sketch.add('requester', 'machine', [REQUESTER + 60, 0], {
      inputs: ['wanted', 'free'],
      outputs: ['request'],
      vars: { used: { max: 'OUTSTANDING' } },
      policy: 'priority',
      rules: [
        { name: 'free tag', take: ['wanted', 'free'], send: request('free.tag') },
        {
          name: 'new tag',
          take: ['wanted'],
          when: 'used < OUTSTANDING',
          send: request('used'),
          set: 'used := used + 1',
        },
      ],
    });
    const row = new Row(sketch, SINGLE, [REQUESTER + 120, 0], 'requester.request', flits > 1 ? 'asked' : 'request');
    addFlits(row, flits, ['cut_request', 'request_flit', 'request_flits', 'request']);
    return row;
  }

  /** It waits for nothing but the sink, so responses always leave the network. */
  private addCollector(): void {
    const { sketch, framing } = this;
    const isLong = responseFlits(this.plan.options) > 1;
    const passOn = { name: 'pass on', take: ['response'], when: framing?.hold, send: { done: '' } };
    const close = {
      name: 'close',
      take: ['response'],
      ...(isLong && { when: framing?.isLast }),
      send: { free: 'drop *, tag := tag', done: '' },
    };
    sketch.add('collector', 'machine', [60, 180], {
      inputs: ['response'],
      outputs: ['free', 'done'],
      rules: isLong ? [passOn, close] : [close],
    });
    sketch.add('tags', 'queue', [280, 100], { size: 'OUTSTANDING' });
    sketch.add('snk', 'sink', [REQUESTER + 60, 200], { exposed: true });
    this.receive('answer', 1, 'collector.response');
    sketch.connect('freed', 'collector.free', 'tags.i');
    sketch.connect('tag', 'tags.o', 'requester.free');
    sketch.connect('eject', 'collector.done', 'snk.i');
  }

  /** It takes a request only when it has room for the response. That is the wait which shared channels cannot bear. */
  private addResponder(): Row {
    const { sketch, plan, framing, signed } = this;
    const flits = responseFlits(plan.options);
    const isLong = plan.options.flits > 1;
    const isComplete = isLong && framing?.isLast;
    const back = axesOf(plan.topology).map(({ to, from }) => `${to} := ${from}`);
    const response = listOf('class := 1', ...back, signed, this.whole(flits));
    const gather = { name: 'gather', take: ['request'], when: framing?.hold };
    const rules = [
      { name: 'serve', peek: ['request'], when: allOf(isComplete, 'spent < SERVICE - 1'), set: 'spent := spent + 1' },
      {
        name: 'answer',
        take: ['request'],
        when: allOf(isComplete, 'spent == SERVICE - 1'),
        send: { response },
        set: 'spent := 0',
      },
    ];
    sketch.add('responder', 'machine', [60, RESPONDER_ROW], {
      inputs: ['request'],
      outputs: ['response'],
      vars: { spent: { max: 'SERVICE - 1' } },
      rules: isLong ? [gather, ...rules] : rules,
    });
    this.receive('question', 0, 'responder.request');
    const row = new Row(
      sketch,
      SINGLE,
      [REQUESTER + 120, RESPONDER_ROW],
      'responder.response',
      flits > 1 ? 'answered' : 'response',
    );
    addFlits(row, flits, ['cut_response', 'response_flit', 'response_flits', 'response']);
    return row;
  }

  private receive(name: string, ofClass: number, port: string): void {
    const carries = allOf(isHere(this.plan.topology), `class == ${ofClass}`);
    this.sketch.connect(name, `${RECEIVE}[${ofClass}].o`, port, { assert: [{ carries }] });
  }

  /** Marks a message that is not cut, if others are. */
  private whole(flits: number): string | undefined {
    return this.framing && flits === 1 ? "flit := 'whole'" : undefined;
  }

  /** From a request's first flit to its response's last. */
  private roundTrip(): Probe {
    const { framing } = this;
    const { topology, options } = this.plan;
    const answerer = axesOf(topology).map(({ to, from }) => `end.${from} == start.${to}`);
    return {
      name: 'round_trip',
      start: 'request',
      end: 'answer',
      ...(framing && { startWhen: framing.isFirst, endWhen: framing.isLast }),
      key: 'tag',
      check: allOf(...answerer, options.payload > 0 && 'end.payload == start.payload'),
      max: 'OUTSTANDING',
    };
  }
}

export function requestResponseModule(plan: Plan, sender: Sender, name: string): Module {
  return new RequestResponseBuilder(plan).build(sender, name);
}
