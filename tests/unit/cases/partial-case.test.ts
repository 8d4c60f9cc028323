import { expect, onTestFinished, test } from 'vitest';
import { ExchangeApi } from '../../../src/cases/exchange-api.ts';
import { ExploreApi } from '../../../src/hunt/explore/explore-api.ts';
import { HuntSession } from '../../../src/hunt/hunt-session.ts';
import { accessLog, AUDIT_LOG, AUTH_LOG, CHILDREN_HUNT, LOGS } from '../../e2e/support/logs.ts';
import { partsOf } from '../exchange/repack.ts';

function kept(hunt: HuntSession) {
  onTestFinished(() => hunt.close());
  return hunt;
}

async function huntIn(logs: Record<string, string>, settings = {}) {
  const hunt = kept(await HuntSession.open());
  await hunt.addSources(
    Object.entries(logs).map(([name, text]) => new File([text], name)),
    settings,
  );
  return hunt;
}

async function note(hunt: HuntSession, target, text: string) {
  const explore = new ExploreApi(hunt);
  await explore.saveFinding({ ...(await explore.findingFor(target)), note: text });
}

const recordAt = ({ store }: HuntSession, source: number, line: number) => ({
  kind: 'record',
  id: store.sql.value('SELECT id FROM logs.record WHERE source = ? AND line = ?', [source, line]),
});

async function entityWhere(hunt: HuntSession, type: string, pattern: string) {
  const [, table] = await hunt.execute(`found = GET ${type} FROM case://all WHERE ${pattern}\nDISP found`);
  return { kind: 'entity', id: table.entityIds[0] };
}

async function handOn(hunt: HuntSession, scope) {
  const exchange = new ExchangeApi(hunt, () => ({}));
  const bundle = await exchange.exportBundle({ scope });
  const parts = partsOf(new Uint8Array(await bundle.arrayBuffer()));
  const received = kept(await HuntSession.openBundle(bundle));
  const findings = await new ExploreApi(received).findings();
  expect(findings.filter(({ target }) => !target)).toEqual([]);
  return {
    contents: await exchange.contents(scope),
    parts,
    everything: JSON.stringify(parts),
    received,
    findings,
  };
}

test('chosen sources leave without a trace of the others', async () => {
  const hunt = await huntIn({
    ...LOGS,
    'payroll.log': AUTH_LOG.replaceAll('web1', 'payroll7').replaceAll('deploy', 'svc-pay'),
  });
  await hunt.store.setHostOffset('payroll7', 60);
  await hunt.store.setHostOffset('web1', 5);
  await hunt.store.setAlias('wages', 'payroll.log');
  await hunt.execute(`${CHILDREN_HUNT}\nSAVE children TO children.csv\ngiven = NEW url ["/shop/3"]`);
  await hunt.writeDocument('analytics', [{ name: 'wages', script: '// payroll' }]);
  await hunt.writeDocument('unforeseen', { text: 'payroll' });
  await hunt.writeDocument('notebook', {
    version: 1,
    cells: [
      {
        id: 'a',
        kind: 'huntflow',
        text: 'DISP logins',
        run: { text: 'payroll', sources: [], dataStamp: '', reads: [], writes: [], outputs: [] },
      },
    ],
  });
  await note(hunt, recordAt(hunt, 2, 2), 'the login');
  await note(hunt, recordAt(hunt, 4, 2), 'on payroll');
  await note(hunt, await entityWhere(hunt, 'ipv4-addr', "value = '203.0.113.9'"), 'seen in both');
  await note(hunt, await entityWhere(hunt, 'user-account', "account_login = 'svc-pay'"), 'only on payroll');

  const { contents, parts, everything, received, findings } = await handOn(hunt, {
    kind: 'sources',
    sourceIds: [2],
    withCells: true,
  });
  expect(everything).not.toMatch(/payroll|wages|svc-pay|children|kit\.sh|shop|audit\.log/);
  expect(parts['evidence/2']).toBe(AUTH_LOG);
  expect(findings.map((finding) => finding.note).sort()).toEqual(['seen in both', 'the login']);
  expect(await received.sources()).toMatchObject([
    { first: '2024-03-05T10:00:06.000Z', sessions: { sshd: 2 } },
  ]);
  expect(contents).toMatchObject({
    evidence: [{ name: 'auth.log', records: 5 }],
    findings: 2,
    cells: 1,
    cellsWithOutputs: 0,
    variables: [],
    savedFiles: [],
    hostsWithOffsets: ['web1'],
    hasLog: false,
  });
});

