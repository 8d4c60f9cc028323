import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Correlator } from '../../../src/correlation/correlator.ts';
import { SESSION_LIMITS } from '../../../src/correlation/open-session.ts';
import { Session } from '../../../src/correlation/session.ts';

const source = { index: 0, name: 'a', host: 'a' };

function correlatorWith(limits) {
  const closed = [];
  const output = { reserveId: () => 0, closed: ({ key, closedBy }) => closed.push(`${key} ${closedBy}`) };
  const correlator = new Correlator(output, { ...SESSION_LIMITS, ...limits });
  const add = (key, bytes) =>
    correlator.store(correlator.get(key) ?? correlator.open(key), { id: 0, time: 0 }, bytes);
  return { correlator, closed, add };
}

test('a million open keys stay within the bound, and none is lost', () => {
  const counts = { limit: 0, 'end-of-input': 0 };
  const correlator = new Correlator({ reserveId: () => 0, closed: ({ closedBy }) => counts[closedBy]++ });
  let most = 0;
  for (let id = 0; id < 1e6; id++) {
    correlator.advance(source, id);
    const session = correlator.open(String(id));
    correlator.setWallTimer(session, 86_400);
    correlator.store(session, { id, time: id });
    most = Math.max(most, correlator.openCount);
  }
  correlator.finish();
  expect(most).toBe(200_000);
  expect(counts).toEqual({ limit: 800_000, 'end-of-input': 200_000 });
});

test.each([
  { limits: { openSessions: 2 }, adds: [['a'], ['b'], ['a'], ['c']], expected: ['b limit'] },
  { limits: { recordsPerSession: 2 }, adds: [['a'], ['b'], ['a']], expected: ['a limit'] },
  {
    limits: { heldBytes: 10_000 },
    adds: [
      ['a', 4000],
      ['b', 4000],
      ['c', 4000],
    ],
    expected: ['a limit'],
  },
  {
    limits: { heldBytes: 10_000 },
    adds: [
      ['a', 100],
      ['b', 20_000],
    ],
    expected: ['b limit'],
  },
])('keeps within $limits', ({ limits, adds, expected }) => {
  const { closed, add } = correlatorWith(limits);
  for (const [key, bytes] of adds) add(key, bytes);
  expect(closed).toEqual(expected);
});

test('timers fire as a sorted list would fire them, however they are moved', () => {
  const step = fc.record({
    key: fc.nat(12).map(String),
    wait: fc.nat(3),
    seconds: fc.nat(20),
    isEnd: fc.nat(9).map((n) => n === 0),
  });
  const property = fc.property(fc.array(step, { maxLength: 150, size: 'max' }), (steps) => {
    const { correlator, closed } = correlatorWith({});
    const deadlines = new Map();
    const expected = [];
    let now = 0;
    for (const { key, wait, seconds, isEnd } of steps) {
      correlator.advance(source, (now += wait * 1000));
      for (const [due] of [...deadlines].filter(([, at]) => at <= now).sort((a, b) => a[1] - b[1])) {
        expected.push(`${due} wall-timer`);
        deadlines.delete(due);
      }
      const session = correlator.get(key) ?? correlator.open(key);
      correlator.setWallTimer(session, seconds);
      deadlines.set(key, now + seconds * 1000);
      if (!isEnd) continue;
      correlator.close(session, 'end-record');
      expected.push(`${key} end-record`);
      deadlines.delete(key);
    }
    expect(closed).toEqual(expected);
  });
  fc.assert(property, { seed: 2 });
});

test("the library's Session works by itself", () => {
  const session = new Session(' job ', 2);
  let counted;
  session.addParser(function () {
    counted = this.retrieve().length;
  });
  expect(Session.get('job ')).toBe(session);
  expect([session.store({}), session.store({}), session.store({})]).toEqual([true, true, false]);
  expect([counted, Session.get('job')]).toEqual([3, null]);
  expect(() => new Session(' ')).toThrow('needs a key');
  expect(() => session.addWallTimer(NaN)).toThrow('finite number');
});

test('Session.replay runs the clocks', () => {
  const { sessions, events } = Session.replay([{ time: 0 }, { time: 9000 }, { time: 19_000 }], (record) => {
    const session = Session.get('k') ?? new Session('k');
    session.addWallTimer(10);
    session.addParser(function () {
      this.send({ size: this.Records.length - 1 });
    });
    session.store(record);
  });
  expect(sessions.map(({ closedBy }) => closedBy)).toEqual(['wall-timer', 'end-of-input']);
  expect(events).toEqual([{ size: 2 }, { size: 1 }]);
});
