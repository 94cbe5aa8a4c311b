// Other tools' published models are not in this repository. A copy beside it, or at PEERS, is read in place.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const PEERS = process.env.PEERS ?? fileURLToPath(new URL('../../../shared/peers', import.meta.url));
export const hasPeers = existsSync(PEERS);
