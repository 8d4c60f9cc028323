import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HuntSession } from '../../../src/hunt/index.ts';

const AsyncFunction = (async () => {}).constructor;
const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(
  ([, code]) => code,
);

test.each(examples.map((code, i) => ({ code, number: i + 1 })))(
  'example $number prints what it says',
  async ({ code }) => {
    const printed = [];
    const run = AsyncFunction('HuntSession', 'console', code.replace(/^import .*/, ''));
    await run(HuntSession, { log: (value) => printed.push(value) });
    expect(printed).toEqual(
      [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, json]) => JSON.parse(json)),
    );
    expect(printed).not.toEqual([]);
  },
);
