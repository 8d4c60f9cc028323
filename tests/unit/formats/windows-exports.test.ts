import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { windowsEvent } from '../../../src/collectors/windows/windows-event.ts';
import { evtxFormat } from '../../../src/formats/evtx/evtx.ts';
import { windowsCsvFormat } from '../../../src/formats/windows/csv.ts';
import { windowsJsonFormat } from '../../../src/formats/windows/json.ts';
import { EventXmlSplitter } from '../../../src/formats/windows/xml-splitter.ts';
import { windowsXmlFormat } from '../../../src/formats/windows/xml.ts';
import { hex64, sid, uint32, writeEvtx } from '../../fixtures/evtx-writer.ts';
import { readAs } from '../../fixtures/read-as.ts';

const PROVIDER = 'Microsoft-Windows-Security-Auditing';
const time = Date.UTC(2025, 2, 23, 10, 0, 0);

const xmlEvent = (
  data = {},
  { id = 4624, at = time } = {},
) => `<Event xmlns='http://schemas.microsoft.com/win/2004/08/events/event'>
  <System>
    <Provider Name='${PROVIDER}'/><EventID>${id}</EventID><Level>0</Level><Keywords>0x8020000000000000</Keywords>
    <TimeCreated SystemTime='${new Date(at).toISOString().replace('Z', '000000Z')}'/><EventRecordID>1</EventRecordID>
    <Correlation/><Execution ProcessID='700' ThreadID='704'/><Channel>Security</Channel><Computer>ws1</Computer>
  </System>
  <EventData>${Object.entries(data)
    .map(([name, value]) => `<Data Name='${name}'>${value}</Data>`)
    .join('\n')}</EventData>
</Event>`;

const read = async (format, content, settings?) => (await readAs(format, content, settings)).records;

