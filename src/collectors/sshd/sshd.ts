import type { Correlator } from '../../correlation/correlator.ts';
import type { OpenSession } from '../../correlation/open-session.ts';
import type { LogRecord } from '../../formats/record.ts';
import type { SyslogParts } from '../../formats/syslog.ts';
import type { BuiltInCollector, Collector, CollectorContext } from '../collector.ts';
import { inNewWording } from '../linux/old-pam.ts';
import { repeatOf } from '../linux/repeats.ts';
import { SSHD_RECIPE } from '../starting-points.ts';
import { Connection } from './connection.ts';
import { readSshdLine, type SshdLine } from './sshd-line.ts';

type SshSession = OpenSession<Connection>;

/** Lines trail the one that ends a connection: the other process's goodbye, PAM's summary. */
const TRAILING_SECONDS = 5;
/** How many of the latest logins are searched for the parent of a line that names no port. */
const RECENT_LOGINS = 256;
const CACHED_PIDS = 256;
/** Far above any real `MaxAuthTries`. */
const MAX_REPEATS = 1000;
/** PAM runs in the parent, and a connection that fails this early has no child yet. */
const OF_NO_CHILD =
  /^(?:pam_|reverse mapping|Address |Postponed|error: maximum|Did not receive|Bad protocol|banner exchange|refused connect)/;

const OTHER_NAMES = /^(?:\/\S*\/)?sshd(?:-session|-auth|\(pam_unix\))?$/;

export const isSshd = (program: string): boolean =>
  program === 'sshd' || (program.includes('sshd') && OTHER_NAMES.test(program));

/** The latest sshd line of a file, which a "last message repeated" right after it means. */
interface LatestLine {
  number: number;
  session: SshSession;
  attempt: SshdLine | undefined;
}

class SshdCollector implements Collector {
  private readonly sessions: Correlator<Connection>;
  private readonly idleSeconds: number;
  private readonly latestLines: (LatestLine | undefined)[] = [];
  /** The latest sessions by the low bits of their pid, which spares most lines building a key. */
  private readonly byLowPid = Array.from<SshSession | undefined>({ length: CACHED_PIDS });
  private recentLogins: SshSession[] = [];

  constructor(private readonly context: CollectorContext) {
    this.idleSeconds = Number(context.params.idleSeconds);
    this.sessions = context.createCorrelator<Connection>((session) => {
      const { state } = session;
      if (state.otherRecordIds.length > 0)
        context.emit(state.connectionEvent(), state.otherRecordIds, session);
    });
  }

  take(record: LogRecord): boolean {
    const parts = record.parts as SyslogParts | undefined;
    if (!parts || !(parts.program === '' || isSshd(parts.program))) return false;
    const repeat = repeatOf(parts.message);
    const count = repeat?.count ?? 1;
    const message = repeat ? repeat.message : inNewWording(parts);
    if (message === undefined) return this.repeatLatest(record, count);
    if (parts.program === '' || parts.pid === undefined)
      return this.takeWithoutPid(record, parts, message, count);

    const line = readSshdLine(message);
    if (line.kind === 'daemon') return false;
    const session = this.sessionFor(parts.pid, line, message);
    const isAttempt = session.state.learn(line, message);
    if (line.kind === 'accepted') this.noteLogin(session);
    if (line.kind === 'child-pid') this.adopt(session, Number(/\d+/.exec(message)?.[0]));
    if (line.kind === 'ended') {
      session.hasEnded = true;
      this.sessions.setEventTimer(session, this.sessions.eventClock, TRAILING_SECONDS);
    }
    this.add(session, record, isAttempt ? line : undefined, count);
    return true;
  }

  private add(session: SshSession, record: LogRecord, attempt: SshdLine | undefined, count: number): void {
    const { state } = session;
    const latest = (this.latestLines[record.origin.sourceId] ??= { number: 0, session, attempt });
    latest.number = record.line;
    latest.session = session;
    latest.attempt = attempt;

    if (!attempt && state.otherRecordIds.push(record.id) === 1) state.otherTime = record.time;
    if (!session.hasEnded) this.sessions.setWallTimer(session, this.idleSeconds);
    this.sessions.store(session, record, 8);
    if (attempt) this.emitAttempts(state, attempt, record, count, session);
  }

