import { useMemo, type ReactElement } from 'react';
import { addBundle, freeBundleName } from '../../edit/declarations/bundles';
import { removeConstant, shiftConstant, usesOfConstant } from '../../edit/declarations/constants';
import { addField, addType, freeTypeName } from '../../edit/declarations/types';
import type { Model } from '../../model/model';
import { useDocument } from '../state/document';
import { useNotices } from '../state/notices';
import { Modal } from '../widgets/Modal';
import { BundleForm } from './BundleForm';
import { ConstantFields, withNewConstant } from './ConstantRows';
import { AddButton, Row, UsedBy } from './parts';
import { TypeForm } from './TypeForm';

function withNewType(model: Model): Model {
  const name = freeTypeName(model, 'packet');
  return addField(addType(model, name), name);
}

function Constants(): ReactElement[] {
  const model = useDocument((state) => state.model);
  const constants = useMemo(
    () =>
      Object.entries(model.constants ?? {}).map(([name, value]) => ({
        name,
        value,
        uses: usesOfConstant(model, name),
      })),
    [model],
  );
  return constants.map(({ name, value, uses }, k) => (
    <section key={k} className="declaration" aria-label={`Constant ${name}`}>
      <Row
        name={name}
        position={k}
        count={constants.length}
        shift={(by) => (now) => shiftConstant(now, name, by)}
        remove={(now) => removeConstant(now, name)}
      >
        <ConstantFields name={name} value={value} position={k} />
      </Row>
      <UsedBy uses={uses} />
    </section>
  ));
}

/** What an edit left or refused. The notices that say so lie behind the dialog. */
function Remarks(): ReactElement {
  const notices = useNotices((state) => state.notices);
  const texts = notices.filter(({ key }) => key === 'side effects' || key === 'hint').map(({ text }) => text);
  return (
    <p role="status" className="message">
      {texts.join(' ')}
    </p>
  );
}

export function DeclarationsDialog(): ReactElement {
  const { types = {}, bundles = {} } = useDocument((state) => state.model);
  return (
    <Modal
      title="Constants, types and bundles"
      description="Every module can use these. A new name reaches all their uses."
      wide
    >
      <div className="declarations">
        <div>
          <h3>Constants</h3>
          <Constants />
          <AddButton label="Add a constant" change={withNewConstant} />
        </div>
        <div>
          <h3>Types</h3>
          {Object.entries(types).map(([name, fields], k) => (
            <TypeForm key={k} name={name} fields={fields} position={k} />
          ))}
          <AddButton label="Add a type" change={withNewType} />
        </div>
        <div>
          <h3>Bundles</h3>
          {Object.entries(bundles).map(([name, members], k) => (
            <BundleForm key={k} name={name} members={members} position={k} />
          ))}
          <AddButton label="Add a bundle" change={(model) => addBundle(model, freeBundleName(model, 'link'))} />
        </div>
      </div>
      <Remarks />
    </Modal>
  );
}
