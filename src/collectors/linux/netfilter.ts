import ipaddr from 'ipaddr.js';
import type { LogEvent } from '../../entities/log-event.ts';
import { protocolsOf } from '../network/sightings.ts';

const PACKET = /IN=(\S*) OUT=(\S*) .*?SRC=(\S+) DST=(\S+) .*?PROTO=(\S+)(?: SPT=(\d+) DPT=(\d+))?/;

/** The kernel writes IPv6 addresses in full. */
const shortened = (address: string): string =>
  address.includes(':') && ipaddr.IPv6.isValid(address)
    ? ipaddr.IPv6.parse(address).toRFC5952String()
    : address;

/** A packet that iptables, nftables or UFW logged. Only the rule's prefix tells what became of it. */
export function describePacket(event: LogEvent, message: string): boolean {
  const packet = message.includes(' DST=') ? PACKET.exec(message.slice(0, 1024)) : null;
  if (!packet) return false;
  const [, inbound, outbound, source, destination, protocol, sourcePort, destinationPort] = packet;
  const prefix = message
    .slice(0, packet.index)
    .replace(/^\s*\[\s*[\d.]+\]/, '')
    .trim();
  event.action = 'network-connection';
  if (/block|drop|reject|den[yi]/i.test(prefix)) event.outcome = 'failure';
  else if (/allow|accept/i.test(prefix)) event.outcome = 'success';
  event.code = prefix.replace(/^\[(.*)\]$|:$/, '$1') || undefined;
  event.network = {
    source: shortened(source!),
    destination: shortened(destination!),
    sourcePort: sourcePort === undefined ? undefined : Number(sourcePort),
    destinationPort: destinationPort === undefined ? undefined : Number(destinationPort),
    protocols: protocolsOf(protocol),
  };
  event.extra = {
    ...(inbound && { x_in_interface: inbound }),
    ...(outbound && { x_out_interface: outbound }),
  };
  return true;
}
