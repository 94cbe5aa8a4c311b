import type { ReactElement } from 'react';
import { plural } from '../../model/names';
import type { MachinePart } from '../../sim/statistics/ruleCoverage';
import type { Coverage } from '../../sim/statistics/tally';
import { SHORT_TABLE } from '../widgets/LongTable';
import { link, Table } from './cells';

interface Gaps<Item> {
  readonly noun: string;
  /** As in "never stalled". */
  readonly what: string;
  /** What to say if there are none. */
  readonly covered: string;
  readonly items: readonly Item[];
  readonly linkTo: (item: Item, index: number) => ReactElement;
}

function GapList<Item>({ noun, what, covered, items, linkTo }: Gaps<Item>): ReactElement {
  if (items.length === 0) return <p className="muted">{covered}</p>;
  return (
    <details>
      <summary>
        {plural(items.length, noun)} never {what}
      </summary>
      {items.length > SHORT_TABLE ? (
        <Table head={[`Never ${what}`]} items={items} cells={(item) => [linkTo(item, 0)]} />
      ) : (
        <div className="actions">{items.map(linkTo)}</div>
      )}
    </details>
  );
}

const toChannel = (path: string): ReactElement => link('channel', path);

function toMachine({ machine, name }: MachinePart, k: number): ReactElement {
  return <span key={k}>{link('node', machine, `${machine}: ${name}`)}</span>;
}

export function CoverageLists({ coverage }: { coverage: Coverage }): ReactElement {
  const { neverTransferred, neverStalled, neverFired, neverEntered } = coverage;
  return (
    <>
      <GapList
        noun="channel"
        what="transferred"
        covered="Every channel has transferred."
        items={neverTransferred}
        linkTo={toChannel}
      />
      <GapList
        noun="channel"
        what="stalled"
        covered="Every channel has stalled."
        items={neverStalled}
        linkTo={toChannel}
      />
      {neverFired && (
        <GapList noun="rule" what="fired" covered="Every rule has fired." items={neverFired} linkTo={toMachine} />
      )}
      {neverEntered && (
        <GapList
          noun="state"
          what="entered"
          covered="Every state has been entered."
          items={neverEntered}
          linkTo={toMachine}
        />
      )}
    </>
  );
}
