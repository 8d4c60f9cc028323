import ipaddr from 'ipaddr.js';

export interface Network {
  bytes: number[];
  prefixBits: number;
}

const IPV4 = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;

function addressBytes(text: string): number[] | undefined {
  // The library alone would also take a bare number or octal for an IPv4 address.
  const parts = IPV4.exec(text)?.slice(1).map(Number);
  if (parts) return parts.every((part) => part < 256) ? parts : undefined;
  return ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text).toByteArray() : undefined;
}

/** An address is a network of one. An IPv4 address in IPv6 form (`::ffff:10.0.0.1`) counts as IPv4. */
export function parseNetwork(text: string): Network | undefined {
  const [, address = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const bytes = addressBytes(address);
  if (!bytes) return undefined;
  const prefixBits = prefix === undefined ? bytes.length * 8 : Number(prefix);
  if (prefixBits > bytes.length * 8) return undefined;
  const isMapped =
    prefixBits >= 96 && bytes.slice(0, 12).every((byte, index) => byte === (index < 10 ? 0 : 255));
  return isMapped ? { bytes: bytes.slice(12), prefixBits: prefixBits - 96 } : { bytes, prefixBits };
}

export function contains(outer: Network, inner: Network): boolean {
  if (outer.bytes.length !== inner.bytes.length || outer.prefixBits > inner.prefixBits) return false;
  return outer.bytes.every((byte, index) => {
    const ignoredBits = 8 - Math.max(0, Math.min(8, outer.prefixBits - index * 8));
    return byte >> ignoredBits === (inner.bytes[index] ?? 0) >> ignoredBits;
  });
}
