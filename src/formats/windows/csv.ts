import type { Fields, Format, LogRecord, ReadContext } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { splitCells } from '../table/rows.ts';
import { findTable, readTable, rowFields, type Table } from '../table/table.ts';
import { SourceClock } from '../time/clock.ts';
import { warnOfMissingTimes } from '../time/missing.ts';
import { wholeStamp, type Stamp } from '../time/stamp.ts';
import { describeEvent, setSystemField } from './event-fields.ts';
import { messageFields } from './message-fields.ts';
import { oldestFirst } from './oldest-first.ts';
import { AUDIT_KEYWORDS } from './shipper-fields.ts';

/** The headers of Event Viewer, Get-WinEvent and Get-EventLog, in lower case, best first. */
const HEADERS = {
  time: ['date and time', 'timecreated', 'timegenerated'],
  id: ['event id', 'eventid', 'id'],
  provider: ['source', 'providername'],
  computer: ['computer', 'machinename'],
  channel: ['log', 'logname'],
  keywords: ['keywords'],
  message: ['message', 'description'],
};

/** The index of each column, or -1. */
type Layout = Record<keyof typeof HEADERS, number>;

const VIEWER_LAYOUT: Layout = {
  keywords: 0,
  time: 1,
  provider: 2,
  id: 3,
  message: 5,
  computer: -1,
  channel: -1,
};

function layoutOf({ header, rows }: Table): Layout | undefined {
  const names = header.map((name) => name.toLowerCase());
  const indexes = Object.entries(HEADERS).map(([column, spellings]) => [
    column,
    spellings.map((name) => names.indexOf(name)).find((index) => index >= 0) ?? -1,
  ]);
  const layout = Object.fromEntries(indexes) as Layout;
  const isNamed = layout.time >= 0 && layout.id >= 0 && layout.provider >= 0;
  // Event Viewer gives the message, its last column, no name.
  const namedCount = names.findLastIndex((name) => name !== '') + 1;
  if (isNamed) return layout.message < 0 ? { ...layout, message: namedCount } : layout;
  // In another language it is known by that shape alone.
  const fitting = rows.filter(
    (cells) => cells.length === 6 && wholeStamp(cells[1]) && /^\d{1,5}$/.test(cells[3]!),
  );
  return namedCount === 5 && fitting.length * 2 > rows.length ? VIEWER_LAYOUT : undefined;
}

function eventFields(table: Table, layout: Layout, cells: string[]): Fields {
  const cell = (column: keyof Layout): string => cells[layout[column]] ?? '';
  const message = cell('message');
  const fields: Fields = {
    ...messageFields(Number(cell('id')), message),
    ...rowFields(
      table,
      cells.map((text, index) => (index === layout.message ? '' : text)),
    ),
    Message: message,
  };
  setSystemField(fields, 'EventID', cell('id'));
  setSystemField(fields, 'Provider', cell('provider'));
  setSystemField(fields, 'Computer', cell('computer'));
  setSystemField(fields, 'Channel', cell('channel'));
  const keywords = AUDIT_KEYWORDS.get(cell('keywords').toLowerCase());
  if (keywords)
    Object.assign(fields, { Keywords: keywords, 'RenderingInfo.Keywords.Keyword': cell('keywords') });
  return fields;
}

async function* stampsOf(
  context: ReadContext,
  table: Table,
  column: number,
): AsyncGenerator<(Stamp | undefined)[]> {
  const rows = readTable<Stamp>({ ...context, warn: () => {} }, table, (record, cells) => {
    record.parts = wholeStamp(cells[column]);
  });
  for await (const batch of rows) yield batch.map(({ parts }) => parts);
}

async function* read(context: ReadContext): AsyncGenerator<LogRecord[]> {
  const table = findTable(await sampleOf(context.origin.name, context.content));
  const layout = table && layoutOf(table);
  if (!table || !layout)
    throw new Error('It has no table with the columns Date and Time, Source and Event ID.');
  const clock = await SourceClock.survey(context, stampsOf(context, table, layout.time));
  const describe = (record: LogRecord, cells = splitCells(record.text, table.delimiter) ?? []): void => {
    describeEvent(record, eventFields(table, layout, cells));
    record.time = clock.parse(cells[layout.time]);
  };
  yield* warnOfMissingTimes(context, oldestFirst(context, readTable(context, table, describe), describe));
}

export const windowsCsvFormat: Format = {
  name: 'windows-csv',
  samples: [
    `Keywords,Date and Time,Source,Event ID,Task Category
Audit Success,3/23/2025 8:15:02 AM,Microsoft-Windows-Security-Auditing,4634,Logoff,"An account was logged off.

Subject:
\tAccount Name:\t\tdeploy"`,
  ],
  detect(sample) {
    const table = findTable(sample);
    return table && layoutOf(table) ? 0.96 : 0;
  },
  read,
};
