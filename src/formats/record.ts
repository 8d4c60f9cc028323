export type FieldValue = string | number | boolean | null | FieldValue[] | { [name: string]: FieldValue };
export type Fields = Record<string, FieldValue>;

export const FORMAT_NAMES = [
  'auditd',
  'syslog',
  'journald',
  'access',
  'w3c',
  'evtx',
  'windows-xml',
  'windows-json',
  'windows-csv',
  'zeek',
  'suricata',
  'cloudtrail',
  'cef',
  'leef',
  'json',
  'logfmt',
  'csv',
  'text',
  'stix',
] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** What a user may decide about one source. Whatever is absent is found from the content. */
export interface SourceSettings {
  format?: FormatName;
  encoding?: string;
  /** The year of the first record, for stamps that have none. */
  year?: number;
  /** An IANA zone, for stamps that have none. */
  timeZone?: string;
  dateOrder?: 'day-first' | 'month-first';
  /** Which fields of a generic format hold these things. */
  roles?: FieldRoles;
  /** Added to every time in the source. */
  clockOffsetSeconds?: number;
  /** The only collector to run on the source. */
  collector?: string;
}

export type FieldRole = 'time' | 'host' | 'user' | 'sourceAddress' | 'destinationAddress' | 'message';
export type FieldRoles = Partial<Record<FieldRole, string>>;

/** Something that the file did not say and the reader had to settle. The user can change it. */
export interface Assumption {
  setting: keyof SourceSettings;
  value: string;
  message: string;
  /** The file allows another reading that is just as likely, so the user should be asked. */
  isAmbiguous?: boolean;
}

/**
 * One line, row or binary entry. Every format makes this one class, so that the code which handles
 * millions of them sees one shape. `text` and the strings in `parts` may be slices that keep a
 * whole decoded chunk alive: copy what outlives the batch with `detach`.
 */
export class LogRecord<Parts = unknown> {
  /** Position in the case, given by the store when the record is replayed. */
  id = -1;
  /** Epoch milliseconds in UTC, or NaN when the record has no time of its own. */
  time = NaN;
  host: string | undefined = undefined;
  /** False for a record that the format could not understand. */
  isParsed = true;
  /** The format's own typed reading, for built-in collectors. */
  parts: Parts | undefined = undefined;
  private knownFields: Fields | undefined = undefined;

  constructor(
    readonly origin: RecordOrigin,
    /** Counted from 1. In a binary source, the entry's ordinal. */
    readonly line: number,
    /** Where the record lies in the source's UTF-8 text or binary content, in bytes. */
    readonly offset: number,
    readonly length: number,
    readonly text: string,
  ) {}

  /** Every original field. */
  get fields(): Fields {
    return (this.knownFields ??= this.origin.format.fieldsOf?.(this.text) ?? {});
  }

  set fields(fields: Fields) {
    this.knownFields = fields;
  }
}

/** The source that a record came from. */
export interface RecordOrigin {
  readonly sourceId: number;
  readonly name: string;
  readonly format: Format;
  /** The roles in force for a generic format: the user's, else the guess. */
  roles: FieldRoles;
}

/** The start of a source, for detection. */
export interface Sample {
  name: string;
  bytes: Uint8Array;
  /** Empty for binary content. */
  text: string;
  /** The whole, non-blank lines of `text`. */
  lines: string[];
}

export interface ReadContext {
  readonly origin: RecordOrigin;
  /** UTF-8 text, or the bytes of a binary format. */
  readonly content: Blob;
  readonly settings: SourceSettings;
  /** The file's date in epoch milliseconds, from which a missing year is found. */
  readonly lastModified: number;
  assume(assumption: Assumption): void;
  warn(message: string): void;
}

export interface Format {
  readonly name: FormatName;
  /** Small, whole files in this format. A test checks that each is detected and fully understood. */
  readonly samples?: readonly string[];
  /** Confidence from 0 to 1 that the sample is in this format. */
  detect(sample: Sample): number;
  /** Every record but blank lines and headers, in the file's order, a few thousand at a time. */
  read(context: ReadContext): AsyncIterable<LogRecord[]>;
  /**
   * The fields of a record, from its text alone. The store keeps only the position of such
   * records. A format that needs more than the text leaves this out and sets `record.fields`,
   * which the store then keeps as JSON.
   */
  fieldsOf?(text: string): Fields;
  /** The same for a binary format: the fields of a parsed record, from its place in the content. */
  fieldReader?(
    readBytes: (offset: number, length: number) => Uint8Array,
  ): (offset: number, length: number) => Fields;
  /** How a binary format shows a record, since its bytes are not text. */
  render?(fields: Fields): string;
}

/** A copy of `text` that does not keep the string it was sliced from alive. */
export function detach(text: string): string {
  // V8 copies slices shorter than 13 characters; flattening a concatenation copies the rest.
  return text.length < 13 ? text : (' ' + text).slice(1);
}
