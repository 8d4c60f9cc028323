import { expose } from 'comlink';
import { sha256 } from '../src/store/hashing.ts';

addEventListener('message', ({ data: port }: MessageEvent<MessagePort>) => expose(sha256, port));