describe('one logon in every form', () => {
  const data = {
    TargetUserSid: 'S-1-5-21-1-2-3-1001',
    TargetUserName: 'deploy',
    TargetDomainName: 'CORP',
    TargetLogonId: '0x4a2f',
    LogonType: '10',
    ProcessId: '0x2a0',
    ProcessName: 'C:\\Windows\\System32\\svchost.exe',
    IpAddress: '192.0.2.10',
    IpPort: '50122',
  };
  const typed = {
    TargetUserSid: sid(data.TargetUserSid),
    TargetLogonId: hex64(0x4a2f),
    LogonType: uint32(10),
  };
  const evtx = writeEvtx([{ id: 4624, time, data: { ...data, ...typed } }]);
  const xml = xmlEvent({ ...data, TargetLogonId: '0x0000000000004A2F' });
  const winlog = {
    event_id: '4624',
    provider_name: PROVIDER,
    computer_name: 'ws1',
    keywords: ['Audit Success'],
  };
  const moved = {
    winlog: { ...winlog, event_data: { LogonType: '10' }, logon: { id: '0x4a2f' } },
    user: { name: 'deploy', id: data.TargetUserSid, domain: 'CORP' },
    process: { pid: 672, executable: data.ProcessName },
    source: { ip: '192.0.2.10', port: 50122 },
  };
  const stamp = { '@timestamp': '2025-03-23T10:00:00.000Z' };
  const nxlog = { EventTime: '2025-03-23 11:00:00', Hostname: 'ws1', EventID: 4624, SourceName: PROVIDER };
  const system = {
    Provider: { '#attributes': { Name: PROVIDER } },
    EventID: 4624,
    TimeCreated: { '#attributes': { SystemTime: '2025-03-23T10:00:00.000000Z' } },
    Computer: 'ws1',
  };
  const csv = `Keywords,Date and Time,Source,Event ID,Task Category,Computer\r
Audit Success,23.03.2025 11:00:00,${PROVIDER},4624,Logon,ws1,"An account was successfully logged on.\r
\r
Subject:\r
\tAccount Name:\t\tWS1$\r
\r
Logon Type:\t\t\t10\r
\r
New Logon:\r
\tSecurity ID:\t\tS-1-5-21-1-2-3-1001\r
\tAccount Name:\t\tdeploy\r
\tAccount Domain:\t\tCORP\r
\tLogon ID:\t\t0x4A2F\r
\r
Process Information:\r
\tProcess ID:\t\t0x2a0\r
\tProcess Name:\t\tC:\\Windows\\System32\\svchost.exe\r
\r
Network Information:\r
\tSource Network Address:\t192.0.2.10\r
\tSource Port:\t\t50122"\r\n`;

  test.each([
    ['EVTX', evtxFormat, evtx],
    ['XML', windowsXmlFormat, xml],
    ['Winlogbeat', windowsJsonFormat, JSON.stringify({ ...stamp, winlog: { ...winlog, event_data: data } })],
    ['Winlogbeat with ECS names', windowsJsonFormat, JSON.stringify([{ ...stamp, ...moved }], null, 2)],
    [
      'an Elasticsearch answer',
      windowsJsonFormat,
      JSON.stringify({ hits: { hits: [{ _source: { ...stamp, ...moved } }] } }),
    ],
    ['NXLog', windowsJsonFormat, JSON.stringify({ ...nxlog, Keywords: -9214364837600034816, ...data })],
    [
      'evtx_dump',
      windowsJsonFormat,
      JSON.stringify({ Event: { System: system, EventData: { ...data, LogonType: 10 } } }),
    ],
    ['Event Viewer CSV', windowsCsvFormat, csv],
  ])('%s', async (_, format, content) => {
    const records = await read(format, content, { timeZone: 'Europe/Berlin' });
    expect(records).toHaveLength(1);
    expect(records[0].fields).toMatchObject({ ...data, EventID: 4624, Provider: PROVIDER, Computer: 'ws1' });
    expect(format.fieldsOf?.(records[0].text) ?? records[0].fields).toEqual(records[0].fields);
    expect(windowsEvent(records[0])).toEqual({
      time,
      host: 'ws1',
      code: 4624,
      provider: PROVIDER,
      action: 'login',
      outcome: 'success',
      user: { login: 'deploy', id: data.TargetUserSid },
      process: { pid: 672, binary: { path: data.ProcessName } },
      network: { source: '192.0.2.10', sourcePort: 50122 },
    });
  });

  test('XML has exactly the fields of EVTX', async () => {
    expect((await read(windowsXmlFormat, xml))[0].fields).toEqual((await read(evtxFormat, evtx))[0].fields);
  });
});

