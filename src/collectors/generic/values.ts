import type { FieldValue } from '../../formats/record.ts';

type Value = FieldValue | undefined;

/** A value as text; the first of a list. */
export function textOf(value: Value): string | undefined {
  if (Array.isArray(value)) return textOf(value[0]);
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' && value !== '' && value !== '-' ? value : undefined;
}

export function countOf(value: Value): number | undefined {
  const text = textOf(value);
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

/** Some tools write a port with its protocol, as in `TCP 80` or `443/tcp`. */
export function portOf(value: Value): number | undefined {
  const port = Number(/^(?:(?:tcp|udp)[ /])?(\d{1,5})(?:\/(?:tcp|udp))?$/i.exec(textOf(value) ?? '')?.[1]);
  return port <= 65535 ? port : undefined;
}

/** Splits `192.0.2.1:80` and `[2001:db8::1]:80`. */
export function endpointOf(value: Value): { address: string | undefined; port: number | undefined } {
  const text = textOf(value);
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:]+)):(\d+)$/.exec(text ?? '') ?? [];
  return { address: bracketed ?? plain ?? text, port: portOf(port) };
}

export function outcomeOf(value: Value): 'success' | 'failure' | undefined {
  const text = textOf(value) ?? '';
  if (/^(?:success|successful|succeeded)$/i.test(text)) return 'success';
  return /^(?:fail|failed|failure)$/i.test(text) ? 'failure' : undefined;
}
