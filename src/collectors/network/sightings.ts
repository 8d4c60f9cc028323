/** Reads the loosely typed fields of network and Windows logs as parts of entities. */
import ipaddr from 'ipaddr.js';
import type { Attributes } from '../../entities/log-event.ts';
import type { FieldValue, Fields } from '../../formats/record.ts';

const PROTOCOL_NUMBERS = new Map(
  Object.entries({
    1: 'icmp',
    2: 'igmp',
    6: 'tcp',
    17: 'udp',
    47: 'gre',
    50: 'esp',
    58: 'ipv6-icmp',
    132: 'sctp',
  }),
);

const HASH_NAMES = new Map(
  Object.entries({ md5: 'MD5', sha1: 'SHA-1', sha256: 'SHA-256', imphash: 'IMPHASH' }),
);

/** `-` is the usual mark for a value that is missing. */
export function textOf(value: FieldValue | undefined): string | undefined {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && value !== '' && value !== '-' ? value : undefined;
}

export function numberOf(value: FieldValue | undefined): number | undefined {
  const number = typeof value === 'number' ? value : Number(textOf(value));
  return Number.isFinite(number) ? number : undefined;
}

export function objectOf(value: FieldValue | undefined): Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

export const listOf = (value: FieldValue | undefined): FieldValue[] => (Array.isArray(value) ? value : []);

export const isAddress = (text: string): boolean =>
  text.includes(':') ? ipaddr.IPv6.isValid(text) : ipaddr.IPv4.isValidFourPartDecimal(text);

/** The name in an HTTP `Host` header, unless it is an address. */
export function domainOf(value: FieldValue | undefined): string | undefined {
  const name = textOf(value)?.replace(/^([^:]*):\d+$/, '$1');
  return !name || name.startsWith('[') || isAddress(name) ? undefined : name;
}

/** Names or IANA numbers, outermost first. */
export function protocolsOf(...names: (string | undefined)[]): string[] | undefined {
  const known = names
    .filter((name) => name !== undefined)
    .map((name) => PROTOCOL_NUMBERS.get(name) ?? name.toLowerCase());
  return known.length > 0 ? [...new Set(known)] : undefined;
}

export function hashesOf(
  pairs: (readonly [name: string, value?: FieldValue])[],
): Record<string, string> | undefined {
  const hashes = pairs.flatMap(([name, value]) => {
    const algorithm = HASH_NAMES.get(name.toLowerCase());
    // Sysmon writes zeros for a hash that it could not take.
    const isHash = typeof value === 'string' && /^[\da-f]+$/i.test(value) && /[^0]/.test(value);
    return algorithm && isHash ? [[algorithm, value.toLowerCase()] as const] : [];
  });
  return hashes.length > 0 ? Object.fromEntries(hashes) : undefined;
}

/** Only the attributes that have a value. */
export function present(attributes: Record<string, FieldValue | undefined>): Attributes {
  const known: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) known[name] = value;
  return known;
}

/** `name` of `DOMAIN\name`. */
export const bareName = (account: string): string => account.slice(account.lastIndexOf('\\') + 1);

export function httpOutcome(status: number | undefined): 'success' | 'failure' | undefined {
  return status ? (status < 400 ? 'success' : 'failure') : undefined;
}

/** The address in `Name <address>`. */
export function mailAddressOf(value: FieldValue | undefined): string | undefined {
  const text = textOf(value);
  return (text && (/<([^<>]*)>/.exec(text)?.[1] ?? text)) || undefined;
}
