import type { LogEvent } from '../../entities/log-event.ts';

const PROGRAMS = new Set(
  'useradd userdel usermod groupadd groupdel groupmod gpasswd passwd chpasswd chage chfn chsh newusers'.split(
    ' ',
  ),
);

/** The lines of the shadow tools. Their notes about /etc/gshadow repeat these and are left alone. */
const CHANGES: [action: string, pattern: RegExp][] = [
  ['account-create', /^new user: name=(?<user>[^,]+), UID=(?<id>\d+)/],
  ['account-delete', /^delete user [`'](?<user>[^']+)'/],
  ['account-rename', /^change user name [`'](?<user>[^']+)'/],
  ['group-create', /^new group: name=(?<group>[^,]+)/],
  ['group-delete', /^(?:removed group [`']|group [`'](?=[^']+' removed$))(?<group>[^']+)'/],
  ['group-add-member', /^add [`'](?<user>[^']+)' to group [`'](?<group>[^']+)'/],
  ['group-add-member', /^user (?<user>\S+) added by \S+ to group (?<group>\S+)/],
  ['group-remove-member', /^delete [`'](?<user>[^']+)' from group [`'](?<group>[^']+)'/],
  ['group-remove-member', /^user (?<user>\S+) removed by \S+ from group (?<group>\S+)/],
  ['password-change', /^pam_unix\(\w+:chauthtok\): password changed for (?<user>\S+)/],
  ['password-change', /^change user [`'](?<user>[^']+)' password$/],
  ['account-lock', /^lock user [`'](?<user>[^']+)' password/],
  ['account-unlock', /^unlock user [`'](?<user>[^']+)' password/],
  ['account-change', /^changed? user [`'](?<user>[^']+)'/],
  ['account-change', /^changed password expiry for (?<user>\S+)/],
];

/** The event's user is the account that changed. */
export function describeAccountChange(event: LogEvent, program: string, message: string): boolean {
  if (!PROGRAMS.has(program)) return false;
  for (const [action, pattern] of CHANGES) {
    const found = pattern.exec(message)?.groups;
    if (!found) continue;
    event.action = action;
    event.outcome = 'success';
    if (found.user) event.user = { login: found.user, id: found.id };
    if (found.group) event.extra = { x_group: found.group };
    return true;
  }
  return false;
}
