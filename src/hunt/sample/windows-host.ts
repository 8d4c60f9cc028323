import { inOrder, type Dice, type Entry } from './scene.ts';

export interface WindowsProcess {
  guid: string;
  pid: number;
  image: string;
  commandLine: string;
  user: string;
}

type EventData = Record<string, string | number>;

const SYSMON = { provider: 'Microsoft-Windows-Sysmon', channel: 'Microsoft-Windows-Sysmon/Operational' };
const SECURITY = { provider: 'Microsoft-Windows-Security-Auditing', channel: 'Security' };

const escaped = (text: string | number): string =>
  String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Writes the Security and Sysmon events of one made-up host, as Event XML. */
export class WindowsHost {
  private readonly events: { time: number; log: typeof SYSMON; id: number; data: EventData }[] = [];
  private lastPid = 600;

  constructor(
    readonly name: string,
    private readonly address: string,
    private readonly dice: Dice,
  ) {}

  /** A process that was running before the log begins. */
  running(image: string, user: string, args = ''): WindowsProcess {
    const guid = `{${[8, 4, 4, 4, 12].map((digits) => this.dice.hex(digits)).join('-')}}`;
    const commandLine = `${image.includes(' ') ? `"${image}"` : image} ${args}`.trim();
    return { guid, pid: (this.lastPid += 4 * this.dice.between(1, 12)), image, commandLine, user };
  }

  start(time: number, parent: WindowsProcess, image: string, args = '', user = parent.user): WindowsProcess {
    const process = this.running(image, user, args);
    this.sysmon(time, 1, process, {
      CommandLine: process.commandLine,
      ParentProcessGuid: parent.guid,
      ParentProcessId: parent.pid,
      ParentImage: parent.image,
      ParentCommandLine: parent.commandLine,
    });
    return process;
  }

  connect(time: number, process: WindowsProcess, destination: string, port: number): void {
    this.sysmon(time, 3, process, {
      Protocol: 'tcp',
      Initiated: 'true',
      SourceIp: this.address,
      SourcePort: this.dice.port(),
      DestinationIp: destination,
      DestinationPort: port,
    });
  }

  sysmon(time: number, id: number, { guid, pid, image, user }: WindowsProcess, data: EventData): void {
    const utcTime = new Date(time).toISOString().replace('T', ' ').slice(0, -1);
    const actor = { UtcTime: utcTime, ProcessGuid: guid, ProcessId: pid, Image: image, User: user };
    this.events.push({ time, log: SYSMON, id, data: { ...actor, ...data } });
  }

  /** Over the network from `client`, else at the console. */
  logon(time: number, durationMs: number, user: string, client?: string): void {
    const logon = {
      TargetUserName: user,
      TargetDomainName: 'CORP',
      TargetLogonId: `0x1${this.dice.hex(6)}`,
      LogonType: client ? 3 : 2,
    };
    const origin = { IpAddress: client ?? '-', IpPort: client ? this.dice.port() : '-' };
    this.events.push({ time, log: SECURITY, id: 4624, data: { ...logon, ...origin } });
    this.events.push({ time: time + durationMs, log: SECURITY, id: 4634, data: logon });
  }

  log(): [name: string, text: string] {
    const entries = this.events
      .toSorted((a, b) => a.time - b.time)
      .map(({ time, log, id, data }, index): Entry => {
        const system = `<Provider Name="${log.provider}"/><EventID>${id}</EventID><TimeCreated SystemTime="${new Date(time).toISOString()}"/><EventRecordID>${index + 1}</EventRecordID><Channel>${log.channel}</Channel><Computer>${this.name}</Computer>`;
        const fields = Object.entries(data).map(
          ([name, value]) => `<Data Name="${name}">${escaped(value)}</Data>`,
        );
        const text = `<Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event"><System>${system}</System><EventData>${fields.join('')}</EventData></Event>`;
        return { time, text };
      });
    return [`${this.name}-events.xml`, `<Events>\n${inOrder(entries)}</Events>\n`];
  }
}
