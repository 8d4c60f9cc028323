import { LOCK_PAGE, PAGE_BYTES } from './chunks.ts';
import { LEAF_PAGE_TYPE, type Leaves } from './leaves.ts';
import { RowEncoder } from './row-codec.ts';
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

export function assemble(tables: TableLeaves[], tailStart: number, isReadOnly: boolean): Frame {
  const tail: Uint8Array<ArrayBuffer>[] = [];
  const add = (page: Uint8Array<ArrayBuffer>): number => {
    if (tailStart + tail.length === LOCK_PAGE) tail.push(new Uint8Array(PAGE_BYTES));
    return tailStart + tail.push(page) - 1;
  };
  const cells = tables.map(({ name, columns, leaves }, i) => {
    let level = leaves;
    while (level.pages.length > 1) level = parentsOf(level, add);
    return schemaCell(i + 1, name, columns, level.pages[0] ?? add(treePage(LEAF_PAGE_TYPE, [])));
  });
  const header = treePage(LEAF_PAGE_TYPE, cells, FILE_HEADER_BYTES);
  writeFileHeader(header, tailStart + tail.length - 1, isReadOnly);
  return { header, tailStart, tail };
}

/** Children are spread evenly, because an interior page with one child is malformed. */
function parentsOf({ pages, lastIds }: Leaves, add: (page: Uint8Array<ArrayBuffer>) => number): Leaves {
  const parentCount = Math.ceil(pages.length / MAX_CHILDREN);
  const parents: Leaves = { pages: [], lastIds: [] };
  for (let parent = 0; parent < parentCount; parent++) {
    const first = Math.floor((parent * pages.length) / parentCount);
    const last = Math.floor(((parent + 1) * pages.length) / parentCount) - 1;
    const cells = pages.slice(first, last).map((child, i) => interiorCell(child, lastIds[first + i]!));
    const page = treePage(INTERIOR_PAGE_TYPE, cells);
    new DataView(page.buffer).setUint32(8, pages[last]!);
    parents.pages.push(add(page));
    parents.lastIds.push(lastIds[last]!);
  }
  return parents;
}

function interiorCell(child: number, lastId: number): number[] {
  const id = new Uint8Array(varintLength(lastId));
  writeVarint(id, 0, lastId);
  return [child >>> 24, child >>> 16, child >>> 8, child, ...id];
}

function schemaCell(id: number, name: string, columns: readonly string[], rootPage: number): number[] {
  const sql = `CREATE TABLE ${name}(id INTEGER PRIMARY KEY, ${columns.map((c) => `"${c}"`).join(', ')})`;
  const row = new RowEncoder().begin();
  // The schema table has no column for its rowid, so its first column takes that place.
  ['table', name, name, rootPage, sql].forEach((value, i) => row.value(i - 1, value));
  const { payload } = row.finish();
  const prefix = new Uint8Array(varintLength(payload.length) + varintLength(id));
  writeVarint(prefix, writeVarint(prefix, 0, payload.length), id);
  return [...prefix, ...payload];
}

function treePage(type: number, cells: number[][], headerAt = 0): Uint8Array<ArrayBuffer> {
  const page = new Uint8Array(PAGE_BYTES);
  const view = new DataView(page.buffer);
  const pointersAt = headerAt + (type === INTERIOR_PAGE_TYPE ? INTERIOR_HEADER_BYTES : 8);
  let contentStart = PAGE_BYTES;
  cells.forEach((cell, i) => {
    page.set(cell, (contentStart -= cell.length));
    view.setUint16(pointersAt + 2 * i, contentStart);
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
