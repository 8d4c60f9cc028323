import { ByteWriter, ParquetWriter, schemaFromColumnData, type ColumnSource } from 'hyparquet-writer';
import { NUMBER_COLUMNS, TEXT_COLUMNS, type TimelineRow } from './timeline.ts';

const GROUP_ROWS = 50_000;
const GROUP_RAW_CHARACTERS = 16 * 2 ** 20;

/** Hands each finished row group to the browser, so that only one is ever in memory. */
class PartWriter extends ByteWriter {
  readonly parts: Blob[] = [];

  flush(): void {
    this.parts.push(new Blob([this.getBuffer()]));
    this.index = 0;
  }
}

function columnsOf(rows: readonly TimelineRow[]): ColumnSource[] {
  const integer = (value: number | undefined): bigint | null =>
    value !== undefined && Number.isSafeInteger(value) ? BigInt(value) : null;
  return [
    { name: 'time', type: 'TIMESTAMP', data: rows.map(({ time }) => (time ? new Date(time) : null)) },
    ...TEXT_COLUMNS.map((name): ColumnSource => ({
      name,
      type: 'STRING',
      data: rows.map((row) => row[name] ?? null),
    })),
    ...NUMBER_COLUMNS.map((name): ColumnSource => ({
      name,
      type: 'INT64',
      data: rows.map((row) => integer(row[name])),
    })),
  ];
}

export async function parquetFile(rows: Iterable<TimelineRow>): Promise<Blob> {
  const writer = new PartWriter();
  const columnData = columnsOf([]).map((column) => ({ ...column, nullable: true }));
  const file = new ParquetWriter({ writer, schema: schemaFromColumnData({ columnData }) });
  let group: TimelineRow[] = [];
  let characters = 0;
  const writeGroup = async (): Promise<void> => {
    await file.write({ columnData: columnsOf(group), rowGroupSize: GROUP_ROWS });
    group = [];
    characters = 0;
  };
  for (const row of rows) {
    characters += row.raw.length;
    if (group.push(row) === GROUP_ROWS || characters >= GROUP_RAW_CHARACTERS) await writeGroup();
  }
  await writeGroup();
  await file.finish();
  writer.flush();
  return new Blob(writer.parts, { type: 'application/vnd.apache.parquet' });
}
