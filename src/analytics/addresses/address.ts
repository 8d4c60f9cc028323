import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** An address is a network whose prefix is all of it. */
export interface Network {
  address: Address;
  prefixLength: number;
}

const DOTTED = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;

function parseAddress(text: string): Address | undefined {
  // ipaddr.js alone would take 4624 for an address, and a padded 010 for octal.
  const octets = DOTTED.exec(text)?.slice(1).map(Number);
  if (octets) return octets.every((octet) => octet < 256) ? new ipaddr.IPv4(octets) : undefined;
  return text.includes(':') && ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text) : undefined;
}

/** Reads an address or CIDR. An IPv4 address written as IPv6 (`::ffff:192.0.2.1`) becomes IPv4. */
export function parseNetwork(text: string): Network | undefined {
  const slash = text.indexOf('/');
  const address = parseAddress(slash < 0 ? text : text.slice(0, slash));
  if (!address || (slash >= 0 && !/^\d{1,3}$/.test(text.slice(slash + 1)))) return undefined;
  const bits = address instanceof ipaddr.IPv4 ? 32 : 128;
  const prefixLength = slash < 0 ? bits : Number(text.slice(slash + 1));
  if (prefixLength > bits) return undefined;
  if (address instanceof ipaddr.IPv6 && address.isIPv4MappedAddress() && prefixLength >= 96) {
    return { address: address.toIPv4Address(), prefixLength: prefixLength - 96 };
  }
  return { address, prefixLength };
}

const PRIVATE_RANGES = new Set(['private', 'uniqueLocal', 'carrierGradeNat']);
/** Special in purpose, yet routed on the internet. */
const PUBLIC_RANGES = new Set(['unicast', 'as112', 'as112v6', 'amt', '6to4', 'teredo', 'rfc6052']);
const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');

export function scopeOf(address: Address): 'private' | 'public' | 'reserved' {
  const range = address.range();
  if (PRIVATE_RANGES.has(range)) return 'private';
  if (range === 'unicast' && address instanceof ipaddr.IPv6 && !address.match(GLOBAL_UNICAST))
    return 'reserved';
  return PUBLIC_RANGES.has(range) ? 'public' : 'reserved';
}
