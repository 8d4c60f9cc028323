import { expect, test } from 'vitest';
import { Sandbox } from '../../../src/collectors/sandbox/sandbox.ts';

const open = (limits = {}) => Sandbox.create({ label: 'Script "t"', ...limits });

async function evaluate(expression) {
  const sandbox = await open();
  sandbox.run(`function answer() { return ${expression}; }`);
  return sandbox.call('answer');
}

test.each([
  [
    '[typeof fetch, typeof self, typeof process, typeof performance].join()',
    'undefined,undefined,undefined,undefined',
  ],
  ['Date.now() + +new Date() + +new (new Date().constructor)()', 0],
  ['new Date(2025, 2, 3, 4).toISOString()', '2025-03-03T04:00:00.000Z'],
  ['new Date("2025-03-03 04:05:06").toISOString()', '2025-03-03T04:05:06.000Z'],
  ['new Date("Mar 3 2025 04:05:06").getHours()', 4],
  ['new Date("2025-03-03T04:05:06+02:00").getHours()', 2],
  ['new Date(0) instanceof Date', true],
])('%s', async (expression, expected) => {
  expect(await evaluate(expression)).toBe(expected);
});

test('draws the same random numbers in every run', async () => {
  const draws = '[Math.random(), Math.random()].join()';
  expect(await evaluate(draws)).toBe(await evaluate(draws));
});

test.each([
  ['\n\nnull.x', /Script "t", line 3: TypeError/],
  ['\nvar = 1', /line 2: SyntaxError/],
  ['throw null', /Script "t": null/],
  ['(function f() { f(); })()', /stack overflow/],
  ['for (;;) try { for (;;); } catch (e) {}', /more than 0.3 seconds/],
  ['/(a+)+$/.test("a".repeat(60) + "!")', /more than 0.3 seconds/],
])('stops %j', async (script, message) => {
  const sandbox = await open({ timeLimitMs: 300 });
  expect(() => sandbox.run(script)).toThrow(message);
});

test.each([
  'var a = []; for (;;) a.push({ a: [1] });',
  'var a = []; try { for (;;) a.push(new Uint8Array(1e6)); } catch (e) {}',
])('caps the memory of %j', async (script) => {
  const sandbox = await open({ memoryLimitBytes: 32 * 2 ** 20, timeLimitMs: 50_000 });
  expect(() => sandbox.run(script)).toThrow(/more than 32 MB/);
});

test("passes on a host function's error, which the script cannot catch", async () => {
  const sandbox = await open();
  sandbox.define('save', () => {
    throw new RangeError('full');
  });
  expect(() => sandbox.run('for (;;) try { save(); } catch (e) {}')).toThrow(RangeError);
});
