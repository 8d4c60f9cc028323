import type { Fields, Format } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { findTable, readTable, rowFields, type Table } from '../table/table.ts';
import { guessRoles } from './roles.ts';
import { timedRecords } from './timed-records.ts';

const FEWEST_UNNAMED_COLUMNS = 4;

function sampleFields(table: Table): Fields[] {
  return table.rows.map((cells) => rowFields(table, cells));
}

/** Without a header, a few separators after a stamp are more likely prose, or its milliseconds. */
export function isConvincing({ header, columns, delimiter, rows, regularity }: Table): boolean {
  if (header.length > 0) return regularity >= 0.5;
  const splitsStamp = delimiter === ',' && rows.every((cells) => /^\d{3}[ \]]/.test(cells[1] ?? ''));
  return regularity >= 0.9 && columns.length >= FEWEST_UNNAMED_COLUMNS && delimiter !== '|' && !splitsStamp;
}

export const csvFormat: Format = {
  name: 'csv',
  samples: [
    'Time,Host,User,Source IP,Message\n2025-03-03 08:15:02,vpn1,deploy,192.0.2.10,"connected,\nthen idle"\n2025-03-03 08:16:40,vpn1,svc-backup,192.0.2.11,refused',
    'Gateway export\n\nDATE;TIME;SRC;DST;SECONDS\n23.03.2025;08:15:02;192.0.2.10;198.51.100.4;1,5\n24.03.2025;09:00:00;192.0.2.11;198.51.100.4;0,25',
  ],
  detect(sample) {
    const table = findTable(sample);
    return table && isConvincing(table) && guessRoles(sampleFields(table)).roles.time ? 0.45 : 0;
  },
  async *read(context) {
    const table = findTable(await sampleOf(context.origin.name, context.content));
    if (!table) throw new Error('It is not a table: no comma, semicolon, tab or bar separates its columns.');
    const width = table.columns.length;
    yield* timedRecords(context, sampleFields(table), (pass) =>
      readTable(pass, table, (record, cells) => {
        // A stray separator shifts every value after it into the wrong column.
        record.isParsed = cells.length > 1 && cells.slice(width).every((cell) => cell === '');
      }),
    );
  },
};
