import { Play, Square, X } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { drawnProbes } from '../../noc/sweep/probes';
import { useDocument } from '../state/document';
import { reportError } from '../state/notices';
import { paramsOf } from './curves';
import { chooseBeside, probeOf, startSweep, stopSweep, useSweeps, type SweepForm } from './sweeps';

function Beside(): ReactElement {
  const beside = useSweeps((state) => state.beside);
  if (!beside)
    return (
      <button type="button" className="button" onClick={() => chooseBeside().catch(reportError)}>
        Compare with a file…
      </button>
    );
  const remove = (): void => useSweeps.setState({ beside: undefined });
  return (
    <button type="button" className="button" title="Stop comparing" onClick={remove}>
      <span className="clip">Compared with {beside.name}</span> <X aria-hidden />
    </button>
  );
}

export function SweepSettings(): ReactElement {
  const { form, progress } = useSweeps();
  const model = useDocument((state) => state.model);
  const params = Object.keys(paramsOf(model));
  const probes = drawnProbes(model);
  const probe = probeOf(form, model);
  const change = (part: Partial<SweepForm>): void => useSweeps.setState({ form: { ...form, ...part } });
  const field = (
    label: string,
    key: 'rates' | 'cycles' | 'warmup' | 'values' | 'class',
    rest: ComponentProps<'input'>,
  ): ReactElement => (
    <label className={key === 'rates' ? 'wide' : undefined}>
      {label}
      <input
        {...rest}
        value={form[key]}
        spellCheck={false}
        onChange={({ target }) => change({ [key]: target.value })}
      />
    </label>
  );
  const check = (label: string, key: 'saturation' | 'predict' | 'scale' | 'detail', title: string): ReactElement => (
    <label className="check" title={title}>
      <input type="checkbox" checked={form[key]} onChange={({ target }) => change({ [key]: target.checked })} />
      {label}
    </label>
  );
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (progress) stopSweep();
        else void startSweep();
      }}
    >
      {probes.length > 0 && (
        <label className="wide">
          Measure
          <select value={probe ?? ''} onChange={({ target }) => change({ probe: target.value })}>
            {probes.map((name) => (
              <option key={name} value={name}>
                Probe {name}
              </option>
            ))}
            <option value="">Packets, source to sink</option>
          </select>
        </label>
      )}
      {field('Loads', 'rates', {
        placeholder: 'as drawn',
        title: 'Flits per node per cycle, of the responses if there are any: 0.1, 0.2, or first:last:step',
      })}
      {field('Cycles', 'cycles', { inputMode: 'numeric' })}
      {field('Warm-up', 'warmup', { inputMode: 'numeric', placeholder: 'a tenth' })}
      {params.length > 0 && (
        <label>
          {model.constants ? 'Vary' : 'Parameter'}
          <select
            value={params.includes(form.param) ? form.param : ''}
            onChange={({ target }) => change({ param: target.value })}
          >
            <option value="">None</option>
            {params.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
      {params.includes(form.param) && field('Values', 'values', { placeholder: '2, 4, 8' })}
      {check('Find saturation', 'saturation', 'Adds points that close in on the saturation point')}
      {check('Scale own rates', 'scale', "Scales the sources' own rates together, in place of giving all the same")}
      {check('Time each packet', 'detail', 'Gives percentiles and figures for each class, and takes longer')}
      {probe === undefined && check('Analytical model', 'predict', 'Adds the predicted latency, for priority arbiters')}
      {form.detail &&
        field('Classes', 'class', { placeholder: 'class', title: 'The field that tells the classes apart' })}
      <div className="row wide">
        <Beside />
        <button className="button primary">
          {progress ? <Square aria-hidden /> : <Play aria-hidden />}
          {progress ? `Stop (${progress.done} of ${progress.total})` : 'Sweep'}
        </button>
      </div>
    </form>
  );
}
