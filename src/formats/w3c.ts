import type { AccessParts } from './access.ts';
import { readLines } from './lines.ts';
import type { Fields, Format, LogRecord, ReadContext } from './record.ts';
import { plainAddress, setField, typedValue } from './scan.ts';
import { splitCells } from './table/rows.ts';
import { parseTime, SourceClock } from './time/clock.ts';
import { warnOfMissingTimes } from './time/missing.ts';

/** A row of a web server's log has the parts of an access line, and a firewall's row has none. */
export interface W3cParts extends AccessParts {
  server: string | undefined;
  clientPort: number | undefined;
  requestBytes: number | undefined;
}

const REMEMBERED_LAYOUTS = 16;
const NUMBER_FIELD = /port$|status$|bytes$|^time-taken$|^size$/;

/** One `#Fields` line. */
class Layout {
  readonly names: string[];
  private readonly indexes: Map<string, number>;
  private readonly isNumber: boolean[];
  private readonly hasCommas: boolean;

  constructor(directive: string) {
    this.hasCommas = directive.includes(',');
    this.names = directive.trim().split(this.hasCommas ? ',' : /\s+/);
    this.indexes = new Map(this.names.map((name, index) => [name.toLowerCase(), index]));
    this.isNumber = this.names.map((name) => NUMBER_FIELD.test(name.toLowerCase()));
  }

  split(text: string): string[] {
    if (this.hasCommas) return splitCells(text, ',') ?? [];
    // A client can put a tab in a value of a row that is separated by spaces.
    const byTabs = text.includes('\t') ? text.split('\t') : undefined;
    if (byTabs?.length === this.names.length) return byTabs;
    const cells = text.trim().split(' ');
    if (cells.length === this.names.length) return cells;
    if (byTabs) return byTabs;
    // IIS never quotes, but proxies put values with spaces in quotes.
    return Array.from(
      text.matchAll(/"((?:[^"]|""){0,65536})"(?= |$)|\S+/g),
      ([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare,
    );
  }

  /** The first of those columns that has a value. */
  value(cells: string[], ...names: string[]): string | undefined {
    for (const name of names) {
      const cell = cells[this.indexes.get(name) ?? -1];
      if (cell && cell !== '-') return cell;
    }
    return undefined;
  }

  number(cells: string[], name: string): number | undefined {
    const number = Number(this.value(cells, name));
    return Number.isNaN(number) ? undefined : number;
  }

  /** Whether a row that the current layout does not fit is one of this layout, and not cut off. */
  fits(cells: string[]): boolean {
    const hasNumbers = cells.every((cell, index) => !this.isNumber[index] || /^[\d.-]+$/.test(cell));
    return (
      cells.length === this.names.length && hasNumbers && /^\d{3}$/.test(this.value(cells, 'sc-status') ?? '')
    );
  }

  fields(cells: string[]): Fields {
    const fields: Fields = {};
    const agentIndex = this.indexes.get('cs(user-agent)');
    for (const [index, cell] of cells.entries()) {
      if (cell === '-' || cell === '') continue;
      const value = this.isNumber[index] ? typedValue(cell) : index === agentIndex ? withSpaces(cell) : cell;
      setField(fields, this.names[index]!, value);
    }
    return fields;
  }
}

/** IIS writes `+` for a space in the browser string. */
const withSpaces = (agent: string): string => (agent.includes(' ') ? agent : agent.replaceAll('+', ' '));

function partsOf(layout: Layout, cells: string[]): W3cParts | undefined {
  const path = layout.value(cells, 'cs-uri-stem', 'cs-uri-path');
  const query = layout.value(cells, 'cs-uri-query')?.replace(/^\?/, '');
  const url = path === undefined ? layout.value(cells, 'cs-uri') : query ? `${path}?${query}` : path;
  const client = layout.value(cells, 'c-ip');
  if (client === undefined) return undefined;
  const agent = layout.value(cells, 'cs(user-agent)');
  return {
    client: plainAddress(client),
    user: layout.value(cells, 'cs-username'),
    method: layout.value(cells, 'cs-method'),
    url,
    status: layout.number(cells, 'sc-status'),
    bytes: layout.number(cells, 'sc-bytes'),
    referrer: layout.value(cells, 'cs(referer)'),
    userAgent: agent && withSpaces(agent),
    virtualHost: layout.value(cells, 'cs-host', 'x-host-header', 'cs(host)'),
    port: layout.number(cells, 's-port'),
    server: layout.value(cells, 's-ip'),
    clientPort: layout.number(cells, 'c-port'),
    requestBytes: layout.number(cells, 'cs-bytes'),
  };
}

class W3cReader {
  /** Latest first. */
  private layouts: Layout[] = [];
  private date = '';
  /** W3C times are UTC, but Windows Firewall can be set to write local ones. */
  private localClock: SourceClock | undefined;
  private hasWarned = false;

  constructor(private readonly context: ReadContext) {}

  read(record: LogRecord<W3cParts>): 'skip' | void {
    const { text } = record;
    if (text.startsWith('#')) return this.readDirective(text);
    const [current] = this.layouts;
    const cells = current?.split(text) ?? [];
    // Exchange repeats the names as a plain row.
    if (current && cells[0] === current.names[0] && cells[1] === current.names[1]) return 'skip';
    const layout =
      cells.length === current?.names.length ? current : this.earlierLayoutFor(cells, record.line);
    if (current) record.time = this.timeOf(layout ?? current, cells);
    record.isParsed = layout !== undefined;
    record.fields = layout?.fields(cells) ?? { message: text };
    record.host = layout?.value(cells, 's-computername', 'server-hostname');
    record.parts = layout && partsOf(layout, cells);
    return undefined;
  }

  private readDirective(text: string): 'skip' {
    const [, name = '', value = ''] = /^#([\w ]+): *(.*)/.exec(text) ?? [];
    const directive = name.toLowerCase();
    if (directive === 'fields')
      this.layouts = [new Layout(value), ...this.layouts.slice(0, REMEMBERED_LAYOUTS)];
    if (directive === 'date') this.date = value.split(' ')[0] ?? '';
    if (directive === 'time format')
      this.localClock = /local/i.test(value) ? new SourceClock(this.context) : undefined;
    return 'skip';
  }

  private earlierLayoutFor(cells: string[], line: number): Layout | undefined {
    const layout = this.layouts.find((earlier) => earlier.fits(cells));
    if (layout && !this.hasWarned) {
      this.context.warn(
        `Line ${line} does not match its #Fields line. Such rows were read by an earlier one that they match.`,
      );
      this.hasWarned = true;
    }
    return layout;
  }

  private timeOf(layout: Layout, cells: string[]): number {
    const stamp =
      layout.value(cells, 'date-time', 'datetime', 'timestamp') ??
      `${layout.value(cells, 'date') ?? this.date} ${layout.value(cells, 'time')}`;
    return this.localClock ? this.localClock.parse(stamp) : parseTime(stamp);
  }
}

export const w3cFormat: Format = {
  name: 'w3c',
  samples: [
    `#Version: 1.0
#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port c-ip cs(User-Agent) sc-status
2025-03-03 08:15:02 192.0.2.1 GET /index.aspx id=7 443 192.0.2.10 Mozilla/5.0+(Windows) 200`,
  ],
  detect: ({ lines }) => (lines.slice(0, 50).some((line) => /^#Fields: *\S/i.test(line)) ? 0.98 : 0),
  read(context) {
    const reader = new W3cReader(context);
    return warnOfMissingTimes(
      context,
      readLines<W3cParts>(context, (record) => reader.read(record)),
    );
  },
};
