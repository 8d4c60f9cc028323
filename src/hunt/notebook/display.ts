import type { Store } from '../../store/store.ts';

const TELLING_PATHS = new Map([
  ['process', ['pid', 'name', 'command_line', 'parent_ref.name', 'creator_user_ref.account_login']],
  ['network-traffic', ['src_ref.value', 'src_port', 'dst_ref.value', 'dst_port', 'protocols']],
  ['user-account', ['account_login', 'user_id']],
  ['file', ['name', 'parent_directory_ref.path']],
  ['x-session', ['first_seen', 'collector', 'key', 'duration', 'record_count', 'closed_by']],
  [
    'x-oca-event',
    [
      'created',
      'host_ref.hostname',
      'action',
      'outcome',
      'user_ref.account_login',
      'network_ref.src_ref.value',
      'process_ref.command_line',
      'url_ref.value',
    ],
  ],
]);

/** Whether the case has the attribute, along every reference of its path. */
export function hasPath(store: Store, type: string, path: string): boolean {
  const [first = '', ...rest] = path.split('.');
  if (!store.attributesOf(type).includes(first)) return false;
  return (
    rest.length === 0 ||
    store.referenceTargets(type, first).some((target) => hasPath(store, target, rest.join('.')))
  );
}

export const hasType = (store: Store, type: string): boolean => store.attributesOf(type).length > 0;

/** A DISP of the few attributes that say most about the type, earliest first where it has a time. */
export function displayStatement(store: Store, name: string, type: string): string {
  const paths = TELLING_PATHS.get(type)?.filter((path) => hasPath(store, type, path)) ?? [];
  if (paths.length === 0) return `DISP ${name}`;
  // Most logs give a connection no start of its own, only the time of its record.
  if (type === 'network-traffic') {
    return `DISP TIMESTAMPED(${name}) ATTR first_observed, ${paths.join(', ')} SORT BY first_observed ASC`;
  }
  const hasLogs = store.sources().some(({ status, format }) => status === 'read' && format !== 'stix');
  if (type === 'x-oca-event' && hasLogs) paths.push('x_raw');
  const time = paths.find((path) => path === 'created' || path === 'first_seen');
  return `DISP ${name} ATTR ${paths.join(', ')}${time ? ` SORT BY ${time} ASC` : ''}`;
}
