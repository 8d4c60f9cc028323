import { expose, transfer } from 'comlink';
import { keepErrorDetails } from '../src/cases/rpc.ts';
import { type Recorder, recordReplay } from '../src/store/tape/recorder.ts';

const record: Recorder = (job, client) =>
  recordReplay(job, {
    sha256: (sourceIndex) => client.sha256(sourceIndex),
    play: (tape) => client.play(transfer(tape, [tape.numbers.buffer])),
  });

keepErrorDetails();
addEventListener('message', ({ data: port }: MessageEvent<MessagePort>) => expose(record, port));