  private emitAttempts(
    state: Connection,
    attempt: SshdLine,
    record: LogRecord,
    count: number,
    session?: SshSession,
  ): void {
    const events = Math.max(1, Math.min(count, MAX_REPEATS));
    if (count > events)
      this.context.warn(
        `Line ${record.line} repeats a login ${count} times; ${events} were counted.`,
        record.id,
      );
    for (let n = 0; n < events; n++)
      this.context.emit(state.loginEvent(attempt, record.time), record.id, session);
  }

  private repeatLatest(record: LogRecord, count: number): boolean {
    const latest = this.latestLines[record.origin.sourceId];
    if (latest?.number !== record.line - 1) return false;
    const { session, attempt } = latest;
    if (record.host !== undefined && record.host !== session.state.host) return false;
    if (session.closedBy) return false;
    this.add(session, record, attempt, count);
    return true;
  }

  /** Some forwarders drop the pid. No connection can be told then, but a login still can. */
  private takeWithoutPid(
    record: LogRecord,
    { program }: SyslogParts,
    message: string,
    count: number,
  ): boolean {
    const line = program === '' ? undefined : readSshdLine(message);
    if (line?.kind !== 'accepted' && line?.kind !== 'failed') return false;
    const connection = new Connection(record.host, 0);
    connection.learn(line, message);
    this.emitAttempts(connection, line, record, count);
    return true;
  }

  private sessionFor(pid: number, line: SshdLine, message: string): SshSession {
    const { sessions } = this;
    const cached = this.byLowPid[pid % CACHED_PIDS];
    const isCached = cached?.state.pid === pid && cached.source === sessions.source && !cached.closedBy;
    const key = isCached ? cached.key : `${sessions.source.name}:${pid}`;
    const known = isCached ? cached : sessions.get(key);
    if (known && !known.state.isContradictedBy(line, known.hasEnded)) return known;
    const mayBeOfChild = (line.kind === 'ended' || line.kind === 'other') && !message.endsWith('[preauth]');
    const parent = mayBeOfChild && !OF_NO_CHILD.test(message) ? this.parentOf(pid, line) : undefined;
    if (!parent)
      return (this.byLowPid[pid % CACHED_PIDS] = sessions.open(
        key,
        new Connection(sessions.source.host, pid),
      ));
    if (known?.key === key) sessions.close(known, 'replaced');
    this.adopt(parent, pid);
    return parent;
  }

  private parentOf(pid: number, { user, address, port }: SshdLine): SshSession | undefined {
    const { sessions } = this;
    const { source } = sessions;
    if (port !== undefined) {
      const byPeer = sessions.get(`${source.name} ${address} ${port}`);
      if (byPeer) return byPeer;
    }
    if (user === undefined && address === undefined) return undefined;
    const fits = ({ state }: SshSession): boolean =>
      state.childPid === undefined &&
      (address === undefined ? user === state.user : address === state.address) &&
      (port === undefined || state.port === undefined || port === state.port);

    // Before OpenSSH 5.9 the child that talks to the client logs under its own pid, the next one.
    const previous = sessions.get(`${source.name}:${pid - 1}`);
    if (previous && !previous.hasEnded && fits(previous)) return previous;
    // Old servers log no port either. A child is forked soon after its parent, so the nearest pid wins.
    let nearest: SshSession | undefined;
    for (const login of port === undefined ? this.recentLogins : []) {
      if (login.closedBy || login.source !== source || login.state.pid > pid || !fits(login)) continue;
      if (!nearest || login.state.pid >= nearest.state.pid) nearest = login;
    }
    return nearest;
  }

  private adopt(parent: SshSession, childPid: number): void {
    // The child from before the login gives way to another one after it.
    if (parent.state.isAccepted) parent.state.childPid = childPid;
    this.sessions.addKey(parent, `${parent.source.name}:${childPid}`);
  }

  private noteLogin(session: SshSession): void {
    this.sessions.addKey(session, `${session.source.name} ${session.state.address} ${session.state.port}`);
    if (this.recentLogins.push(session) === 2 * RECENT_LOGINS) {
      this.recentLogins = this.recentLogins.filter(({ closedBy }) => !closedBy).slice(-RECENT_LOGINS);
    }
  }
}

export const sshdCollector: BuiltInCollector = {
  name: 'sshd',
  description: 'Joins the lines of one ssh connection, from its parent and child processes.',
  formats: ['syslog', 'journald'],
  params: { idleSeconds: 86_400 },
  startingPoint: { recipe: SSHD_RECIPE },
  start: (context) => new SshdCollector(context),
};
