import { DAY_START, inOrder, type Dice, type Entry } from './scene.ts';

export interface Account {
  name: string;
  uid: number;
}

const UNSET = 4_294_967_295;

/** auditd writes an argument in hex when it holds a space or a quote. */
const auditValue = (text: string): string =>
  /[\s"]/.test(text)
    ? Array.from(text, (character) => character.charCodeAt(0).toString(16).padStart(2, '0'))
        .join('')
        .toUpperCase()
    : `"${text}"`;

/** Writes the auth.log and audit.log of one made-up host. */
export class LinuxHost {
  private readonly auth: Entry[] = [];
  private readonly audit: Entry[] = [];
  private readonly usedPids = new Set<number>();
  private readonly keys = new Map<string, string>();

  constructor(
    readonly name: string,
    private readonly dice: Dice,
  ) {}

  /** Starts a program and gives its pid. */
  run(time: number, parentPid: number, { name, uid }: Account, path: string, ...args: string[]): number {
    const pid = this.newPid(time);
    const program = path.slice(path.lastIndexOf('/') + 1);
    const words = [program, ...args];
    const ids = ['uid', 'gid', 'euid', 'suid', 'fsuid', 'egid', 'sgid', 'fsgid']
      .map((id) => `${id}=${uid}`)
      .join(' ');
    const records = [
      `SYSCALL arch=c000003e syscall=59 success=yes exit=0 items=1 ppid=${parentPid} pid=${pid} auid=${uid < 1000 ? UNSET : uid} ${ids} tty=(none) ses=${UNSET} comm="${program}" exe="${path}" key="exec"\x1dARCH=x86_64 SYSCALL=execve UID="${name}" EUID="${name}"`,
      `EXECVE argc=${words.length} ${words.map((word, index) => `a${index}=${auditValue(word)}`).join(' ')}`,
      `CWD cwd="${uid < 1000 ? '/' : `/home/${name}`}"`,
      `PATH item=0 name="${path}" mode=0100755 nametype=NORMAL`,
      'EOE ',
    ];
    const stamp = `msg=audit(${(time / 1000).toFixed(3)}:${pid * 2}):`;
    this.audit.push({
      time,
      text: records.map((record) => `node=${this.name} type=${record.replace(' ', ` ${stamp} `)}`).join('\n'),
    });
    return pid;
  }

  /** An SSH connection that succeeds. Gives the pid of its shell. */
  login(time: number, durationMs: number, account: Account, client: string): number {
    const { name, uid } = account;
    const [pid, port] = [this.newPid(time), this.dice.port()];
    const key = this.keys.get(name) ?? btoa(this.dice.hex(32)).slice(0, 43);
    this.keys.set(name, key);
    const end = time + durationMs;
    this.log(
      time,
      `sshd[${pid}]: Accepted publickey for ${name} from ${client} port ${port} ssh2: ED25519 SHA256:${key}`,
    );
    this.log(
      time + 8,
      `sshd[${pid}]: pam_unix(sshd:session): session opened for user ${name}(uid=${uid}) by (uid=0)`,
    );
    this.log(end, `sshd[${pid}]: Disconnected from user ${name} ${client} port ${port}`);
    this.log(end + 3, `sshd[${pid}]: pam_unix(sshd:session): session closed for user ${name}`);
    return this.run(time + 60, pid, account, '/usr/bin/bash');
  }

  guess(time: number, user: string, client: string): void {
    const [pid, port] = [this.newPid(time), this.dice.port()];
    this.log(time, `sshd[${pid}]: Invalid user ${user} from ${client} port ${port}`);
    this.log(
      time + 1900,
      `sshd[${pid}]: Failed password for invalid user ${user} from ${client} port ${port} ssh2`,
    );
    this.log(
      time + 2600,
      `sshd[${pid}]: Connection closed by invalid user ${user} ${client} port ${port} [preauth]`,
    );
  }

  logs(): [name: string, text: string][] {
    return [
      [`${this.name}-auth.log`, inOrder(this.auth)],
      [`${this.name}-audit.log`, inOrder(this.audit)],
    ];
  }

  private log(time: number, message: string): void {
    this.auth.push({
      time,
      text: `${new Date(time).toISOString().replace('Z', '000+00:00')} ${this.name} ${message}`,
    });
  }

  /** Pids grow with the time, in whatever order the story is written. */
  private newPid(time: number): number {
    let pid = 2000 + Math.floor((time - DAY_START) / 500);
    while (this.usedPids.has(pid)) pid++;
    this.usedPids.add(pid);
    return pid;
  }
}