describe('Event XML', () => {
  const event = (Name) => xmlEvent({ Name });
  const names = async (xml) =>
    (await read(windowsXmlFormat, xml)).map((record) => record.isParsed && record.fields.Name);

  test.each([
    [
      'a root and a comment',
      `<?xml version="1.0"?><!-- <Event> --><Events>${event('a')}${event('b')}</Events>`,
      ['a', 'b'],
    ],
    ['a banner and no root', `exporter 1.0\n\n${event('a')}\n\n${event('b')}\n`, ['a', 'b']],
    [
      'an event that is cut off',
      `${event('a').slice(0, 300)}\n${event('b')}${event('c').slice(0, -3)}`,
      [false, 'b', false],
    ],
    ['the end of an earlier event', `${event('a').slice(-40)}\n${event('b')}`, [false, 'b']],
    ['stray text', `${event('a')}\nconnection lost\n${event('b')}`, ['a', false, 'b']],
    [
      'escapes, a bare ampersand and a control character',
      event('&lt;a&#65; &amp; b && \x01c'),
      ['<aA & b && \x01c'],
    ],
    ['an event inside CDATA', event('<![CDATA[<Event><System>&</Event>]]>'), ['<Event><System>&</Event>']],
    ['data named Event', event('a').replace('</EventData>', '<Event>x</Event></EventData>'), ['a']],
    ['deep nesting', event('<a>'.repeat(100) + '</a>'.repeat(100)), [false]],
  ])('reads a file with %s', async (_, xml, expected) => {
    expect(await names(xml)).toEqual(expected);
  });

  test("ignores the marks of Event Viewer's tree", async () => {
    const pasted = event('a').replace(/<(Event|System|EventData)\b/g, '- <$1');
    const [[plain], [marked]] = await Promise.all([
      read(windowsXmlFormat, event('a')),
      read(windowsXmlFormat, pasted),
    ]);
    expect(marked.fields).toEqual(plain.fields);
  });

  test('gives the same pieces wherever the input is cut', () => {
    const bytes = Buffer.from(
      `<Events><!-- é -->${event('ü')}${event('b').slice(0, 200)}${event('<![CDATA[</Event>]]>')}x</Events>`,
    );
    const split = (cuts) => {
      const pieces = [];
      const splitter = new EventXmlSplitter((...piece) => pieces.push(piece));
      [0, ...cuts].forEach((start, index) => splitter.push(bytes.subarray(start, cuts[index])));
      splitter.finish();
      return pieces;
    };
    const whole = split([]);
    expect(whole).toHaveLength(4);
    for (const [text, , offset, length] of whole)
      expect(bytes.toString('utf8', offset, offset + length)).toBe(text);
    const cuts = fc.array(fc.nat(bytes.length), { maxLength: 30 });
    fc.assert(
      fc.property(cuts, (places) => void expect(split(places.sort((a, b) => a - b))).toEqual(whole)),
      { seed: 6 },
    );
  });
});

describe('order', () => {
  test.each([2, 3000])('reads an export of %i events, newest first, from its end', async (count) => {
    const events = Array.from({ length: count }, (_, index) =>
      xmlEvent({ Index: index }, { at: time + (index >> 1) * 1000 + (index % 2) }),
    );
    const records = await read(windowsXmlFormat, events.toReversed().join('\n'));
    expect(records.map((record) => Number(record.fields.Index))).toEqual(events.map((_, index) => index));
    expect(records.at(-1).line).toBe(1);
  });

  test('keeps the order of a file that only steps back now and then', async () => {
    const seconds = [5, 1, 2, 3, 4];
    const records = await read(
      windowsXmlFormat,
      seconds.map((second) => xmlEvent({}, { at: second * 1000 })).join(''),
    );
    expect(records.map((record) => record.time / 1000)).toEqual(seconds);
  });
});

describe('CSV', () => {
  const rows = (...dates) =>
    dates
      .map(
        (date) =>
          `Information,${date} 8:15:02 PM,Service Control Manager,7045,None,"A service was installed in the system.\n\nService Name:  updater\nService File Name:  C:\\Temp\\u.exe -k"`,
      )
      .join('\n');
  const header = 'Level,Date and Time,Source,Event ID,Task Category\n';

  test('settles day and month by the whole file', async () => {
    const records = await read(windowsCsvFormat, header + rows('02/03/2025', '13/02/2025'));
    expect(records.map((record) => new Date(record.time).toISOString())).toEqual([
      '2025-02-13T20:15:02.000Z',
      '2025-03-02T20:15:02.000Z',
    ]);
    expect(records[0].fields).toMatchObject({ ServiceName: 'updater', ImagePath: 'C:\\Temp\\u.exe -k' });
  });

  test('says when day and month are ambiguous', async () => {
    const { assumptions } = await readAs(windowsCsvFormat, header + rows('02/03/2025'));
    expect(assumptions).toContainEqual(expect.objectContaining({ setting: 'dateOrder', isAmbiguous: true }));
  });

  test('knows an export in another language by its shape', async () => {
    const records = await read(
      windowsCsvFormat,
      `Ebene,Datum und Uhrzeit,Quelle,Ereignis-ID,Aufgabenkategorie\n${rows('13.02.2025')}`,
    );
    expect(records).toMatchObject([
      { isParsed: true, fields: { EventID: 7045, Provider: 'Service Control Manager' } },
    ]);
  });
});
