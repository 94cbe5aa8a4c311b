// The flows of one point. No curve keeps them, so the point is run again, with each packet timed.
import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { messageOf } from '../../model/errors';
import { matrixAt } from '../../noc/sweep/notes';
import { pointForMatrix } from '../../noc/sweep/sweep';
import { matrixOf, type Matrix } from '../../sim/statistics/matrix';
import { MatrixView } from '../statistics/MatrixView';
import { CANNOT_RUN, type PlottedPoint } from './curves';
import { networkService } from './service';

type Outcome = { readonly of: string } & ({ readonly matrix: Matrix } | { readonly fault: string });

const NO_FLOWS = matrixOf([], 'cycle');

const keyOf = ({ curves, task }: PlottedPoint): string => `${curves.id} ${task.index}`;

function useFlows(chosen: PlottedPoint): Outcome | undefined {
  const [outcome, setOutcome] = useState<Outcome>();
  const { task, curves } = chosen;
  const { sweep, lacksModel } = curves;
  const of = keyOf(chosen);
  // Objects are made anew with each edit, so the request is told by its key.
  const [request, setRequest] = useState({ of, sweep, task, lacksModel });
  if (request.of !== of || request.lacksModel !== lacksModel) setRequest({ of, sweep, task, lacksModel });
  useEffect(() => {
    if (request.lacksModel) return;
    const service = networkService();
    let isWanted = true;
    service
      .call((remote) => remote.detailsOf(request.sweep, request.task))
      .then(
        (point) => isWanted && setOutcome({ of: request.of, matrix: matrixAt(point) }),
        (error: unknown) => isWanted && setOutcome({ of: request.of, fault: messageOf(error) }),
      )
      .finally(() => service.end());
    return () => {
      isWanted = false;
      service.end();
    };
  }, [request]);
  if (lacksModel) return { of, fault: CANNOT_RUN };
  return outcome?.of === of ? outcome : undefined;
}

export function PointMatrix({ all, children }: { all: readonly PlottedPoint[]; children: ReactNode }): ReactElement {
  const [key, setKey] = useState<string>();
  const latest = all.filter(({ point }) => point.series === all[all.length - 1].point.series);
  const usual = pointForMatrix(latest.map(({ point }) => point));
  const chosen = all.find((each) => keyOf(each) === key) ?? latest.find(({ point }) => point === usual) ?? all[0];
  const outcome = useFlows(chosen);
  const nameOf = ({ curves: { along }, point }: PlottedPoint): string =>
    `${along === undefined ? point.offered : `${along}=${point.set[along]}`}: ${point.series}`;
  const tools = (
    <>
      {children}
      <select aria-label="Point" value={keyOf(chosen)} onChange={({ target }) => setKey(target.value)}>
        {all.map((each) => (
          <option key={keyOf(each)} value={keyOf(each)}>
            {nameOf(each)}
          </option>
        ))}
      </select>
    </>
  );
  // The view stays while the next point is run, so that its list keeps the focus.
  const matrix = outcome && 'matrix' in outcome ? outcome.matrix : NO_FLOWS;
  const notice = outcome ? 'fault' in outcome && outcome.fault : 'Timing each packet…';
  return (
    <MatrixView matrix={matrix} notice={notice || undefined}>
      {tools}
    </MatrixView>
  );
}
