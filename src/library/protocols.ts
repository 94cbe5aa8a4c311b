// The topics that are built with machines. The editor loads them on demand.
import type { Model } from '../model/model';
import axi from './axi.xmas.json';
import transport from './transport.xmas.json';

export const PROTOCOLS = [axi, transport] as unknown as readonly Model[];
