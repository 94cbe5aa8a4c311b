import type { ReactElement } from 'react';
import { substituteInAssertionWithIndices } from '../../edit/formulas';
import type { Assertion, Channel } from '../../model/model';
import type { Change } from '../state/document';
import { useNames } from './names';
import { RangeFields } from './RangeFields';

interface Props {
  readonly channel: Channel;
  readonly assertion: Assertion;
  set(assertion: Assertion): Change;
}

export function AssertionRanges({ channel, assertion, set }: Props): ReactElement {
  const names = useNames(channel, assertion);
  return (
    <div className="nested">
      <RangeFields item={assertion} substitute={substituteInAssertionWithIndices} {...{ names, set }} />
    </div>
  );
}
