import ipaddr from 'ipaddr.js';

function head(type, size) {
  const extra = size < 29 ? [] : size < 285 ? [size - 29] : [(size - 285) >> 8, (size - 285) & 255];
  const short = [size, 29, 30][extra.length];
  return type < 8 ? [(type << 5) | short, ...extra] : [short, type - 7, ...extra];
}

/** Appends a value. With `known`, a text that was written before becomes a pointer to it. */
function write(bytes, value, known?) {
  if (typeof value === 'string') {
    const earlier = known?.get(value);
    if (earlier !== undefined) return void bytes.push(0x20 | (earlier >> 8), earlier & 255);
    known?.set(value, bytes.length);
    bytes.push(...head(2, Buffer.byteLength(value)), ...Buffer.from(value));
  } else if (typeof value === 'boolean') bytes.push(...head(14, Number(value)));
  else if (typeof value === 'number') {
    const isWhole = Number.isInteger(value) && value >= 0;
    const buffer = Buffer.alloc(isWhole ? 4 : 8);
    buffer[isWhole ? 'writeUInt32BE' : 'writeDoubleBE'](value);
    bytes.push(...head(isWhole ? 6 : 3, buffer.length), ...buffer);
  } else {
    const isList = Array.isArray(value);
    bytes.push(...head(isList ? 11 : 7, Object.keys(value).length));
    for (const item of isList ? value : Object.entries(value).flat()) write(bytes, item, known);
  }
}

/** A small MaxMind DB of networks that do not overlap. */
export function writeMmdb(records, recordBits = 24) {
  const nodes = [[]];
  const data = [];
  const known = new Map();
  for (const [cidr, record] of Object.entries(records)) {
    const [address, length] = ipaddr.parseCIDR(cidr);
    const bits = address
      .toByteArray()
      .map((byte) => byte.toString(2).padStart(8, '0'))
      .join('');
    const path = [...(address.kind() === 'ipv4' ? '0'.repeat(96) : ''), ...bits.slice(0, length)];
    let node = nodes[0];
    for (const bit of path.slice(0, -1)) node = nodes[(node[bit] ??= nodes.push([]) - 1)];
    node[path.at(-1)] = { offset: data.length };
    write(data, record, known);
  }
  const tree = nodes.flatMap((node) => {
    const [left, right] = [node[0], node[1]].map((side) => {
      const value = typeof side === 'object' ? nodes.length + 16 + side.offset : (side ?? nodes.length);
      return [value >> 16, (value >> 8) & 255, value & 255];
    });
    return { 24: [...left, ...right], 28: [...left, 0, ...right], 32: [0, ...left, 0, ...right] }[recordBits];
  });
  const metadata = [0xab, 0xcd, 0xef, ...Buffer.from('MaxMind.com')];
  write(metadata, { node_count: nodes.length, record_size: recordBits, ip_version: 6, build_epoch: 1 });
  return new Uint8Array([...tree, ...new Array(16).fill(0), ...data, ...metadata]);
}
