/** SQL that says in a line what the entity `own` is. */

const of = (reference: string, expression: string): string =>
  `(SELECT ${expression} FROM logs.entity AS other WHERE other.id = ${reference})`;

const endpoint = (table: string, side: 'src' | 'dst'): string =>
  `concat_ws(':', (SELECT value FROM logs.entity WHERE id = ${table}.${side}_ref), ${table}.${side}_port)`;

const traffic = (table: string): string =>
  `concat_ws(' → ', nullif(${endpoint(table, 'src')}, ''), nullif(${endpoint(table, 'dst')}, ''))`;

export const EVENT_SUMMARY_SQL = `concat_ws(' · ',
  ${of('own.user_ref', 'coalesce(account_login, user_id)')},
  ${of('own.process_ref', 'coalesce(command_line, name)')},
  nullif(${of('own.network_ref', traffic('other'))}, ''),
  ${of('own.url_ref', 'value')}, ${of('own.domain_ref', 'value')},
  ${of('own.file_ref', 'name')}, ${of('own.registry_ref', 'key')})`;

const TITLES = new Map([
  [
    'x-oca-event',
    `concat_ws(' ', coalesce(action, provider, code), outcome, nullif(${EVENT_SUMMARY_SQL}, ''))`,
  ],
  ['x-session', `concat_ws(' ', collector, key)`],
  ['network-traffic', traffic('own')],
]);

const PLAIN_TITLE = `coalesce(command_line, value, name, account_login, user_id, hostname, path, key, pid,
  json_extract(_extra, '$.subject'))`;

/** The most of a title or a record's text that a finding keeps. */
export const TITLE_CHARACTERS = 2000;

export const titleSql = (type: string): string =>
  `coalesce(substr(CAST(${TITLES.get(type) ?? PLAIN_TITLE} AS TEXT), 1, ${TITLE_CHARACTERS}), '')`;
