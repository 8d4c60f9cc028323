import { evtxFormat } from './evtx/evtx.ts';
import type { Format } from './record.ts';

export const MORE_FORMATS: Format[] = [evtxFormat];
