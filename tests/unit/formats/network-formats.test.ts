import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MORE_MAPPERS } from '../../../src/collectors/more-collectors.ts';
import { MORE_FORMATS } from '../../../src/formats/more-formats.ts';
import { readAs } from '../../fixtures/read-as.ts';

const formatNamed = (name) => MORE_FORMATS.find((format) => format.name === name);
const read = async (name, text, settings?) => (await readAs(formatNamed(name), text, settings)).records;
const eventsOf = async (name, text) => (await read(name, text)).map(MORE_MAPPERS[name]);
const jsonLines = (...objects) => objects.map((object) => JSON.stringify(object)).join('\n');
const time = Date.UTC(2025, 2, 3, 8, 15, 2);

describe('W3C', () => {
  const short = '#Fields: date time cs-method cs-uri-stem c-ip sc-status\n';
  const long =
    '#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) sc-status\n';
  const shortRow = '2025-03-03 08:15:02 GET /a 192.0.2.10 404\n';
  const longRow = '2025-03-03 08:15:02 192.0.2.1 POST /b q=a+b 443 CORP\\deploy 192.0.2.11 Agent/1+(x) 200\n';

  test('follows #Fields as it changes, in UTC whatever the zone', async () => {
    const records = await read('w3c', short + shortRow + long + longRow, { timeZone: 'Asia/Tokyo' });
    expect(records[1].fields).toMatchObject({
      'cs(User-Agent)': 'Agent/1 (x)',
      'cs-uri-query': 'q=a+b',
      's-port': 443,
    });
    expect(records.map(MORE_MAPPERS.w3c)).toMatchObject([
      {
        time,
        action: 'http-request',
        url: '/a',
        code: 404,
        outcome: 'failure',
        network: { source: '192.0.2.10' },
      },
      {
        time,
        url: '/b?q=a+b',
        user: { login: 'deploy' },
        network: { destination: '192.0.2.1', destinationPort: 443 },
      },
    ]);
  });

  test('reads a row by an earlier header only when it fits that one', async () => {
    const cutOff = longRow.split(' ').slice(0, 6).join(' ');
    const { records, warnings } = await readAs(formatNamed('w3c'), short + long + shortRow + cutOff);
    expect(records).toMatchObject([
      { time, isParsed: true, fields: { 'c-ip': '192.0.2.10' } },
      { time, isParsed: false },
    ]);
    expect(warnings).toEqual([expect.stringContaining('Line 3')]);
  });

  test('reads quoted values, and takes a missing date from #Date', async () => {
    const log =
      '#Date: 2025-03-03 00:00:00\n#Fields: time c-ip cs(User-Agent)\n08:15:02 192.0.2.10 "C++ agent"';
    expect(await read('w3c', log)).toMatchObject([{ time, fields: { 'cs(User-Agent)': 'C++ agent' } }]);
  });

  test('reads Windows Firewall logs in local time', async () => {
    const log =
      '#Time Format: Local\n#Fields: date time action protocol src-ip dst-ip src-port dst-port\n2025-03-03 09:15:02 DROP TCP 192.0.2.10 192.0.2.1 50000 445';
    expect((await read('w3c', log, { timeZone: 'Europe/Paris' })).map(MORE_MAPPERS.w3c)).toMatchObject([
      {
        time,
        outcome: 'failure',
        network: { source: '192.0.2.10', destinationPort: 445, protocols: ['tcp'] },
      },
    ]);
  });
});

