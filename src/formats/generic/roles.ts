import { isObject, valueAt } from '../json/records.ts';
import type { FieldRole, FieldRoles, Fields, FieldValue } from '../record.ts';
import { epochTime, wholeStamp } from '../time/stamp.ts';

/** Field names for each role, best first, as `plainName` gives them. */
const NAMES: Record<FieldRole, string[]> = {
  time: 'timestamp eventtime datetime time ts timegenerated timecreated starttime eventcreated logtime date t'.split(
    ' ',
  ),
  host: 'hostname hosthostname host computer computername devicename devname machine machinename node server'.split(
    ' ',
  ),
  user: 'username user accountname account userprincipalname targetusername login remoteuser srcuser suser usr userid actor'.split(
    ' ',
  ),
  sourceAddress:
    `sourceip srcip sourceaddress srcaddr sourceipaddress srcaddress clientip clientaddress clientipaddress remoteaddr
    remoteip remoteaddress cip calleripaddress src saddr client remote source peer ipaddress ip`.split(/\s+/),
  destinationAddress:
    `destinationip dstip destip destinationaddress dstaddr destaddr destinationipaddress dstaddress serverip
    serveraddress serveraddr targetip dst daddr dest destination`.split(/\s+/),
  message: 'message msg syslogmessage log text description event details'.split(' '),
};
const TIME_WORD = /time|date|stamp|epoch|created|start|^ts|ts$|when/;
/** A table of entities that a huntflow saved has these, and is for LOAD. */
const ENTITY_TIME = /^(?:first|last)_observed$/;
const CLOCK_TIME = /^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M)?(?: ?(?:Z|[+-]\d\d:?\d\d))?$/i;
const ADDRESS = /^(?:\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?|\[?[\da-f]*:[\da-f]*:[\da-f:.]*(?:%\w+)?(?:\]:\d+)?)$/i;
const EPOCHS = { earliest: Date.UTC(1995, 0), latest: Date.UTC(2100, 0) };
const DEEPEST_PATH = 4;
const MOST_PATHS = 2000;

/** A name without its letter case and punctuation. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

type Scalar = string | number;

function collectValues(fields: Fields, prefix: string, depth: number, values: Map<string, Scalar[]>): void {
  for (const [name, value] of Object.entries(fields)) {
    const path = prefix + name;
    if (isObject(value) && depth < DEEPEST_PATH) collectValues(value, `${path}.`, depth + 1, values);
    if ((typeof value !== 'string' && typeof value !== 'number') || value === '' || value === '-') continue;
    if (!values.has(path) && values.size < MOST_PATHS) values.set(path, []);
    values.get(path)?.push(value);
  }
}

function mostly(values: Scalar[], passes: (value: Scalar) => boolean): boolean {
  return values.filter(passes).length * 2 >= values.length;
}

/** The place of a path among a role's names. A search engine's envelope is no part of the name. */
function rankOf(role: FieldRole, path: string): number {
  const rank = NAMES[role].indexOf(
    plainName(path.replace(/^(?:_source|fields|result|properties|attributes)\./, '')),
  );
  return rank < 0 ? Infinity : rank;
}

function isDateAlone(value: Scalar): boolean {
  return String(value).trim().length <= 12 && wholeStamp(value) !== undefined;
}

/** Fields that could hold the time, best first. A date and a time of day are joined as `date+time`. */
function timeFields(values: Map<string, Scalar[]>, recordCount: number): string[] {
  const clock = [...values].find(([, seen]) => mostly(seen, (value) => CLOCK_TIME.test(String(value))))?.[0];
  const candidates = [...values].flatMap(([path, seen]) => {
    if (ENTITY_TIME.test(path)) return [];
    const hasTimeName = rankOf('time', path) < Infinity || TIME_WORD.test(plainName(path));
    const isEpoch = (value: Scalar): boolean =>
      epochTime(value) > EPOCHS.earliest && epochTime(value) < EPOCHS.latest;
    if (!mostly(seen, (value) => wholeStamp(value) !== undefined || (hasTimeName && isEpoch(value))))
      return [];
    const isDate = mostly(seen, isDateAlone);
    const rank = Math.min(rankOf('time', path), hasTimeName ? 50 : 60);
    const penalty = (isDate && !clock ? 100 : 0) + (seen.length * 2 < recordCount ? 200 : 0);
    return [{ path: isDate && clock ? `${path}+${clock}` : path, rank: rank + penalty }];
  });
  const isCommon = ({ rank }: { rank: number }): boolean => rank < 200 + NAMES.time.length;
  return candidates
    .filter(isCommon)
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
}

export interface RoleGuess {
  roles: FieldRoles;
  /** Other well-known names of the time, for records that lack the first. */
  otherTimes: string[];
}

/** Which fields hold what, from their names and values in the first records. */
export function guessRoles(records: Fields[]): RoleGuess {
  const values = new Map<string, Scalar[]>();
  for (const fields of records) collectValues(fields, '', 1, values);
  const [time, ...others] = timeFields(values, records.length);
  const roles: FieldRoles = time === undefined ? {} : { time };
  for (const role of ['sourceAddress', 'destinationAddress', 'host', 'user', 'message'] as const) {
    const fits = (value: Scalar): boolean =>
      role.endsWith('Address') ? ADDRESS.test(String(value)) : typeof value === 'string';
    const [best] = [...values]
      .filter(([path, seen]) => rankOf(role, path) < Infinity && mostly(seen, fits))
      .sort(([a], [b]) => rankOf(role, a) - rankOf(role, b));
    if (best) roles[role] = best[0];
  }
  return { roles, otherTimes: others.filter((path) => rankOf('time', path) < Infinity) };
}

/** The value of the field that has a role. `a+b` joins two fields with a space. */
export function roleValue(fields: Fields, path: string | undefined): Scalar | undefined {
  if (!path) return undefined;
  const value: FieldValue | undefined = valueAt(fields, path);
  if (typeof value === 'number' || (typeof value === 'string' && value !== '' && value !== '-')) return value;
  if (value !== undefined || !path.includes('+')) return undefined;
  const parts = path.split('+').map((part) => roleValue(fields, part));
  return parts.includes(undefined) ? undefined : parts.join(' ');
}
