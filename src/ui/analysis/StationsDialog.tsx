import { useEffect, useState, type FormEvent, type ReactElement } from 'react';
import { MAX_STATIONS, relayStations } from '../../edit/elasticise';
import type { insertNodes } from '../../edit/rework';
import { messageOf } from '../../model/errors';
import { applyEdit } from '../state/document';
import { showDialog, useScreen } from '../state/screen';
import { Modal } from '../widgets/Modal';

async function loadInsertNodes(): Promise<typeof insertNodes> {
  return (await import('../../edit/rework')).insertNodes;
}

export function StationsDialog(): ReactElement {
  const [count, setCount] = useState('1');
  const [fault, setFault] = useState<string>();
  // It comes while the user types. If it cannot, `submit` says so.
  useEffect(() => {
    loadInsertNodes().catch(() => {});
  }, []);
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    try {
      const stations = relayStations(Number(count));
      const { dialog } = useScreen.getState();
      const insert = await loadInsertNodes();
      // It has been cancelled, or submitted twice.
      if (useScreen.getState().dialog !== dialog) return;
      applyEdit((model, module, { channels }) =>
        [...channels].reduce((result, name) => insert(result, module, name, stations), model),
      );
      showDialog(undefined);
    } catch (error) {
      setFault(messageOf(error));
    }
  };
  return (
    <Modal
      title="Pipeline the wire"
      description="Each relay station adds a cycle of latency, and keeps the packets and their order."
    >
      <form className="form" onSubmit={submit}>
        <label>
          Relay stations
          <input
            type="number"
            required
            min={1}
            max={MAX_STATIONS}
            value={count}
            onChange={({ target }) => setCount(target.value)}
          />
        </label>
        {fault && (
          <p role="alert" className="message error">
            {fault}
          </p>
        )}
        <button className="button primary">Add</button>
      </form>
    </Modal>
  );
}
