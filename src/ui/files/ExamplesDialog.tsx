import { useEffect, useState, type ReactElement } from 'react';
import type { Model } from '../../model/model';
import { Thumbnail } from '../canvas/pictures';
import { reportError } from '../state/notices';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { EXAMPLES, openExample } from './examples';

type Example = readonly [fileName: string, model: Model];

export function ExamplesDialog(): ReactElement {
  const [examples, setExamples] = useState<readonly Example[]>([]);
  useEffect(() => {
    const loading = [...EXAMPLES].map(async ([name, load]): Promise<Example> => [
      name,
      JSON.parse(await load()) as Model,
    ]);
    Promise.all(loading).then(setExamples, reportError);
  }, []);
  const open = (name: string): void => {
    showDialog(undefined);
    void openExample(name);
  };
  return (
    <Modal title="Examples" description="Each opens as a new document. Yours stays under Documents." wide>
      <div className="gallery">
        {examples.map(([name, model]) => (
          <button key={name} onClick={() => open(name)}>
            <Thumbnail model={model} />
            <strong>{model.title}</strong>
            <span className="muted">{model.description}</span>
          </button>
        ))}
      </div>
    </Modal>
  );
}
