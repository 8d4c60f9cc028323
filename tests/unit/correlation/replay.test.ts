import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { line, replayed, replayedBy, START } from '../collectors/replayed.ts';

const DAY = 86_400;
const byId = (settings) => ({ recipe: { pattern: 'id=(?<id>\\w+)', key: ['_host', 'id'], ...settings } });
const at = (second, id, host = 'a') => line(second, `id=${id}`, 'app[1]', host);

test.each([
  {
    name: 'a wall timer fires on its deadline',
    settings: { wallTimeout: 10 },
    lines: [at(0, 1), at(9, 1), at(10, 1)],
    expected: [
      ['a:1', [1, 2], 'wall-timer'],
      ['a:1', [3], 'end-of-input'],
    ],
  },
  {
    name: 'the wall clock follows any host, an event clock only its own',
    settings: { eventTimeout: 10, wallTimeout: 30 },
    lines: [at(0, 1), at(1, 1, 'b'), at(20, 2, 'b'), at(30, 2, 'b')],
    expected: [
      ['a:1', [1], 'wall-timer'],
      ['b:1', [2], 'event-timer'],
      ['b:2', [3], 'event-timer'],
      ['b:2', [4], 'end-of-input'],
    ],
  },
  {
    name: 'the event timer wins on equal deadlines',
    settings: { eventTimeout: 10, wallTimeout: 10 },
    lines: [at(0, 1), at(50, 2)],
    expected: [
      ['a:1', [1], 'event-timer'],
      ['a:2', [2], 'end-of-input'],
    ],
  },
  {
    name: 'the earlier deadline wins',
    settings: { eventTimeout: 10, wallTimeout: 9 },
    lines: [at(0, 1), at(50, 2)],
    expected: [
      ['a:1', [1], 'wall-timer'],
      ['a:2', [2], 'end-of-input'],
    ],
  },
  {
    name: "a deadline already past fires at any source's next record",
    settings: { eventTimeout: 10 },
    lines: [at(100, 1), at(0, 2), at(100, 1, 'b')],
    expected: [
      ['a:1', [1], 'end-of-input'],
      ['a:2', [2], 'event-timer'],
      ['b:1', [3], 'end-of-input'],
    ],
  },
  {
    name: 'a late record does not turn the clock back',
    settings: { idleTimeout: 10 },
    lines: [at(100, 1), at(50, 1), at(109, 1), at(119, 1)],
    expected: [
      ['a:1', [1, 2, 3], 'wall-timer'],
      ['a:1', [4], 'end-of-input'],
    ],
  },
])('$name', async ({ settings, lines, expected }) => {
  expect((await replayedBy(byId(settings), lines)).outline).toEqual(expected);
});

test.each([1, 2, 100])(
  'one far-future record is flagged and moves no clock, in batches of %i',
  async (batchSize) => {
    const lines = [at(0, 1), at(9 * DAY, 1), at(2, 1), at(5 * DAY, 1), at(5 * DAY, 1)];
    const { outline, outliers, sessions } = await replayedBy(byId({ idleTimeout: 10 }), lines, { batchSize });
    expect(outliers).toEqual([2]);
    expect(outline).toEqual([
      ['a:1', [1, 2, 3], 'wall-timer'],
      ['a:1', [4, 5], 'end-of-input'],
    ]);
    expect(sessions[0]).toMatchObject({
      firstSeen: START,
      lastSeen: START + 9 * DAY * 1000,
      deadline: START + 12_000,
    });
  },
);

test('a record without a time takes that of the one before, or of the first that has one', async () => {
  const { records } = await replayed(['junk', at(5, 1), 'junk', at(7, 1)], { batchSize: 1 });
  expect(records.map(({ time }) => (time - START) / 1000)).toEqual([5, 5, 5, 7]);
});

test('offsets of files and hosts apply before the merge', async () => {
  const files = { x: [at(0, 1, 'a'), at(20, 1, 'a')], y: [at(3600, 1, 'b')] };
  const { records } = await replayed(files, { fileOffsets: { y: 10 }, hostOffsetSeconds: { b: -3600 } });
  expect(records.map(({ place, time }) => [place, (time - START) / 1000])).toEqual([
    ['x:1', 0],
    ['y:1', 10],
    ['x:2', 20],
  ]);
});

