import { onTestFinished } from 'vitest';
import { ExploreApi } from '../../../src/hunt/explore/explore-api.ts';
import { HuntSession } from '../../../src/hunt/hunt-session.ts';

export const ALL = { offset: 0, limit: 1000 };
export const at = (clock: string) => Date.parse(`2024-03-05T${clock}Z`);

export const sshd = (clock: string, pid: number, message: string, host = 'web-1') =>
  `2024-03-05T${clock}+00:00 ${host} sshd[${pid}]: ${message}`;

export const request = (clock: string, client: string, path: string) =>
  `${client} - - [05/Mar/2024:${clock} +0000] "GET ${path} HTTP/1.1" 200 12 "-" "probe/1"`;

export const AUTH = [
  sshd('10:00:01', 11, 'Failed password for root from 203.0.113.9 port 4000 ssh2'),
  sshd('10:00:05', 11, 'Connection closed by authenticating user root 203.0.113.9 port 4000 [preauth]'),
  sshd('10:20:00', 12, 'Accepted publickey for deploy from 198.51.100.4 port 5000 ssh2'),
  sshd('10:40:00', 13, 'Failed password for root from 203.0.113.9 port 4001 ssh2', 'db-1'),
];

export const ACCESS = [
  request('10:00:03', '192.0.2.1', '/index.html'),
  request('10:00:02', '192.0.2.1', '/late.css'),
  'not a request at all',
  request('10:50:00', '192.0.2.2', '/Admin.php?a=(1)'),
  request('10:51:00', '192.0.2.2', '/last'),
];

/** A case of these files, each added by an import of its own. */
export async function caseOf(files: Record<string, string[]>, settings = {}) {
  const hunt = await HuntSession.open();
  onTestFinished(() => hunt.close());
  const ids: Record<string, number> = {};
  const add = async (name: string, lines: string[]) => {
    const [report] = await hunt.addSources([new File([lines.join('\n') + '\n'], name)], settings);
    ids[name] = report.id;
  };
  for (const [name, lines] of Object.entries(files)) await add(name, lines);
  return { hunt, explore: new ExploreApi(hunt), ids, add };
}
