import { expect, test } from 'vitest';
import { checkCollector } from '../../../src/collectors/replay.ts';
import { line, replayed, replayedBy, START } from './replayed.ts';

const parse = (body) => ({ script: `Record.prototype.parse = function () {\n${body}\n};` });
const KEYED =
  'var key = /id=(\\w+)/.exec(this.s_RXBufferString)[1], s = Session.get(key) || new Session(key);';
const LINES = [line(0, 'id=1'), line(1, 'id=2'), line(2, 'id=1')];

test('the classic pattern runs unchanged', async () => {
  const script = `
    instance.MAPS.Rec2Evt = { 'user_ref.account_login': 'user', 'network_ref.src_port': 'port' };
    instance.initialize = function () {
      this.protoEvt.provider = 'vpn';
      this.PARSER.audit = function () {
        var recs = this.retrieve(), evt = new Event(instance.CONFIG.protoEvt);
        if (!recs[0].absorb(recs[1])) return recs[0].sendUnsupported();
        evt.setTaxKey('login');
        evt.add2EI('two words', [recs.length, rec.s_RV24, recs[1].hdrMap.program, Session.get(this.getKey())]);
        this.send(evt);
      };
    };
    Record.prototype.absorb = function (other) { this.user = 'deploy'; this.port = '22'; return /id=1/.test(other.s_RXBufferString); };
    Record.prototype.parse = function () {
      var key = /id=(\\w+)/.exec(rec.s_RXBufferString)[1], sess = Session.get(key);
      if (!sess) {
        sess = new Session(key);
        sess.addWallTimer(instance.CONFIG.params.Session_Timeout);
        sess.addParser(instance.PARSER.audit);
      }
      sess.store(this);
    };`;
  const { events, unparsed, warnings } = await replayedBy({ script, params: { Session_Timeout: 5 } }, LINES);
  expect(warnings).toEqual([]);
  expect(unparsed).toEqual([2]);
  expect(events).toEqual([
    {
      time: START,
      host: 'a',
      provider: 'vpn',
      action: 'login',
      user: { login: 'deploy' },
      network: { sourcePort: 22 },
      extra: { x_two_words: [3, 'a', 'app', null] },
      lines: [1, 3],
      session: 0,
    },
  ]);
});

test.each([
  [
    's.store(this); s.MaxRecs = 2;',
    [
      ['1', [1, 3], 'count'],
      ['2', [2], 'end-of-input'],
    ],
  ],
  [
    's.store(this); if (key == 1) s.close(); else s.clear();',
    [
      ['1', [1], 'end-record'],
      ['2', [2], 'cleared'],
      ['1', [3], 'end-record'],
    ],
  ],
  [
    'new Session("__proto__").store(this);',
    [
      ['__proto__', [1], 'replaced'],
      ['__proto__', [2], 'replaced'],
      ['__proto__', [3], 'end-of-input'],
    ],
  ],
  [
    's.store(this); s.addEvtTimer(0, 60, function (r) { return /id=2/.test(r.s_RXBufferString) ? 60000 : null; });',
    [
      ['1', [1], 'event-timer'],
      ['2', [2], 'end-of-input'],
      ['1', [3], 'end-of-input'],
    ],
  ],
])('%s', async (body, expected) => {
  const { outline, warnings } = await replayedBy(parse(KEYED + body), LINES);
  expect({ outline, warnings }).toEqual({ outline: expected, warnings: [] });
});

test('a stored record that no event covers becomes one, linked to its session', async () => {
  const { events } = await replayedBy(parse(`${KEYED} s.store(this);`), LINES);
  expect(events.map(({ lines, session }) => [lines, session])).toEqual([
    [[1], 0],
    [[3], 0],
    [[2], 1],
  ]);
});

test("a user's collector does not hide what the format says", async () => {
  const collectors = [{ name: 'all', ...parse('new Event({ action: "seen" }).send();') }];
  const { events } = await replayed([line(0, '(root) CMD (true)', 'CRON[4]'), line(1, 'hello')], {
    collectors,
  });
  expect(events.map(({ action }) => action).sort()).toEqual(['cron', 'seen', 'seen']);
});

test('Date shows the wall clock, and toString the timers', async () => {
  const body = `${KEYED} s.store(this); s.addWallTimer(5); s.send(new Event({ x_now: Date.now(), x_shown: String(s) }));`;
  const { events } = await replayedBy(parse(body), LINES);
  expect(events[2].extra).toEqual({
    x_now: START + 2000,
    x_shown: 'Session 1: 2 records, wall timer 2025-03-03T00:00:07.000Z, event timer none',
  });
});

test.each([
  [
    's.addParser(function () {\nthrow new Error("boom"); });',
    /"test", line 3: the parser of session "1" threw Error: boom/,
  ],
  [
    's.addWallTimer("soon");',
    /line 2: TypeError: A timeout must be a finite number, not "soon" \(at line 1 of a.log\)/,
  ],
  ['for (;;);', /"test", line \d: the script ran for more than 5 seconds.*stopped at line 1 of a.log/],
  ['var a = []; for (;;) a.push(new ArrayBuffer(2e8));', /"test".*more than 512 MB of memory/],
  [
    's.addParser(function again() { var t = new Session("x"); t.addParser(again); t.close(); });',
    /"test".*(stack|crashed)/,
  ],
])('%s is reported, and costs no record', async (body, message) => {
  const { warnings, events, sessions } = await replayedBy(parse(`${KEYED} s.store(this); ${body}`), LINES);
  expect(warnings[0]).toMatch(message);
  expect(events.flatMap(({ lines }) => lines).sort()).toEqual([1, 2, 3]);
  expect(sessions).not.toContain(undefined);
});

test.each([
  [{ script: 'var a;\nvar = 2;' }, { line: 2, reason: expect.stringMatching(/SyntaxError/) }],
  [{ script: 'var a;' }, { reason: 'the script must define Record.prototype.parse.' }],
  [{}, { reason: expect.stringMatching(/give a script or a recipe/) }],
  [{ name: 'sshd', params: { idle: 5 } }, { reason: 'there is no parameter "idle". It has: idleSeconds.' }],
  [{ name: 'sshd', params: { idleSeconds: -1 } }, { reason: 'idleSeconds must be above zero.' }],
])('refuses %j', async (definition, error) => {
  await expect(checkCollector({ name: 'test', ...definition })).rejects.toMatchObject({
    name: 'CollectorError',
    ...error,
  });
});
