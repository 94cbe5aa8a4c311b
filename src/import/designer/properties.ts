import { componentError, expressionOf, placeOf, type Component } from './components';
import { isAbsent, wholeNumber } from '../json';
import type { Assumptions } from '../notes';
import { translateCondition, translateFunction, translateSource } from '../expressions/translate';
import type { Vocabulary } from '../expressions/vocabulary';
import { tokenInputOf } from './wiring';

type Properties = Record<string, unknown>;

const DEFAULT_QUEUE_SIZE = 2;

/** The properties of a component's node, without those that equal our defaults. */
export function propertiesOf(component: Component, vocabulary: Vocabulary, assumptions: Assumptions): Properties {
  const { id, type } = component;
  const text = expressionOf(component);
  const blank = text.trim() === '';
  const context = { vocabulary, assumptions, place: placeOf(id, type.expression ?? 'fields') };
  switch (type.kind) {
    case 'source':
      assumptions.add('sourceRate');
      if (blank) assumptions.add('emptySource');
      return { mode: 'fair', rate: 0.1, ...(blank ? {} : { emit: translateSource(text, context) }) };
    case 'sink':
      assumptions.add('sinkRate');
      return { mode: 'fair', rate: 1 };
    case 'queue':
      return queueProperties(component, assumptions);
    case 'function':
      assumptions.add(blank ? 'emptyFunction' : 'droppedFields');
      return blank ? {} : { apply: translateFunction(text, context) };
    case 'switch':
      if (blank) throw componentError(id, 'function', 'a switch needs a condition.');
      return { when: [translateCondition(text, context)] };
    case 'join': {
      const tokenInput = tokenInputOf(component);
      if (tokenInput !== 1) assumptions.add(tokenInput === 0 ? 'swappedJoin' : 'missingTokenInput');
      return {};
    }
    case 'merge':
      assumptions.add('arbitration');
      return {};
    case 'fork':
    case 'composite':
      return {};
  }
}

function queueProperties({ id, settings }: Component, assumptions: Assumptions): Properties {
  if (isAbsent(settings.size)) assumptions.add('missingSize');
  const size = wholeNumber(settings.size ?? DEFAULT_QUEUE_SIZE);
  if (size === undefined) throw componentError(id, 'size', 'must be a whole number.');
  const init = wholeNumber(settings.init ?? 0);
  if (init === undefined) throw componentError(id, 'init', 'must be a whole number.');
  return { ...(size !== DEFAULT_QUEUE_SIZE && { size }), ...(init > 0 && { init }) };
}
