// The forms of nodes and channels. Nothing is selected on the first screen, so it does without them.
import { onDemand } from '../widgets/onDemand';

export const NodeForm = onDemand('The form', async () => (await import('./NodeForm')).NodeForm);
export const NodesForm = onDemand('The form', async () => (await import('./NodeForm')).NodesForm);
export const ChannelForm = onDemand('The form', async () => (await import('./ChannelForm')).ChannelForm);
