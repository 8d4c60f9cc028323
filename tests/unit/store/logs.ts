import { onTestFinished } from 'vitest';
import { HuntSession, type HuntOptions } from '../../../src/hunt/index.ts';

const START_SECONDS = Date.UTC(2025, 2, 3) / 1000;

export const file = (name: string, lines: string[]) => new File([`${lines.join('\n')}\n`], name);

export const iso = (seconds: number) => new Date((START_SECONDS + seconds) * 1000).toISOString();

export const request = (seconds: number, client: string, path = '/') =>
  `${client} - - [03/Mar/2025:${iso(seconds).slice(11, 19)} +0000] "GET ${path} HTTP/1.1" 200 5 "-" "curl/8"`;

export const syslog = (seconds: number, tag: string, message: string, host = 'web1') =>
  `${iso(seconds)} ${host} ${tag}: ${message}`;

export function audit(seconds: number, type: string, body: string, node = 'web1') {
  return `node=${node} type=${type} msg=audit(${(START_SECONDS + seconds).toFixed(3)}:${seconds + 100}): ${body}`;
}

/** A successful execve, ended by EOE unless `isOpen`. */
export function exec(
  seconds: number,
  pid: number,
  ppid: number,
  name: string,
  { node = 'web1', isOpen = false } = {},
) {
  const call = `arch=c000003e syscall=59 success=yes exit=0 ppid=${ppid} pid=${pid} auid=0 uid=0 comm="${name}" exe="/usr/bin/${name}"`;
  return [
    audit(seconds, 'SYSCALL', call, node),
    audit(seconds, 'EXECVE', `argc=2 a0="${name}" a1="t${seconds}"`, node),
    ...(isOpen ? [] : [audit(seconds, 'EOE', '', node)]),
  ];
}

export async function openHunt(files: File[] = [], options: HuntOptions = {}) {
  const hunt = await HuntSession.open(options);
  onTestFinished(() => hunt.close());
  if (files.length > 0) await hunt.addSources(files);
  return hunt;
}

export async function rowsOf(hunt: HuntSession, huntflow: string) {
  const output = (await hunt.execute(huntflow)).at(-1);
  if (output?.kind !== 'table') throw new Error('The last statement shows no table.');
  return output.rows.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
}
