import type { SyslogParts } from '../../formats/syslog.ts';

const TAG = '(pam_unix)';

/** The message as PAM words it now. It once named the service in the tag: `su(pam_unix)[7]: session opened`. */
export function inNewWording({ program, message }: SyslogParts): string {
  if (program.length <= TAG.length || !program.endsWith(TAG) || /^\d/.test(message)) return message;
  const stage = message.startsWith('session ') ? 'session' : 'auth';
  return `pam_unix(${program.slice(0, -TAG.length)}:${stage}): ${message}`;
}
