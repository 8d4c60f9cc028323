import { describe, expect, test } from 'vitest';
import { zeekCollector } from '../../../src/collectors/network/zeek-collector.ts';
import { windowsLogonCollector } from '../../../src/collectors/windows/windows-logon.ts';
import { Store } from '../../../src/store/store.ts';
import { writeEvtx } from '../../fixtures/evtx-writer.ts';

async function query(files, sql, definition?) {
  const store = await Store.open();
  if (definition) await store.setCollector(definition);
  const reports = await store.addSources(files);
  expect(reports.flatMap((report) => report.warnings)).toEqual([]);
  const rows = store.sql.all(sql);
  await store.close();
  return rows;
}

const SESSIONS =
  'SELECT key, record_count, closed_by FROM logs.entity WHERE collector NOT NULL ORDER BY first_seen, key';
const forms = ({ name, startingPoint, params }) => [
  { form: 'built in', definition: undefined },
  { form: 'copied', definition: { name, ...startingPoint, params } },
];

const at = (second) => Date.UTC(2025, 2, 1) + second * 1000;
const event = (second, id, data = {}, more = {}) => ({ time: at(second), id, data, ...more });
const evtx = (name, ...events) => new File([writeEvtx(events)], name);

describe.each(forms(windowsLogonCollector))('windows-logon, $form', ({ definition }) => {
  const logon = { TargetLogonId: '0xa1', SubjectLogonId: '0x3e7' };

  test('gathers what was done in a logon, across the Security log and Sysmon', async () => {
    const security = evtx(
      'Security.evtx',
      event(0, 4672, { SubjectLogonId: '0xa1' }),
      event(0, 4624, logon),
      event(1, 4624, logon, { computer: 'ws2' }),
      event(2, 4688, { SubjectLogonId: '0xa1', TargetLogonId: '0x0' }),
      event(4, 4779, { LogonID: '0x00000000000000A1' }),
      event(5, 4778, { LogonID: '0xa1' }),
      event(6, 4647, { TargetLogonId: '0xa1' }),
      event(7, 4634, { TargetLogonId: '0xa1' }),
      event(8, 4634, { TargetLogonId: '0xb2' }),
    );
    const sysmon = evtx(
      'Sysmon.evtx',
      event(3, 1, { LogonId: '0xa1' }, { provider: 'Microsoft-Windows-Sysmon' }),
    );
    expect(await query([sysmon, security], SESSIONS, definition)).toEqual([
      ['ws1 0xa1', 8, 'end-record'],
      ['ws2 0xa1', 1, 'end-of-input'],
    ]);
  });

  test("a reboot ends that computer's logons, and frees their ids", async () => {
    const log = evtx(
      'Security.evtx',
      event(0, 4624, logon),
      event(1, 4624, logon),
      event(2, 4624, logon, { computer: 'ws2' }),
      event(3, 4608),
      event(4, 4624, logon),
    );
    expect(await query([log], SESSIONS, definition)).toEqual([
      ['ws1 0xa1', 2, 'end-record'],
      ['ws2 0xa1', 1, 'end-of-input'],
      ['ws1 0xa1', 1, 'end-of-input'],
    ]);
  });
});

test('a logoff with no 4634 after it still ends the logon', async () => {
  const logon = { TargetLogonId: '0xa1' };
  const log = evtx(
    'Security.evtx',
    event(0, 4624, logon),
    event(1, 4647, logon),
    event(99, 4688, { SubjectLogonId: '0xa1' }),
  );
  expect(await query([log], SESSIONS)).toEqual([['ws1 0xa1', 2, 'end-record']]);
});

test('a process that starts before 4608 lives on, and ends at the next boot', async () => {
  const start = (second, NewProcessId, NewProcessName, ProcessId) =>
    event(second, 4688, { NewProcessId, NewProcessName, ProcessId });
  const log = evtx(
    'Security.evtx',
    start(0, '0x100', 'C:\\Windows\\System32\\smss.exe', '0x4'),
    start(1, '0x200', 'C:\\services.exe', '0x100'),
    event(2, 4608),
    start(3, '0x300', 'C:\\first.exe', '0x200'),
    event(900, 4608),
    start(901, '0x400', 'C:\\second.exe', '0x200'),
  );
  const parents = `SELECT child.name, parent.name FROM logs.entity child JOIN logs.entity parent ON parent.id = child.parent_ref
    WHERE parent.pid = 512 ORDER BY 1`;
  expect(await query([log], parents)).toEqual([
    ['first.exe', 'services.exe'],
    ['second.exe', null],
  ]);
});

test.each(forms(zeekCollector))(
  'zeek, $form, joins a uid across files until it is idle',
  async ({ definition }) => {
    const log = (_path, ...rows) =>
      new File(
        [rows.map(([second, row]) => JSON.stringify({ _path, ts: at(second) / 1000, ...row })).join('\n')],
        `${_path}.log`,
      );
    const files = [
      log('http', [1, { uid: 'A' }], [2, { uid: 'A' }], [4000, { uid: 'B' }]),
      log('conn', [0, { uid: 'A' }], [3999, { uid: 'B' }]),
      log('files', [3, { fuid: 'F', conn_uids: ['A'] }]),
      log('stats', [4, {}]),
    ];
    expect(await query(files, SESSIONS, definition)).toEqual([
      ['A', 4, 'wall-timer'],
      ['B', 2, 'end-of-input'],
    ]);
  },
);
