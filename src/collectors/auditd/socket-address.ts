import ipaddr from 'ipaddr.js';
import { hexBytes } from './audit-fields.ts';

export type SocketAddress = { address: string; port: number } | { path: string };

const AF_UNIX = 1;
const AF_INET = 2;
const AF_INET6 = 10;

/** Reads the `saddr` of a SOCKADDR record: a `struct sockaddr` in hex. */
export function socketAddress(hex: string): SocketAddress | undefined {
  if (!/^[\dA-F]{8,}$/i.test(hex)) return undefined;
  const bytes = hexBytes(hex);
  // The family is in the host's byte order, and one of its two bytes is zero.
  const family = bytes[0]! + bytes[1]!;
  const port = bytes[2]! * 256 + bytes[3]!;
  if (family === AF_INET && bytes.length >= 8) return { address: bytes.subarray(4, 8).join('.'), port };
  if (family === AF_INET6 && bytes.length >= 24) {
    const address = new ipaddr.IPv6([...bytes.subarray(8, 24)]);
    return {
      address: address.isIPv4MappedAddress() ? address.toIPv4Address().toString() : address.toRFC5952String(),
      port,
    };
  }
  if (family !== AF_UNIX) return undefined;
  // A name that begins with NUL is abstract, and is written with an @.
  const isAbstract = bytes[2] === 0;
  const [name] = new TextDecoder().decode(bytes.subarray(isAbstract ? 3 : 2)).split('\0');
  return name ? { path: isAbstract ? `@${name}` : name } : undefined;
}
