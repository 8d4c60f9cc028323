import { LOCK_PAGE, PAGE_BYTES } from './chunks.ts';
import { LEAF_PAGE_TYPE, LeafWriter, type Leaves } from './leaves.ts';
import { RowEncoder, viewOf } from './row-codec.ts';
import { varintLength, writeVarint } from './varint.ts';

const INTERIOR_PAGE_TYPE = 5;
const INTERIOR_HEADER_BYTES = 12;
const FILE_HEADER_BYTES = 100;
/** A child costs a cell pointer, a page number and a rowid of at most 8 bytes. */
const MAX_CHILDREN = Math.floor((PAGE_BYTES - INTERIOR_HEADER_BYTES) / 14);

export interface TableLeaves {
  name: string;
  columns: readonly string[];
  leaves: Leaves;
}

/** What turns leaves into a database file: its first page, and the pages after the last chunk. */
export interface Frame {
  header: Uint8Array<ArrayBuffer>;
  tailStart: number;
  tail: Uint8Array<ArrayBuffer>[];
}

export interface View {
  name: string;
  select: string;
}

export function assemble(
  tables: TableLeaves[],
  tailStart: number,
  { isReadOnly = false, views = [] }: { isReadOnly?: boolean; views?: readonly View[] } = {},
): Frame {
  const tail: Uint8Array<ArrayBuffer>[] = [];
  const add = (page: Uint8Array): number => {
    if (tailStart + tail.length === LOCK_PAGE) tail.push(new Uint8Array(PAGE_BYTES));
    return tailStart + tail.push(page.slice()) - 1;
  };
  const schemaRows = tables.map(({ name, columns, leaves }) => {
    let level = leaves;
    while (level.pages.length > 1) level = parentsOf(level, add);
    const sql = `CREATE TABLE ${name}(id INTEGER PRIMARY KEY, ${columns.map((c) => `"${c}"`).join(', ')})`;
    return ['table', name, name, level.pages[0] ?? add(treePage(LEAF_PAGE_TYPE, [])), sql];
  });
  for (const { name, select } of views)
    schemaRows.push(['view', name, name, 0, `CREATE VIEW ${name} AS ${select}`]);

  const schema = new LeafWriter({ add });
  const row = new RowEncoder();
  schemaRows.forEach((values, i) => {
    row.begin();
    // The schema table has no column for its rowid, so its first column takes that place.
    values.forEach((value, column) => row.value(column - 1, value));
    row.finish();
    schema.add(i + 1, row.view, row.start, row.end);
  });
  const header = interiorPage(schema.finish(), FILE_HEADER_BYTES);
  writeFileHeader(header, tailStart + tail.length - 1, isReadOnly);
  return { header, tailStart, tail };
}

/** Children are spread evenly, because only page 1 may have a single child. */
function parentsOf({ pages, lastIds }: Leaves, add: (page: Uint8Array) => number): Leaves {
  const parentCount = Math.ceil(pages.length / MAX_CHILDREN);
  const parents: Leaves = { pages: [], lastIds: [] };
  for (let parent = 0; parent < parentCount; parent++) {
    const start = Math.floor((parent * pages.length) / parentCount);
    const end = Math.floor(((parent + 1) * pages.length) / parentCount);
    parents.pages.push(
      add(interiorPage({ pages: pages.slice(start, end), lastIds: lastIds.slice(start, end) })),
    );
    parents.lastIds.push(lastIds[end - 1]!);
  }
  return parents;
}

function interiorPage({ pages, lastIds }: Leaves, headerAt = 0): Uint8Array<ArrayBuffer> {
  const cells = pages.slice(0, -1).map((child, i) => {
    const cell = new Uint8Array(4 + varintLength(lastIds[i]!));
    viewOf(cell).setUint32(0, child);
    writeVarint(viewOf(cell), 4, lastIds[i]!);
    return cell;
  });
  const page = treePage(INTERIOR_PAGE_TYPE, cells, headerAt);
  new DataView(page.buffer).setUint32(headerAt + 8, pages.at(-1)!);
  return page;
}

/** An interior page, or an empty leaf. */
function treePage(type: number, cells: Uint8Array[], headerAt = 0): Uint8Array<ArrayBuffer> {
  const page = new Uint8Array(PAGE_BYTES);
  const view = new DataView(page.buffer);
  let contentStart = PAGE_BYTES;
  cells.forEach((cell, i) => {
    page.set(cell, (contentStart -= cell.length));
    view.setUint16(headerAt + INTERIOR_HEADER_BYTES + 2 * i, contentStart);
  });
  page[headerAt] = type;
  view.setUint16(headerAt + 3, cells.length);
  view.setUint16(headerAt + 5, contentStart);
  return page;
}

function writeFileHeader(page: Uint8Array, pageCount: number, isReadOnly: boolean): void {
  const view = new DataView(page.buffer);
  page.set(new TextEncoder().encode('SQLite format 3'));
  view.setUint16(16, PAGE_BYTES);
  // SQLite will read, but never write, a file whose write version is above 2.
  const writeVersion = isReadOnly ? 3 : 1;
  const readVersion = 1;
  const payloadFractions = [64, 32, 32];
  page.set([writeVersion, readVersion, 0, ...payloadFractions], 18);
  const fields = {
    changeCounter: [24, 1],
    pageCount: [28, pageCount],
    schemaCookie: [40, 1],
    schemaFormat: [44, 4],
    utf8Encoding: [56, 1],
    validForChange: [92, 1],
  } as const;
  for (const [offset, value] of Object.values(fields)) view.setUint32(offset, value);
}
