// "Declare the inferred type". Inference can take long, so it has a worker of its own.
import type { proposeType, TypeProposal } from '../../edit/declarations/inferredType';
import { takeType } from '../../edit/declarations/types';
import { edit, useDocument } from '../state/document';
import { notify, tell } from '../state/notices';
import { whileBusy } from '../state/screen';
import { Service } from '../workers/service';

export async function takeInferredType(): Promise<void> {
  const { model, location, selection } = useDocument.getState();
  const [node] = selection.nodes;
  const service = new Service<{ proposeType: typeof proposeType }>(
    (name) => new Worker(new URL('../../worker/typeProposal.worker.ts', import.meta.url), { type: 'module', name }),
  );
  const asked = service
    .call<TypeProposal>((remote) => remote.proposeType(model, location.module, node))
    .finally(() => service.end());
  const proposal = await whileBusy('Inferring the type', () => asked);
  if (useDocument.getState().model !== model) return tell('The model has changed meanwhile, so no type was declared.');
  // A reason takes longer to read than a refused edit stays on the screen.
  if ('refusal' in proposal) return notify({ key: 'hint', tone: 'warning', text: proposal.refusal });
  edit((now, _, selected) => ({ ...takeType(now, location.module, node, proposal), selection: selected }));
}
