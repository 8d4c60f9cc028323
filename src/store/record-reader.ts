import { recordText } from '../formats/lines.ts';
import type { Fields, FieldValue, Format } from '../formats/record.ts';
import type { RandomAccessBlob } from './blob-cache.ts';
import type { Connection, SqlValue } from './connection.ts';
import { toSqlValue } from './entity-row.ts';
import { fieldAttribute, RAW_ATTRIBUTE, visitFields } from './field-names.ts';
import { decodeRecordIds } from './record-ids.ts';
import { RECORD_FLAGS } from './schema.ts';
import type { StoredRecord } from './source.ts';

export interface ReadableSource {
  format: Format;
  content: RandomAccessBlob;
}

type RecordRow = [
  source: number,
  line: number,
  offset: number,
  length: number,
  time: number | null,
  fields: string | null,
];

/** Records are stored as positions. This reads them again from the evidence. */
export class RecordReader {
  /** The columns of one result row ask about the same records in turn. */
  private lastFields = new Map<number, Fields>();
  private binary: { sourceId: number; fieldsAt(offset: number, length: number): Fields } | undefined;

  constructor(
    private readonly sql: Connection,
    private readonly sources: ReadonlyMap<number, ReadableSource>,
  ) {}

  record(id: number): StoredRecord {
    const row = this.row(id);
    const flags = Number(this.sql.value('SELECT flags FROM logs.record_flag WHERE id = ?', [id]));
    return {
      id,
      sourceId: row[0],
      line: row[1],
      time: row[4],
      text: this.text(row),
      isUnparsed: (flags & RECORD_FLAGS.unparsed) !== 0,
      isOutlier: (flags & RECORD_FLAGS.outlier) !== 0,
    };
  }

  fields(id: number): Fields {
    return this.fieldsIn(this.row(id));
  }

  /** The SQL function `field`: an original field of some records, as a list when it has several values. */
  field(records: SqlValue, attribute: SqlValue): SqlValue {
    const ids = decodeRecordIds(records);
    if (attribute === RAW_ATTRIBUTE)
      return ids.length > 0 ? ids.map((id) => this.text(this.row(id))).join('\n') : null;
    const found: FieldValue[] = [];
    const collect = (name: string, value: FieldValue): void => {
      if (value !== null && fieldAttribute(name) === attribute) found.push(value);
    };
    const fieldsById = new Map<number, Fields>();
    for (const id of ids) {
      const fields = this.lastFields.get(id) ?? this.fields(id);
      fieldsById.set(id, fields);
      visitFields(fields, collect);
    }
    this.lastFields = fieldsById;
    const distinct = found.length > 1 ? [...new Set(found.flat())] : found;
    return toSqlValue(distinct.length > 1 ? distinct : (distinct[0] ?? null));
  }

  private row(id: number): RecordRow {
    const [row] = this.sql.all(
      'SELECT source, line, "offset", length, time, fields FROM logs.record WHERE id = ?',
      [id],
    );
    if (!row) throw new Error(`The case has no record ${id}; its sources have been read again since.`);
    return row as RecordRow;
  }

  private fieldsIn(row: RecordRow): Fields {
    const [sourceId, , offset, length, , json] = row;
    if (json !== null) return JSON.parse(json) as Fields;
    const { format, content } = this.sources.get(sourceId)!;
    if (!format.fieldReader) return format.fieldsOf?.(this.text(row)) ?? {};
    if (this.binary?.sourceId !== sourceId) {
      this.binary = { sourceId, fieldsAt: format.fieldReader((start, count) => content.read(start, count)) };
    }
    return this.binary.fieldsAt(offset, length);
  }

  private text(row: RecordRow): string {
    const { format, content } = this.sources.get(row[0])!;
    return format.render ? format.render(this.fieldsIn(row)) : recordText(content.read(row[2], row[3]));
  }
}