describe('for any logs', () => {
  const messages = [
    ['app[1]', 'id=1'],
    ['app[1]', 'id=2'],
    ['app[1]', 'id=2 bye'],
    ['app[1]', 'id=3 drop'],
    ['app[1]', 'id=1 junk'],
    ['sshd[7]', 'Failed password for root from 192.0.2.1 port 4000 ssh2'],
    ['sshd[7]', 'Accepted password for root from 192.0.2.1 port 4000 ssh2'],
    ['sshd[8]', 'Disconnected from user root 192.0.2.1 port 4000'],
    ['sshd[7]', 'last message repeated 2 times'],
    ['postfix/qmgr[3]', 'ABCDEF01: from=<ops@example.org>, size=1, nrcpt=1 (queue active)'],
    ['postfix/qmgr[3]', 'ABCDEF01: removed'],
    ['kernel', 'audit: type=1300 audit(1740960000.000:5): arch=c000003e syscall=59 success=yes pid=4'],
    ['sudo', 'deploy : TTY=pts/0 ; PWD=/ ; USER=root ; COMMAND=/bin/true'],
    ['sudo', 'deploy : (command continued) more'],
  ];
  const stamped = fc
    .tuple(
      fc.oneof({ weight: 9, arbitrary: fc.nat(40) }, fc.constant(9 * DAY)),
      fc.constantFrom(...messages),
      fc.constantFrom('a', 'b'),
    )
    .map(([second, [program, message], host]) => line(second, message, program, host));
  const file = fc.array(fc.oneof({ weight: 9, arbitrary: stamped }, fc.constant('no header')), {
    minLength: 1,
    maxLength: 25,
    size: 'max',
  });
  const logs = fc
    .uniqueArray(file, { minLength: 2, maxLength: 3, selector: String })
    .map((files) => files.map((lines, n) => [`f${n}`, lines]));
  const script = `Record.prototype.parse = function () {
    var text = this.s_RXBufferString, id = /id=(\\w+)/.exec(text);
    if (!id) return;
    var session = Session.get(id[1]) || new Session(id[1], 4);
    session.addWallTimer(15);
    if (/junk/.test(text)) session.addParser(function () { this.Records[0].sendUnsupported(); });
    if (/bye/.test(text)) session.addParser(function () { this.send(new Event()); });
    session.store(this);
    if (/drop/.test(text)) session.clear();
  };`;
  const collectors = [
    { name: 'script', script },
    { name: 'recipe', ...byId({ eventTimeout: 9, where: { id: 2 } }) },
  ];
  const limits = { openSessions: 2, recordsPerSession: 5, heldBytes: 1e6 };
  const settings = { seed: 5, numRuns: 40 };

  test.each([undefined, 'script', 'recipe', 'sshd'])(
    'every record is accounted for (collector: %s)',
    (collector) =>
      fc.assert(
        fc.asyncProperty(logs, async (files) => {
          const { records, events, unparsed, sessions } = await replayed(Object.fromEntries(files), {
            collectors,
            collector,
            limits,
          });
          const all = files.flatMap(([name, lines]) => lines.map((_, n) => `${name}:${n + 1}`)).sort();
          expect(records.map(({ place }) => place).sort()).toEqual(all);
          expect([...new Set([...events.flatMap(({ lines }) => lines), ...unparsed])].sort()).toEqual(all);
          expect(sessions).not.toContain(undefined);
        }),
        settings,
      ),
  );

  test('neither batch size nor the order of files changes the result', () =>
    fc.assert(
      fc.asyncProperty(logs, fc.integer({ min: 1, max: 4 }), async (files, batchSize) => {
        const whole = await replayed(Object.fromEntries(files), { collectors });
        expect(await replayed(Object.fromEntries(files.toReversed()), { collectors, batchSize })).toEqual(
          whole,
        );
      }),
      settings,
    ));
});
