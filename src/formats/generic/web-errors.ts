import type { Fields } from '../record.ts';
import { presentFields, typedValue } from '../scan.ts';

const APACHE =
  /^\[(?:(\w*):)?(\w+)\] (?=\[pid |\[client |[^[])(?:\[pid (\d+)(?::tid (\d+))?\] )?(?:([^[]{1,200}): (?=\[client ))?(?:\[(?:client|remote) ([^\]]+)\] )?/;
const NGINX = /^\[(\w+)\] (\d+)#(\d+): (?:\*(\d+) )?/;
const NGINX_CONTEXT =
  /, (client|server|request|subrequest|upstream|host|referrer): (?:"(.*?)"(?=, \w+: |$)|([^,]*))/g;

function numberOf(digits: string | undefined): string | number | undefined {
  return digits && typedValue(digits);
}

/** The fields of what follows the stamp in an Apache error log. */
export function apacheErrorFields(rest: string): Fields | undefined {
  const head = APACHE.exec(rest);
  if (!head) return undefined;
  const [whole, module, level, pid, thread, cause, client] = head;
  const [message = '', referrer] = rest.slice(whole.length).split(', referer: ');
  // Apache 2.4 writes the pid, and puts a port after the address with no brackets for IPv6.
  const [, address = client, port] = (pid && client && /^(.+):(\d+)$/.exec(client)) || [];
  return presentFields({
    module: module || undefined,
    level,
    pid: numberOf(pid),
    tid: numberOf(thread),
    cause,
    client: address,
    client_port: numberOf(port),
    code: /^AH\d{5}/.exec(message)?.[0],
    message,
    referrer,
  });
}

/** The fields of what follows the stamp in an nginx error log. */
export function nginxErrorFields(rest: string): Fields | undefined {
  const head = NGINX.exec(rest);
  if (!head) return undefined;
  const [whole, level, pid, thread, connection] = head;
  const contextStart = rest.indexOf(', client: ');
  const message = rest.slice(whole.length, contextStart < 0 ? undefined : contextStart);
  const fields = presentFields({
    level,
    pid: numberOf(pid),
    tid: numberOf(thread),
    connection: numberOf(connection),
    message,
  });
  const context = contextStart < 0 ? '' : rest.slice(contextStart, contextStart + 32_768);
  for (const [, name = '', quoted, bare = ''] of context.matchAll(NGINX_CONTEXT)) {
    // These two name the site that was asked for, not the machine.
    fields[name === 'host' ? 'http_host' : name === 'server' ? 'server_name' : name] ??= quoted ?? bare;
  }
  const [, method, url] =
    typeof fields.request === 'string' ? (/^(\S+) (\S+)/.exec(fields.request) ?? []) : [];
  return { ...fields, ...presentFields({ method, url }) };
}