test('only the records behind the findings leave, and the findings stay on them', async () => {
  const hunt = await huntIn(LOGS);
  await note(
    hunt,
    await entityWhere(hunt, 'x-session', "collector = 'sshd' AND record_count = 3"),
    'session',
  );
  await note(hunt, await entityWhere(hunt, 'process', "name = 'curl'"), 'process');
  await note(hunt, await entityWhere(hunt, 'url', "value = '/shop/7'"), 'url');
  await note(hunt, recordAt(hunt, 3, 3), 'record');

  const { parts, everything, findings, contents } = await handOn(hunt, { kind: 'findings' });
  const pick = (log: string, ...lines: number[]) =>
    lines.map((line) => `${log.split('\n')[line - 1]}\n`).join('');
  expect([1, 2, 3].map((id) => parts[`evidence/${id}`])).toEqual([
    pick(AUDIT_LOG, 7, 8, 9),
    pick(AUTH_LOG, 2, 4, 5),
    pick(accessLog(10), 3, 8),
  ]);
  expect(everything).not.toMatch(/oracle|logrotate|bash|shop\/[^27]/);
  expect(JSON.parse(parts['documents/excerpts.json']).excerpts[1]).toEqual({
    excerpt: 'excerpts/auth.log',
    source: 'auth.log',
    sourceSha256: hunt.store.sources()[1].sha256,
    lines: [2, 4, 5],
  });
  expect(findings.map(({ note, anchor }) => [note, anchor.type ?? anchor.kind])).toEqual([
    ['record', 'record'],
    ['url', 'url'],
    ['session', 'x-session'],
    ['process', 'process'],
  ]);
  expect(contents.remarks).toEqual([]);
});

const windowsEvent = (user: string, second: number) =>
  `<Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event"><System><Provider Name="Microsoft-Windows-Security-Auditing"/><EventID>4625</EventID><TimeCreated SystemTime="2024-03-05T10:00:0${second}.000Z"/><Channel>Security</Channel><Computer>ws1</Computer></System><EventData><Data Name="TargetUserName">${user}</Data></EventData></Event>`;
const trailEvent = (user: string, second: number) => ({
  eventVersion: '1.08',
  eventTime: `2024-03-05T10:00:0${second}Z`,
  eventSource: 'iam.amazonaws.com',
  eventName: 'GetUser',
  awsRegion: 'eu-west-1',
  userIdentity: { userName: user },
});

test.each([
  ['syslog', 'Dec 31 23:59:59 web1 cron[1]: private\nJan  1 00:00:01 web1 cron[2]: wanted\n', { year: 2023 }],
  [
    'csv',
    'time,user,action\n2024-03-05T10:00:01Z,private,read\n2024-03-05T10:00:02Z,wanted,"two\nlines"\n',
    {},
  ],
  [
    'w3c',
    '#Software: private\n#Fields: date time c-ip cs-uri-stem\n2024-03-05 10:00:01 192.0.2.1 /private\n2024-03-05 10:00:02 192.0.2.2 /wanted\n',
    {},
  ],
  [
    'zeek',
    '#separator \\x09\n#path\tdns\n#fields\tts\tuid\tquery\n#types\ttime\tstring\tstring\n1709632801.0\tC1\tprivate.example\n1709632802.0\tC2\twanted.example\n',
    {},
  ],
  ['windows-xml', `<Events>\n${windowsEvent('private', 1)}\n${windowsEvent('wanted', 2)}\n</Events>\n`, {}],
  ['cloudtrail', JSON.stringify({ Records: [trailEvent('private', 1), trailEvent('wanted', 2)] }), {}],
])('an excerpt of %s keeps its format, time and fields', async (format, text, settings) => {
  const hunt = await huntIn({ 'some.log': text }, settings);
  const id = hunt.store.sql.value('SELECT max(id) FROM logs.record');
  await note(hunt, { kind: 'record', id }, 'this one');

  const { everything, received, findings } = await handOn(hunt, { kind: 'findings' });
  expect(everything).not.toContain('private');
  expect(await received.sources()).toMatchObject([{ format, records: 1 }]);
  expect(findings[0].time).toBe(hunt.store.record(id).time);
  expect(received.store.fields(findings[0].target.id)).toEqual(hunt.store.fields(id));
});

test('a record that cannot be read on its own leaves as text with its time, and the dialog is told', async () => {
  const text =
    '#Fields: date time c-ip\n2024-03-05 10:00:01 192.0.2.1\n#Fields: c-ip date time\n192.0.2.2 2024-03-05 10:00:02\n';
  const hunt = await huntIn({ 'iis.log': text });
  await note(hunt, recordAt(hunt, 1, 4), 'after the columns changed');
  const { everything, findings, contents } = await handOn(hunt, { kind: 'findings' });
  expect(everything).not.toContain('192.0.2.1');
  expect(findings).toMatchObject([
    { time: Date.UTC(2024, 2, 5, 10, 0, 2), title: expect.stringContaining('192.0.2.2') },
  ]);
  expect(contents.remarks).toEqual([expect.stringContaining('iis.log leave as text')]);
});
