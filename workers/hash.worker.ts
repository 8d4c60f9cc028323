import { expose } from 'comlink';
import { sha256 } from '../src/store/hashing.ts';

expose(sha256);
