import type { FieldValue } from '../../formats/record.ts';
import { isDictionary } from '../../formats/stix.ts';

const METADATA_MARK = [0xab, 0xcd, 0xef, ...new TextEncoder().encode('MaxMind.com')];
const MAX_METADATA_BYTES = 128 * 1024;
const SEPARATOR_BYTES = 16;
/** Pointers can form loops, or fan out into far more values than the file has bytes. */
const MAX_VALUES = 20_000;
const MAX_DEPTH = 32;

const TYPES = {
  pointer: 1,
  text: 2,
  double: 3,
  bytes: 4,
  map: 7,
  int32: 8,
  list: 11,
  boolean: 14,
  float: 15,
};
const UNSIGNED_TYPES = [5, 6, 9, 10];
const POINTER_BASES = [0, 2048, 526_336, 0];
const SIZE_BASES = [29, 285, 65_821];

const utf8 = new TextDecoder();

/** Reads one value of a data section, which pointers are relative to. */
class ValueReader {
  private values = 0;

  constructor(
    private readonly section: DataView,
    private at: number,
  ) {}

  read(depth = 0): FieldValue {
    if (++this.values > MAX_VALUES || depth > MAX_DEPTH) throw new RangeError('a record is too large');
    const control = this.unsigned(1);
    if (control >> 5 === TYPES.pointer) return this.follow(control, depth);
    const type = control >> 5 || 7 + this.unsigned(1);
    const short = control & 31;
    const size = short < 29 ? short : (SIZE_BASES[short - 29] ?? 0) + this.unsigned(short - 28);
    if (UNSIGNED_TYPES.includes(type)) return this.unsigned(size);
    if (type === TYPES.int32) return this.unsigned(size) | 0;
    if (type === TYPES.boolean) return size !== 0;
    if (type === TYPES.list) return Array.from({ length: size }, () => this.read(depth + 1));
    if (type === TYPES.map) {
      const entry = (): [string, FieldValue] => {
        const key = this.read(depth + 1);
        return [typeof key === 'string' ? key : '', this.read(depth + 1)];
      };
      return Object.fromEntries(Array.from({ length: size }, entry));
    }
    const start = this.at;
    this.at += size;
    if (type === TYPES.double) return this.section.getFloat64(start);
    if (type === TYPES.float) return this.section.getFloat32(start);
    if (type === TYPES.text)
      return utf8.decode(new Uint8Array(this.section.buffer, this.section.byteOffset + start, size));
    if (type === TYPES.bytes) return null;
    throw new RangeError(`a value has the unknown type ${type}`);
  }

  private follow(control: number, depth: number): FieldValue {
    const extra = (control >> 3) & 3;
    const target = this.unsigned(extra + 1, extra === 3 ? 0 : control & 7) + (POINTER_BASES[extra] ?? 0);
    const after = this.at;
    this.at = target;
    const value = this.read(depth + 1);
    this.at = after;
    return value;
  }

  private unsigned(bytes: number, high = 0): number {
    let value = high;
    for (let index = 0; index < bytes; index++) value = value * 256 + this.section.getUint8(this.at++);
    return value;
  }
}

/** A MaxMind DB file, format 2. The readers on npm need Node's `Buffer`. Damage throws a `RangeError`. */
export class Mmdb {
  private readonly view: DataView;
  private readonly data: DataView;
  private readonly nodeCount: number;
  private readonly recordBits: number;
  private readonly hasIpv6: boolean;
  private readonly ipv4Root: number;

  constructor(buffer: ArrayBuffer) {
    const bytes = new Uint8Array(buffer);
    const earliest = Math.max(0, bytes.length - MAX_METADATA_BYTES);
    let mark = bytes.length - METADATA_MARK.length;
    while (mark >= earliest && !METADATA_MARK.every((byte, index) => bytes[mark + index] === byte)) mark--;
    if (mark < earliest) throw new RangeError('it has no metadata, so it is cut short or of another format');
    const metadata = new ValueReader(new DataView(buffer, mark + METADATA_MARK.length), 0).read();
    const {
      node_count: nodeCount,
      record_size: recordBits,
      ip_version: version,
    } = isDictionary(metadata) ? metadata : {};
    if (typeof nodeCount !== 'number' || (recordBits !== 24 && recordBits !== 28 && recordBits !== 32)) {
      throw new RangeError('its metadata does not describe a search tree');
    }
    this.nodeCount = nodeCount;
    this.recordBits = recordBits;
    this.hasIpv6 = version === 6;
    this.view = new DataView(buffer);
    this.data = new DataView(buffer, (nodeCount * recordBits) / 4 + SEPARATOR_BYTES);
    this.ipv4Root = this.hasIpv6 ? this.descend(0, new Array<number>(12).fill(0)) : 0;
  }

  /** Where the record of an address (4 or 16 bytes) lies. Many addresses share one. */
  find(address: number[]): number | undefined {
    if (address.length > 4 && !this.hasIpv6) return undefined;
    const node = this.descend(address.length === 4 ? this.ipv4Root : 0, address);
    return node > this.nodeCount ? node - this.nodeCount - SEPARATOR_BYTES : undefined;
  }

  recordAt(offset: number): FieldValue {
    return new ValueReader(this.data, offset).read();
  }

  private descend(root: number, address: number[]): number {
    let node = root;
    for (let bit = 0; bit < address.length * 8 && node < this.nodeCount; bit++) {
      node = this.child(node, ((address[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
    }
    return node;
  }

  private child(node: number, side: number): number {
    const start = (node * this.recordBits) / 4;
    if (this.recordBits === 32) return this.view.getUint32(start + side * 4);
    if (this.recordBits === 24) return this.view.getUint32(start + side * 3) >>> 8;
    // The middle byte holds the top four bits of each side.
    const middle = this.view.getUint8(start + 3);
    return ((side ? middle & 15 : middle >> 4) << 24) | (this.view.getUint32(start + side * 4) >>> 8);
  }
}