describe('Zeek', () => {
  const ends = {
    uid: 'C1',
    'id.orig_h': '192.0.2.10',
    'id.orig_p': 8,
    'id.resp_h': '192.0.2.1',
    'id.resp_p': 53,
  };
  const tsv = (...rows) =>
    [
      '#separator \\x7c',
      '#set_separator|;',
      '#empty_field|E',
      '#unset_field|U',
      '#path|dns',
      '#fields|ts|query|answers|TTLs|RD',
      '#types|time|string|vector[string]|vector[interval]|bool',
      ...rows,
      '#close|x',
    ].join('\n');

  test('reads a file whose lines all end in a space as the clean one', async () => {
    const clean = tsv('1740989702.1|a|E|U|T');
    const [[expected], [padded]] = await Promise.all([
      read('zeek', clean),
      read('zeek', clean.replace(/$/gm, ' ')),
    ]);
    expect(padded.fields).toEqual(expected.fields);
  });

  test('takes separators, marks and types from the header', async () => {
    const records = await read(
      'zeek',
      tsv(
        '1740989702.000999|a\\x7cb\\xc3\\xa9\\x01\\xff|x;y\\x3b|1.500000;2.000000|T',
        '12.5|U|E|U|F',
        '1740989702.1|cut',
      ),
    );
    expect(records.map(({ time, isParsed, fields }) => isParsed && { time, ...fields })).toEqual([
      {
        time,
        _path: 'dns',
        ts: 1740989702.000999,
        query: 'a|bé\\x01\\xff',
        answers: ['x', 'y;'],
        TTLs: [1.5, 2],
        RD: true,
      },
      { time: 12_500, _path: 'dns', ts: 12.5, answers: [], RD: false },
      false,
    ]);
  });

  test.each([
    [
      { proto: 'tcp', service: 'ssl', conn_state: 'SF', duration: 1.5, orig_bytes: 10, resp_bytes: 0 },
      {
        action: 'network-connection',
        network: {
          connectionId: 'C1',
          protocols: ['tcp', 'ssl'],
          sourceBytes: 10,
          destinationBytes: 0,
          start: time,
          end: time + 1500,
        },
      },
    ],
    [
      { proto: 'icmp', conn_state: 'OTH' },
      { network: { sourcePort: undefined, destinationPort: undefined } },
    ],
    [
      { trans_id: 1, query: 'example.org', rcode: 3 },
      { action: 'dns-query', domain: 'example.org', outcome: 'failure' },
    ],
    [
      { _path: 'http', host: 'example.org:8080', uri: '/a', status_code: 200 },
      { action: 'http-request', url: '/a', domain: 'example.org', code: 200 },
    ],
    [{ _path: 'http', host: '192.0.2.1', uri: '/' }, { domain: undefined }],
    [
      { _path: 'ssh', auth_success: true },
      { action: 'login', outcome: 'success' },
    ],
    [
      { _path: 'files', fuid: 'F1', md5: 'AB'.repeat(16) },
      { file: { path: 'F1', hashes: { MD5: 'ab'.repeat(16) } } },
    ],
    [
      { _path: 'smtp', mailfrom: '<a@example.org>', rcptto: ['b@example.org'] },
      { mail: { from: 'a@example.org', to: ['b@example.org'] } },
    ],
  ])('maps %j', async (row, expected) => {
    expect(await eventsOf('zeek', jsonLines({ ts: time / 1000, ...ends, ...row }))).toMatchObject([
      { time, ...expected },
    ]);
  });
});

describe('Suricata', () => {
  const common = { timestamp: '2025-03-03T09:15:02.000999+0100', flow_id: 7, proto: 'UDP' };
  const out = { ...common, src_ip: '192.0.2.10', src_port: 50000, dest_ip: '192.0.2.53', dest_port: 53 };
  const back = { ...common, src_ip: '192.0.2.53', src_port: 53, dest_ip: '192.0.2.10', dest_port: 50000 };

  test('gives both directions of a flow one traffic, from the client', async () => {
    const events = await eventsOf(
      'suricata',
      jsonLines(
        { ...out, event_type: 'dns', dns: { type: 'request', queries: [{ rrname: 'example.org' }] } },
        { ...back, event_type: 'dns', dns: { type: 'answer', rrname: 'cdn.example.net' } },
        {
          ...back,
          event_type: 'alert',
          direction: 'to_client',
          alert: { signature_id: 9, signature: 'Odd answer' },
        },
        {
          ...out,
          event_type: 'flow',
          flow: { bytes_toserver: 60, start: '2025-03-03T09:15:00.000000+0100' },
        },
      ),
    );
    expect(events).toMatchObject([
      { time, action: 'dns-query', domain: 'example.org' },
      { action: 'dns-answer' },
      { action: 'alert', code: 9, extra: { x_signature: 'Odd answer' } },
      { network: { sourceBytes: 60, start: time - 2000 } },
    ]);
    const { connectionId } = events[0].network;
    for (const { network } of events)
      expect(network).toMatchObject({ connectionId, source: '192.0.2.10', destinationPort: 53 });
  });

  test('keeps apart flows that reuse an id', async () => {
    const [a, b] = await eventsOf(
      'suricata',
      jsonLines({ ...out, event_type: 'flow' }, { ...out, src_port: 50001, event_type: 'flow' }),
    );
    expect(a.network.connectionId).not.toBe(b.network.connectionId);
  });
});

