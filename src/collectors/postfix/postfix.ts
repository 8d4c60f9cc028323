import type { Correlator } from '../../correlation/correlator.ts';
import type { OpenSession } from '../../correlation/open-session.ts';
import { detach, type LogRecord } from '../../formats/record.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import type { BuiltInCollector, Collector, CollectorContext } from '../collector.ts';
import { present } from '../network/sightings.ts';
import { POSTFIX_RECIPE } from '../starting-points.ts';
import { isMilter, isPostfix, peerOf, queueIdOf, recipientOf, statusOf } from './postfix-line.ts';

interface Mail {
  queueId: string;
  /** The latest status of each recipient. */
  recipients: Map<string, string | undefined>;
  sender?: string;
  subject?: string;
  messageId?: string;
  size?: number;
  client?: string;
  login?: string;
  queuedAs?: string[];
  isAbandoned?: boolean;
}

/** A server queues a mail before it answers "queued as", so the second id is a recent one. */
const RECENT_MAILS = 10_000;
const HANDOVER_MS = 3_600_000;

const found = (pattern: RegExp, message: string): string | undefined => {
  const text = pattern.exec(message)?.[1];
  return text && detach(text);
};

function learn(mail: Mail, detail: string): void {
  if (detail.startsWith('client=')) {
    const address = peerOf(detail)?.address;
    mail.client = address && detach(address);
    mail.login = found(/, sasl_username=([^\s,]+)/, detail);
  } else if (detail.startsWith('message-id=')) {
    mail.messageId = found(/^message-id=<?([^>]*)/, detail);
  } else if (/^(?:uid=\d+ )?from=</.test(detail)) {
    mail.sender = found(/from=<(.*?)>(?:,|$)/s, detail) ?? mail.sender;
    mail.size ??= Number(/, size=(\d+)/.exec(detail)?.[1]) || undefined;
    mail.isAbandoned ||= detail.includes(', status=expired');
  } else {
    mail.subject ??= found(/^\w+: header Subject: (.*) from \S+; /s, detail);
    mail.isAbandoned ||= /^(?:milter-)?(?:reject|discard): (?!RCPT)/.test(detail);
  }
}

function outcomeOf({ recipients, isAbandoned }: Mail): 'success' | 'failure' | undefined {
  const statuses = [...recipients.values()];
  if (isAbandoned || statuses.includes('bounced')) return 'failure';
  return statuses.length > 0 && statuses.every((status) => status === 'sent') ? 'success' : undefined;
}

class PostfixCollector implements Collector {
  private readonly sessions: Correlator<Mail>;
  /** By queue id, on any host. The older map is dropped whole when the newer is full. */
  private recent = new Map<string, OpenSession<Mail>>();
  private lessRecent = new Map<string, OpenSession<Mail>>();

  constructor(private readonly context: CollectorContext) {
    this.sessions = context.createCorrelator<Mail>((session) => this.emitMail(session));
  }

  take(record: LogRecord): boolean {
    const parts = record.parts as SyslogParts | undefined;
    if (!parts || !(isPostfix(parts.program) || isMilter(parts.program))) return false;
    const { message } = parts;
    const queueId = queueIdOf(message);
    if (queueId === undefined) return false;
    const detail = message.slice(queueId.length + 2);
    const session = this.sessionFor(queueId, detail);
    const mail = session.state;
    const recipient = recipientOf(message);
    const isOwnEvent = recipient !== undefined || /^(?:milter-)?reject: /.test(detail);
    if (recipient === undefined) learn(mail, detail);
    else mail.recipients.set(detach(recipient), statusOf(message)?.toLowerCase());
    const nextId = recipient === undefined ? undefined : found(/ status=sent .*queued as (\w+)/s, detail);
    if (nextId !== undefined && !mail.queuedAs?.includes(nextId)) (mail.queuedAs ??= []).push(nextId);

    this.sessions.setWallTimer(session, Number(this.context.params.idleSeconds));
    this.sessions.store(session, record, 100);
    if (isOwnEvent) {
      const relatedSessionId =
        nextId === undefined ? undefined : this.successorOf(session, nextId, record.time)?.id;
      this.context.emit({ ...this.context.eventOf(record), relatedSessionId }, record.id, session);
    }
    if (detail === 'removed') this.sessions.close(session, 'end-record');
    return true;
  }

  private sessionFor(queueId: string, detail: string): OpenSession<Mail> {
    const { sessions } = this;
    const key = `${sessions.source.name}:${queueId}`;
    const open = sessions.get(key);
    // A mail that was cut off in transfer is never "removed", and its id comes round again.
    const isNewMail = /^(?:client=|uid=\d+ from=)/.test(detail) && open?.state.client !== undefined;
    if (open && !isNewMail) return open;
    const session = sessions.open(key, { queueId: detach(queueId), recipients: new Map() });
    if (this.recent.size >= RECENT_MAILS)
      [this.lessRecent, this.recent] = [this.recent, new Map<string, OpenSession<Mail>>()];
    this.recent.set(session.state.queueId, session);
    return session;
  }

  private successorOf(
    session: OpenSession<Mail>,
    queueId: string,
    time: number,
  ): OpenSession<Mail> | undefined {
    const next = this.recent.get(queueId) ?? this.lessRecent.get(queueId);
    return next && next !== session && Math.abs(time - next.firstSeen) <= HANDOVER_MS ? next : undefined;
  }

  private emitMail(session: OpenSession<Mail>): void {
    const mail = session.state;
    session.extra = present({ x_queue_id: mail.queueId, x_queued_as: mail.queuedAs });
    const event = {
      time: session.firstRecordTime,
      host: session.source.host,
      provider: 'postfix',
      action: 'mail',
      outcome: outcomeOf(mail),
      user: mail.login === undefined ? undefined : { login: mail.login },
      network: mail.client === undefined ? undefined : { source: mail.client, protocols: ['tcp', 'smtp'] },
      mail: {
        from: mail.sender || undefined,
        to: [...mail.recipients.keys()],
        subject: mail.subject,
        extra: present({ message_id: mail.messageId, x_queue_id: mail.queueId, x_size: mail.size }),
      },
    };
    this.context.emit(event, session.recordIds, session);
  }
}

export const postfixCollector: BuiltInCollector = {
  name: 'postfix',
  description: 'Joins the lines of one queued mail, retries included, by host and queue id.',
  formats: ['syslog', 'journald'],
  params: { idleSeconds: 5 * 86_400 },
  startingPoint: { recipe: POSTFIX_RECIPE },
  start: (context) => new PostfixCollector(context),
};
