import type { Column } from '../../edit/machines/cells';

export const HEADINGS: Record<Column, string> = {
  name: 'Name',
  in: 'In',
  take: 'Take',
  when: 'When',
  send: 'Send',
  set: 'Set',
  goto: 'Go to',
};

export const HELP: Record<Column, string> = {
  name: 'For people. Waves, causes and coverage use it.',
  in: 'The states in which the rule applies.',
  take: 'The inputs that must offer, as in: ar, peek w. A peek leaves the packet where it is.',
  when: "A condition on the state, the variables and the packets' fields.",
  send: "Outputs, each with a rewrite of the rule's packet, as in: r: last := 1; ack",
  set: 'Assignments to variables, separated by commas.',
  goto: 'The next state.',
};
