import { HuntSession } from '../../../../src/hunt/hunt-session.ts';
import { NotebookApi } from '../../../../src/hunt/notebook/notebook-api.ts';

const exec = (serial, pid, ppid, path, ...args) => {
  const stamp = `msg=audit(${1709632800 + serial}.000:${serial}):`;
  return [
    `node=web-01 type=SYSCALL ${stamp} arch=c000003e syscall=59 success=yes exit=0 ppid=${ppid} pid=${pid} auid=1000 uid=1000 comm="${args[0]}" exe="${path}"`,
    `node=web-01 type=EXECVE ${stamp} argc=${args.length} ${args.map((arg, index) => `a${index}="${arg}"`).join(' ')}`,
    `node=web-01 type=EOE ${stamp}`,
  ].join('\n');
};

export const LOGS = {
  'auth.log': [
    '2024-03-05T10:00:00Z web-01 sshd[41]: Failed password for root from 203.0.113.5 port 50001 ssh2',
    '2024-03-05T10:00:02Z web-01 sshd[41]: Connection closed by authenticating user root 203.0.113.5 port 50001 [preauth]',
    '2024-03-05T10:00:04Z web-01 sshd[42]: Accepted password for deploy from 203.0.113.5 port 50002 ssh2',
    '2024-03-05T10:30:00Z web-01 sshd[43]: Accepted password for deploy from 192.0.2.7 port 50003 ssh2',
  ].join('\n'),
  // Pid 101 is used twice for the same command.
  'audit.log': [
    exec(10, 100, 1, '/usr/bin/bash', 'bash'),
    exec(11, 101, 100, '/usr/bin/id', 'id'),
    exec(12, 102, 100, '/usr/bin/sh', 'sh'),
    exec(13, 103, 102, '/usr/bin/curl', 'curl', 'example.test'),
    exec(14, 101, 100, '/usr/bin/id', 'id'),
  ].join('\n'),
  'access.log': [
    `203.0.113.5 - - [05/Mar/2024:09:59:00 +0000] "GET /it's/../etc/passwd HTTP/1.1" 404 12 "-" "probe"`,
    `203.0.113.5 - - [05/Mar/2024:09:59:00 +0000] "GET /it's/../etc/passwd HTTP/1.1" 404 12 "-" "probe"`,
    '2001:db8::7 - - [05/Mar/2024:10:20:00 +0000] "GET /caf\u00e9 HTTP/1.1" 200 345 "-" "browser"',
    '%%% not a log line <script>alert(1)</script>',
  ].join('\n'),
};

export const filesOf = (logs) => Object.entries(logs).map(([name, text]) => new File([`${text}\n`], name));

export async function openCase(files = filesOf(LOGS), options = {}) {
  const hunt = await HuntSession.open(options);
  await hunt.addSources(files);
  const api = new NotebookApi(hunt);
  /** Adds a cell to the stored notebook, and runs it. */
  const run = async (text, kind = 'huntflow') => {
    const cells = await api.cells();
    const cell = { id: `c${cells.length + 1}`, kind, text };
    await api.save([...cells, cell]);
    return api.run(cell);
  };
  const rows = async (text, kind = 'sql') => {
    const { outputs, error } = await api.run({ id: '', kind, text });
    if (error) throw new Error(`${text}\n${error.message}`);
    return outputs.at(-1).rows;
  };
  return { hunt, api, run, rows };
}
