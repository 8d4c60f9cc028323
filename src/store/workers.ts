import { sha256 } from './hashing.ts';
import { recordReplay } from './tape/recorder.ts';

/** The parts of an import that need no store. The app replaces them with calls to other cores. */
export const workers = { sha256, record: recordReplay };
