import ipaddr from 'ipaddr.js';
import { CODE } from '../schema.ts';

const OCTET = '(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)';
const IPV4 = new RegExp(`^${OCTET}(?:\\.${OCTET}){3}(?:/\\d\\d?)?$`);
const MAC = /^[\da-f]{2}(?:[:-][\da-f]{2}){5}$/i;

/** The type code of one end of a connection. */
export function addressCode(text: string): number {
  if (IPV4.test(text)) return CODE['ipv4-addr'];
  if (MAC.test(text)) return CODE['mac-addr'];
  return text.includes(':') && ipaddr.IPv6.isValid(text) ? CODE['ipv6-addr'] : CODE['domain-name'];
}
