// Changes with their old and new values, the weightiest first.
import { Fragment, useState, type ReactElement } from 'react';
import type { Change, PropertyChange } from '../../diff/changes';
import { ASPECT_TITLES, describeChange, describeValue, groupChanges, propertiesWorthShowing } from '../../diff/words';
import { grouped } from '../../model/names';
import { lookOf, SignIcon } from './looks';

const PAGE = 200;

interface Props {
  readonly changes: readonly Change[];
  /** What a click on a change does, if anything. */
  actionFor?(change: Change): (() => void) | undefined;
}

function Values({ change, values }: { change: Change; values: PropertyChange }): ReactElement {
  const { property, before, after } = values;
  const isLone = change.action === 'added' || change.action === 'removed';
  return (
    <span className="change-values">
      <span className="muted">{property}</span>{' '}
      {isLone ? (
        <code>{describeValue(before ?? after)}</code>
      ) : (
        <>
          <del>{describeValue(before)}</del> → <ins>{describeValue(after)}</ins>
        </>
      )}
    </span>
  );
}

function Row({ change, onClick }: { change: Change; onClick?: () => void }): ReactElement {
  const look = lookOf(change);
  const Element = onClick ? 'button' : 'div';
  return (
    <li>
      <Element className="list-button" onClick={onClick}>
        <SignIcon look={look} />
        <span className="change-text">
          <span>
            <span className="unseen">{look} </span>
            {describeChange(change)}
          </span>
          {propertiesWorthShowing(change).map((values) => (
            <Values key={values.property} change={change} values={values} />
          ))}
        </span>
      </Element>
    </li>
  );
}

export function ChangeList({ changes, actionFor }: Props): ReactElement {
  const [most, setMost] = useState(PAGE);
  const ordered = groupChanges(changes).flatMap((group) => group.changes);
  const groups = groupChanges(ordered.slice(0, most));
  return (
    <div className="change-list" role="group" aria-label="List of changes" tabIndex={0}>
      {groups.map(({ aspect, place, changes: members }, k) => (
        <Fragment key={`${aspect} ${place}`}>
          {groups[k - 1]?.aspect !== aspect && <h3>{ASPECT_TITLES[aspect]}</h3>}
          <h4 className="clip">{place}</h4>
          <ul>
            {members.map((change, row) => (
              <Row key={row} change={change} onClick={actionFor?.(change)} />
            ))}
          </ul>
        </Fragment>
      ))}
      {changes.length > most && (
        <button className="button" onClick={() => setMost(2 * most)}>
          Show more of the other {grouped(changes.length - most)}
        </button>
      )}
    </div>
  );
}
