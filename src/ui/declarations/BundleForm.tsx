import type { ReactElement } from 'react';
import {
  addMember,
  changeMember,
  memberRanges,
  removeBundle,
  removeMember,
  renameBundle,
  renameMember,
  shiftBundle,
  shiftMember,
  usesOfBundle,
} from '../../edit/declarations/bundles';
import type { BundleMember } from '../../model/model';
import { SelectField, TextField } from '../fields/fields';
import { useDocument, type Change } from '../state/document';
import { AddButton, Problems, Row, UsedBy } from './parts';

const DIRECTIONS = [
  ['forward', '→ Forward'],
  ['reverse', '← Reverse'],
] as const;

interface MemberProps {
  readonly bundle: string;
  readonly member: BundleMember;
  readonly position: number;
  readonly count: number;
}

function MemberForm({ bundle, member, position, count }: MemberProps): ReactElement {
  const { name } = member;
  const types = useDocument((state) => state.model.types);
  const change =
    (changes: Partial<BundleMember>): Change =>
    (model) =>
      changeMember(model, bundle, position, changes);
  return (
    <div className="item">
      <Row
        {...{ name, position, count }}
        shift={(by) => (model) => shiftMember(model, bundle, position, by)}
        remove={(model) => removeMember(model, bundle, position)}
      >
        <TextField
          bare
          label={`Name of member ${position + 1}`}
          value={name}
          edit={(text) => (model) => renameMember(model, bundle, name, text)}
        />
        <SelectField
          bare
          label={`Type of ${name}`}
          value={member.type ?? ''}
          options={[['', 'Any type'], ...Object.keys(types ?? {})]}
          edit={(type) => change({ type: type || undefined })}
        />
        <SelectField
          bare
          label={`Direction of ${name}`}
          value={member.reverse ? 'reverse' : 'forward'}
          options={DIRECTIONS}
          edit={(direction) => change({ reverse: direction === 'reverse' || undefined })}
        />
      </Row>
      <div className="row top ranges">
        <span aria-hidden>for</span>
        <TextField
          bare
          label={`Copies of ${name}`}
          help="A count such as N, or ranges such as v in [0..N-1]."
          placeholder="one copy"
          value={member.for ?? ''}
          edit={(text) => (model) => changeMember(model, bundle, position, { for: memberRanges(model, text) })}
        />
        <span aria-hidden>if</span>
        <TextField
          bare
          label={`Condition of ${name}`}
          help="A condition on the constants. Copies for which it is false are left out."
          placeholder="always"
          value={member.if ?? ''}
          edit={(text) => change({ if: text || undefined })}
        />
      </div>
      <Problems declaration={`bundles.${bundle}`} item={position} />
    </div>
  );
}

export function BundleForm({
  name,
  members,
  position,
}: {
  name: string;
  members: readonly BundleMember[];
  position: number;
}): ReactElement {
  const model = useDocument((state) => state.model);
  return (
    <section className="declaration" aria-label={`Bundle ${name}`}>
      <Row
        name={name}
        position={position}
        count={Object.keys(model.bundles ?? {}).length}
        shift={(by) => (now) => shiftBundle(now, name, by)}
        remove={(now) => removeBundle(now, name)}
      >
        <TextField
          bare
          label={`Name of bundle ${position + 1}`}
          value={name}
          edit={(text) => (now) => renameBundle(now, name, text)}
        />
      </Row>
      <Problems declaration={`bundles.${name}`} />
      {members.map((member, k) => (
        <MemberForm key={k} bundle={name} member={member} position={k} count={members.length} />
      ))}
      <div className="row top foot">
        <AddButton label="Add a member" change={(now) => addMember(now, name)} />
        <UsedBy uses={usesOfBundle(model, name)} />
      </div>
    </section>
  );
}
