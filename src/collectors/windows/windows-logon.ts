import type { Correlator } from '../../correlation/correlator.ts';
import type { OpenSession } from '../../correlation/open-session.ts';
import { detach, type LogRecord } from '../../formats/record.ts';
import type { BuiltInCollector, Collector, CollectorContext } from '../collector.ts';
import { present } from '../network/sightings.ts';
import { EventData } from './event-data.ts';
import { LOGON_SCRIPT } from './logon-script.ts';
import { providerKey, SECURITY_PROVIDER } from './windows-event.ts';

const EVENTS = {
  start: 4608,
  logon: 4624,
  logoff: 4634,
  userLogoff: 4647,
  privileges: 4672,
  process: 4688,
} as const;
const KERNEL_START = 12;
const SYSTEM_PID = 4;

/** An event belongs to the logon that it makes or ends, else to the one that acted. */
const LOGON_ID_FIELDS = ['TargetLogonId', 'SubjectLogonId', 'LogonId', 'LogonID'];

interface Computer {
  logons: Set<OpenSession<Computer>>;
  /** Its boot has been seen, but not yet the 4608 that the Security log writes some seconds into it. */
  isStarting: boolean;
}

function logonIdOf(data: EventData): string | undefined {
  return LOGON_ID_FIELDS.map((name) => data.text(name)).find((id) => id !== undefined && id !== '0x0');
}

const isFirstProcess = (data: EventData): boolean =>
  data.positive('ProcessId') === SYSTEM_PID &&
  /^Registry$|\\smss\.exe$/i.test(data.text('NewProcessName') ?? '');

class LogonCollector implements Collector {
  private readonly sessions: Correlator<Computer>;
  private readonly computers = new Map<string, Computer>();

  constructor(private readonly context: CollectorContext) {
    this.sessions = context.createCorrelator<Computer>((session) => session.state.logons.delete(session));
  }

  take(record: LogRecord): boolean {
    const { sessions } = this;
    const { fields } = record;
    const data = new EventData(fields);
    const provider = providerKey(fields);
    const id = provider === SECURITY_PROVIDER ? fields.EventID : undefined;
    const { name } = sessions.source;
    let computer = this.computers.get(name);
    if (!computer) this.computers.set(name, (computer = { logons: new Set(), isStarting: false }));

    if (provider === 'kernel-general' && fields.EventID === KERNEL_START) {
      this.reboot(computer);
      return false;
    }
    if (id === EVENTS.start || (id === EVENTS.process && isFirstProcess(data))) {
      // Only the first sign counts, or the processes that start before 4608 would end at it.
      const isBoot = !computer.isStarting;
      if (isBoot) this.reboot(computer);
      computer.isStarting = id !== EVENTS.start;
      this.context.emit({ ...this.context.eventOf(record), isBoot }, record.id);
      return true;
    }

    const logonId = logonIdOf(data);
    if (logonId === undefined) return false;
    const key = `${name} ${logonId}`;
    let session = sessions.get(key);
    // 4672 can be written just before its 4624.
    if (id === EVENTS.logon || id === EVENTS.privileges) {
      if (!session || session.hasEnded) computer.logons.add((session = sessions.open(detach(key), computer)));
      if (id === EVENTS.logon) session.extra ??= this.describe(data);
      computer.isStarting = false;
    }
    if (!session) return false;

    sessions.store(session, record);
    if (id === EVENTS.logoff) sessions.close(session, 'end-record');
    if (id === EVENTS.userLogoff) {
      // The user asked to log off. A 4634 may follow, once the last program has gone.
      session.hasEnded = true;
      sessions.setWallTimer(session, Number(this.context.params.logoffSeconds));
    }
    return false;
  }

  private describe(data: EventData): OpenSession['extra'] {
    const copy = (text: string | undefined): string | undefined => text && detach(text);
    return present({
      x_user: copy(data.account('Target')?.login),
      x_logon_type: data.positive('LogonType'),
      x_source_address: copy(data.address('IpAddress')),
    });
  }

  private reboot(computer: Computer): void {
    computer.isStarting = true;
    for (const session of computer.logons) {
      if (!session.hasEnded) session.extra = { ...session.extra, x_ended_by: 'reboot' };
      this.sessions.close(session, 'end-record');
    }
  }
}

export const windowsLogonCollector: BuiltInCollector = {
  name: 'windows-logon',
  description: 'Joins a Windows logon with what was done in it, until logoff or reboot.',
  formats: ['evtx', 'windows-xml', 'windows-json', 'windows-csv'],
  params: { logoffSeconds: 60 },
  startingPoint: { script: LOGON_SCRIPT },
  start: (context) => new LogonCollector(context),
};