describe('CloudTrail', () => {
  const event = {
    eventTime: '2025-03-03T08:15:02Z',
    eventSource: 'signin.amazonaws.com',
    eventName: 'ConsoleLogin',
    sourceIPAddress: '192.0.2.10',
    userIdentity: { type: 'IAMUser', userName: 'deploy', arn: 'arn:aws:iam::1:user/deploy' },
    responseElements: { ConsoleLogin: 'Failure' },
  };
  const looked = { EventId: 'e1', CloudTrailEvent: JSON.stringify(event) };

  test.each([
    ['Records', JSON.stringify({ Records: [event, event] })],
    ['joined Records files', jsonLines({ Records: [event] }, { Records: [event] })],
    ['lines', jsonLines(event, event)],
    ['lookup-events lines', jsonLines(looked, looked)],
    ['a lookup-events answer', JSON.stringify({ Events: [looked, looked], NextToken: 'x' }, null, 4)],
    ['EventBridge', jsonLines({ detail: event }, { detail: event })],
  ])('reads %s', async (_, text) => {
    const expected = {
      time,
      action: 'login',
      outcome: 'failure',
      user: { login: 'deploy' },
      network: { source: '192.0.2.10' },
    };
    expect(await eventsOf('cloudtrail', text)).toMatchObject([expected, expected]);
  });
});

describe('CEF and LEEF', () => {
  const cef = 'CEF:0|Example|Gate\\|way|1|100|Blocked|High|';
  const leef = 'LEEF:2.0|Example|Gateway|1|100|';

  test.each([
    [
      'cef',
      `${cef}msg=two words a\\=b c\\\\d\\ne act=drop`,
      { deviceProduct: 'Gate|way', severity: 'High', msg: 'two words a=b c\\d\ne', act: 'drop' },
    ],
    [
      'cef',
      `${cef}filePath=C:\\Users\\new suser=CORP\\root`,
      { filePath: 'C:\\Users\\new', suser: 'CORP\\root' },
    ],
    [
      'cef',
      `${cef}request=/a?b=c&d=e cs1=Deny all cs1Label=Rule`,
      { request: '/a?b=c&d=e', Rule: 'Deny all' },
    ],
    [
      'cef',
      `${cef}msg="seen src=192.0.2.9 twice" src=192.0.2.10`,
      { msg: 'seen src=192.0.2.9 twice', src: '192.0.2.10' },
    ],
    ['cef', `${cef}name=other`, { name: 'Blocked', name_all: ['Blocked', 'other'] }],
    ['cef', `${cef.slice(4)}src=192.0.2.10`, { cefVersion: '0', src: '192.0.2.10' }],
    [
      'leef',
      `${leef}sev=6 cn1=3\tmsg=set a=b\tpath=\\\\host\\share`,
      { sev: '6', cn1: '3', msg: 'set a=b', path: '\\\\host\\share' },
    ],
    ['leef', `${leef}x5E|a=1 b=2^c=3`, { a: '1 b=2', c: '3' }],
    ['leef', `${leef}a=1#011b=2`, { a: '1', b: '2' }],
    ['leef', 'LEEF:1.0|Example|Gateway|1|100|a=1|b=2', { a: '1', b: '2' }],
  ])('reads %s %s', async (name, line, fields) => {
    expect(await read(name, line)).toMatchObject([{ isParsed: true, fields }]);
  });

  test('prefers the time of the device to that of syslog', async () => {
    const lines = `Mar  3 18:00:00 gate ${cef}rt=Mar 03 2025 08:15:02 GMT\nMar  3 08:15:02 gate ${cef}a=1\nCEF:0|cut`;
    expect(await read('cef', lines)).toMatchObject([{ time, host: 'gate' }, { time }, { isParsed: false }]);
  });

  test('takes only an address for an address', async () => {
    expect(
      await eventsOf('cef', `${cef}src=Test Role dst=192.0.2.1 dpt=443 suser=CORP\\\\deploy`),
    ).toMatchObject([
      {
        code: '100',
        user: { login: 'deploy' },
        network: { source: undefined, destination: '192.0.2.1', destinationPort: 443 },
      },
    ]);
  });
});

test.each(MORE_FORMATS.flatMap((format) => (format.samples ?? []).map((sample) => [format.name, sample])))(
  'no mutation of a %s sample makes its reader or mapper throw',
  async (name, sample) => {
    const pieces = fc.constantFrom(
      '',
      '\n',
      '"',
      '\\',
      '|',
      '=',
      '\t',
      '<',
      '{',
      '[',
      '#',
      '-',
      '__proto__',
      '9'.repeat(30),
    );
    const edits = fc.array(fc.noBias(fc.tuple(fc.nat(sample.length), fc.nat(8), pieces)), { maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const mutated = changes.reduce(
          (text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut),
          sample,
        );
        const records = await read(name, `${sample}\n`.repeat(5) + mutated);
        const events = records.filter((record) => record.isParsed).map(MORE_MAPPERS[name]);
        expect(events.length).toBeGreaterThan(0);
      }),
      { seed: 6, numRuns: 60 },
    );
  },
);
