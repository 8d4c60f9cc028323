import type { LogEvent } from '../../entities/log-event.ts';
import { detach, type Fields, type LogRecord } from '../../formats/record.ts';
import { EventData, type Meanings } from './event-data.ts';
import { SECURITY_EVENTS, subject } from './security.ts';
import { SYSMON_EVENTS } from './sysmon.ts';
import { SYSTEM_EVENTS } from './system.ts';

export const SECURITY_PROVIDER = 'security-auditing';

const MEANINGS = new Map<string, Meanings>([
  [SECURITY_PROVIDER, SECURITY_EVENTS],
  ['sysmon', SYSMON_EVENTS],
  ...Object.entries(SYSTEM_EVENTS),
]);

/** A log mostly has one provider, so the last answer is kept. */
const latest = { provider: '', key: '' };

/** An event id means something only for its provider. */
export function providerKey({ Provider: provider }: Fields): string {
  if (typeof provider !== 'string') return '';
  if (provider !== latest.provider) {
    latest.provider = detach(provider);
    const name = latest.provider.toLowerCase();
    const isViewerName = name === 'microsoft windows security auditing.';
    latest.key = isViewerName ? SECURITY_PROVIDER : name.replace(/^(?:microsoft-windows|linux)-/, '');
  }
  return latest.key;
}

/** Bits 52 and 53 of the keywords say "audit failure" and "audit success". */
function auditOutcome(keywords: string | undefined): LogEvent['outcome'] {
  const bits = keywords?.startsWith('0x') ? parseInt(keywords.slice(2).at(-14) ?? '0', 16) : 0;
  return bits & 1 ? 'failure' : bits & 2 ? 'success' : undefined;
}

export function windowsEvent(record: LogRecord): LogEvent {
  const { fields } = record;
  const data = new EventData(fields);
  const key = providerKey(fields);
  const code = typeof fields.EventID === 'number' ? fields.EventID : undefined;
  const [action, read] = MEANINGS.get(key)?.[code ?? -1] ?? [undefined, subject];
  const event: LogEvent = {
    time: record.time,
    host: record.host,
    code,
    provider: data.text('Provider'),
    action,
    outcome: key === SECURITY_PROVIDER ? auditOutcome(data.text('Keywords')) : undefined,
  };
  return Object.assign(event, read?.(data));
}
