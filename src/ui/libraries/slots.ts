// What the palette shows of added libraries. It loads only once there is one.
import { onDemand } from '../widgets/onDemand';

export const AddedLibraries = onDemand('The libraries', async () => (await import('./AddedLibraries')).AddedLibraries);
export const ModuleUpdate = onDemand('The libraries', async () => (await import('./AddedLibraries')).ModuleUpdate);
