// The module's assertions on state and its probes, of which one at a time shows its fields.
import { ChevronDown, ChevronRight, CircleAlert, X } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { isError, type Problem } from '../../compile/problems';
import { isProbe, PROPERTY_LISTS, type Property } from '../../elaborate/writtenPaths';
import { listOf, removeProperty, type PropertyPlace } from '../../edit/properties/lists';
import { selectText } from '../fields/selecting';
import { currentModule, edit, useDocument } from '../state/document';
import { openProperty, useOpenProperty } from '../state/openProperty';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';
import { PropertyFields } from './PropertyFields';

function isAt({ place }: Problem, { module, list, item }: PropertyPlace): boolean {
  const isOwn = place.module === module && place.node === undefined && place.channel === undefined;
  return isOwn && place.property === list && place.item === item;
}

function Row({ place, property }: { place: PropertyPlace; property: Property }): ReactElement {
  const { place: open, focus, isNew } = useOpenProperty();
  const isOpen = open?.module === place.module && open.list === place.list && open.item === place.item;
  const problems = useRun((run) => run.problems).filter((problem) => isAt(problem, place));
  const noun = isProbe(property) ? 'Probe' : 'Assertion';
  const group = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (!isOpen || focus === undefined) return;
    // This waits for a menu to close, which would take the keyboard back.
    const timer = setTimeout(() => {
      const part = group.current?.querySelector(`[data-part="${CSS.escape(focus)}"]`) ?? group.current;
      const field = part?.querySelector<HTMLElement>('input, .cm-content');
      group.current?.scrollIntoView({ block: 'nearest' });
      field?.focus();
      if (field && (isNew || focus === 'name')) selectText(field);
      useOpenProperty.setState({ focus: undefined });
    });
    return () => clearTimeout(timer);
  }, [isOpen, focus, isNew]);

  const remove = (): void => {
    // Those after it move up, so a position no longer means the same one.
    openProperty(undefined);
    edit((model) => removeProperty(model, place));
  };
  return (
    <div ref={group} className="property" role="group" aria-label={`${noun} ${property.name}`}>
      <div className="row">
        <button className="list-button" aria-expanded={isOpen} onClick={() => openProperty(isOpen ? undefined : place)}>
          {isOpen ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />}
          <span className="clip">{property.name}</span>
          <code className="clip muted">
            {isProbe(property) ? `${property.start} → ${property.end}` : property.always}
          </code>
          {problems.some(isError) && <CircleAlert className="error" aria-label="Error" />}
        </button>
        <IconButton icon={X} label={`Remove the ${noun.toLowerCase()} ${property.name}`} onClick={remove} />
      </div>
      {isOpen && <PropertyFields {...{ place, property, problems }} />}
    </div>
  );
}

export function PropertyRows(): ReactElement[] {
  const module = useDocument(currentModule);
  return PROPERTY_LISTS.flatMap((list) =>
    listOf(module, list).map((property, item) => (
      <Row key={`${list} ${item}`} place={{ module: module.name, list, item }} property={property} />
    )),
  );
}
