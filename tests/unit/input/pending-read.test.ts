import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { readChunks } from '../../../src/input/chunks.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('a pending read survives garbage collection, though the browser holds its reader only weakly', async () => {
  let weakReader;
  const getReader = () => {
    const reader = {
      read: () => new Promise((resolve) => (reader.deliver = resolve)),
      cancel: async () => {},
    };
    weakReader = new WeakRef(reader);
    return reader;
  };
  const blob = { size: 2 ** 20, slice: () => blob, stream: () => ({ getReader }) };
  let received;
  void readChunks(blob)
    .next()
    .then(({ value }) => (received = value));

  await setTimeout();
  collectGarbage();
  weakReader.deref()?.deliver({ value: Uint8Array.of(7) });
  await setTimeout();
  expect(received).toEqual(Uint8Array.of(7));
});
