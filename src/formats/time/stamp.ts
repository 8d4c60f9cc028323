/** A date and time as written, before the year, the zone and the order of day and month are settled. */
export interface Stamp {
  year: number | undefined;
  /** From 1. With `isOrderOpen`, the first number as written; `day` is then the second. */
  month: number;
  day: number;
  isOrderOpen: boolean;
  /** Three numbers of two digits, of which the first could be the year too. */
  mayStartWithYear?: boolean;
  millisecondOfDay: number;
  offsetMinutes: number | undefined;
  /** The place in the text after the stamp. */
  end: number;
}

export const DAY_MS = 86_400_000;
const MONTH_NAMES = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH_BY_CODE = new Map(MONTH_NAMES.map((name, index) => [letterCode(name, 0), index + 1]));

function letterCode(text: string, at: number): number {
  return (text.charCodeAt(at) << 16) | (text.charCodeAt(at + 1) << 8) | text.charCodeAt(at + 2) | 0x202020;
}

/** The month, from 1, whose English name starts at `at`. */
export function monthAt(text: string, at: number): number | undefined {
  return MONTH_BY_CODE.get(letterCode(text, at));
}

/** Epoch milliseconds of that day's start in UTC; NaN for a day that does not exist. */
export function dayStart(year: number, month: number, day: number): number {
  const start = Date.UTC(year, month - 1, day);
  const exists = year >= 100 && month >= 1 && month <= 12 && day >= 1;
  return exists && (day <= 28 || start < Date.UTC(year, month, 1)) ? start : NaN;
}

/** In hours. Abbreviations with several meanings (CST, IST, BST) count as no zone. */
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ Z: 0, z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3 },
    ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, HST: -10 },
    ...{ SGT: 8, HKT: 8, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);

const WEEKDAY = String.raw`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? )?`;
const MONTH = String.raw`(Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\.?`;

/** Each way to write a date, with what its groups hold: year, month, month name, day, or either. */
const DATES: [RegExp, string][] = [
  [/(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) )?(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/y, 'ymd'],
  [new RegExp(String.raw`${WEEKDAY}${MONTH} {1,2}(\d\d?)(?:st|nd|rd|th)?(?:,? (\d{4}))?(?!\d)`, 'iy'), 'ndy'],
  [new RegExp(String.raw`${WEEKDAY}(\d\d?)\.?[-/ ]?${MONTH}(?:[-/ ]?(\d{4}|\d\d(?![:\d])))?`, 'iy'), 'dny'],
  [new RegExp(String.raw`${WEEKDAY}(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)`, 'y'), 'eey'],
  [new RegExp(String.raw`(\d{4})[-/ ]${MONTH}[-/ ](\d\d?)(?!\d)`, 'iy'), 'ynd'],
  [/((?:19|20)\d\d)(\d\d)(\d\d)/y, 'ymd'],
  // Android's logcat, then glog.
  [/(\d\d)-(\d\d)(?= \d\d:\d\d:\d\d\.\d)/y, 'md'],
  [/[IWEF](\d\d)(\d\d)(?= \d\d:\d\d:\d\d\.\d)/y, 'md'],
];
const TIME =
  /(?:[Tt:+_-]|,? {1,2}(?:@ |at |- )?|\t)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:(?:\.|,(?=\d{3})|:(?=\d{3}(?!\d)))(\d{1,9}))?)?(?!\d)(?:[ \u202f]?([AaPp])\.?[Mm]\b\.?)?/y;
const COMPACT_TIME = /[T_ -]?(\d\d)(\d\d)(\d\d)(?:[.,](\d{1,9}))?(?!\d)/y;
const OFFSET = /(?: ?(?:GMT|UTC)([+-])(\d\d?)(?::?(\d\d))?| ?([+-])(\d\d):?(\d\d)|([+-])(\d\d))(?![\d:])/y;
const ZONE_NAME = /[Zz](?![a-z])| ?(Z|UTC?|[A-Z]{1,3}[SDMEGK]T|MSK)\b/y;
const LATE_YEAR = / ((?:19|20)\d\d)(?![\w.:-])/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The stamp that starts at `at`. A date with no time counts only with `allowsDateAlone`. */
export function stampAt(text: string, at = 0, allowsDateAlone = false): Stamp | undefined {
  for (const [pattern, meanings] of DATES) {
    const date = matchAt(pattern, text, at);
    if (!date) continue;
    const stamp = dateOf(date, meanings, pattern.lastIndex);
    if (!isPossible(stamp)) continue;
    if (readTime(text, stamp)) {
      readZone(text, stamp);
      if (stamp.year === undefined && meanings === 'ndy') readLateYear(text, stamp);
      return stamp;
    }
    if (allowsDateAlone && stamp.year !== undefined && /\D/.test(date[0])) return stamp;
  }
  return undefined;
}

function dateOf(date: RegExpExecArray, meanings: string, end: number): Stamp {
  const stamp: Stamp = {
    year: undefined,
    month: 0,
    day: 0,
    isOrderOpen: meanings === 'eey',
    millisecondOfDay: 0,
    offsetMinutes: undefined,
    end,
  };
  for (let index = 0; index < meanings.length; index++) {
    const text = date[index + 1];
    const meaning = meanings[index];
    if (text === undefined) continue;
    if (meaning === 'y') stamp.year = text.length === 4 ? +text : +text + (+text < 70 ? 2000 : 1900);
    else if (meaning === 'n') stamp.month = monthAt(text, 0) ?? 0;
    else if (meaning === 'm' || (meaning === 'e' && index === 0)) stamp.month = +text;
    else stamp.day = +text;
  }
  if (stamp.isOrderOpen && /^\d\d[-/]\d\d[-/](?:[0-2]\d|3[01])$/.test(date[0]))
    stamp.mayStartWithYear = stamp.day <= 12;
  return stamp;
}

function isPossible({ month, day, isOrderOpen }: Stamp): boolean {
  if (month < 1 || day < 1 || day > 31) return false;
  return month <= 12 || (isOrderOpen && month <= 31 && day <= 12);
}

function readTime(text: string, stamp: Stamp): boolean {
  const time = matchAt(TIME, text, stamp.end) ?? matchAt(COMPACT_TIME, text, stamp.end);
  if (!time) return false;
  const [whole, hours = '', minutes = '', seconds = '0', fraction = '', half] = time;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 60) return false;
  const hour = half ? (+hours % 12) + (half === 'p' || half === 'P' ? 12 : 0) : +hours;
  stamp.millisecondOfDay = ((hour * 60 + +minutes) * 60 + +seconds) * 1000 + millisecondsOf(fraction);
  stamp.end += whole.length;
  return true;
}

/** Cut, never rounded. */
function millisecondsOf(fraction: string): number {
  return +fraction.slice(0, 3).padEnd(3, '0');
}

function readZone(text: string, stamp: Stamp): void {
  const offset = matchAt(OFFSET, text, stamp.end);
  if (offset) {
    const hours = +(offset[2] ?? offset[5] ?? offset[8] ?? 0);
    const minutes = +(offset[3] ?? offset[6] ?? 0);
    if (hours > 14 || minutes > 59) return;
    stamp.offsetMinutes = (offset[0].includes('-') ? -1 : 1) * (hours * 60 + minutes);
    stamp.end += offset[0].length;
    return;
  }
  const name = matchAt(ZONE_NAME, text, stamp.end);
  const abbreviation = name?.[0].trim() ?? '';
  const hours = ZONE_HOURS.get(abbreviation);
  if (hours !== undefined) stamp.offsetMinutes = hours * 60;
  if (name && (hours !== undefined || /^[ABCI]ST$/.test(abbreviation))) stamp.end += name[0].length;
}

/** As in `Mon Jan  2 15:04:05 2006`. */
function readLateYear(text: string, stamp: Stamp): void {
  const year = matchAt(LATE_YEAR, text, stamp.end);
  if (!year) return;
  stamp.year = Number(year[1]);
  stamp.end += year[0].length;
}

/** What may follow a stamp in a field of its own: a zone's name after its offset, or Go's uptime. */
const HARMLESS_TAIL = /^(?: [A-Z]{2,5}| [+-]\d{2,4}| ?[([][\w /+-]+[)\]])?(?: m=[+-][\d.]+)?$/;

/** The stamp that is all of a field's value. */
export function wholeStamp(value: unknown): Stamp | undefined {
  if (typeof value !== 'string' || value.length > 100) return undefined;
  const text = value.trim();
  const stamp = stampAt(text, 0, true);
  return stamp && (stamp.end === text.length || HARMLESS_TAIL.test(text.slice(stamp.end)))
    ? stamp
    : undefined;
}

/** Epoch seconds, milliseconds, microseconds or nanoseconds, told apart by size; else NaN. */
export function epochTime(value: unknown): number {
  if (typeof value !== 'string' && typeof value !== 'number') return NaN;
  const match = /^(?:\/Date\()?(\d{9,19})(?:[.,](\d+))?(?:(?:[+-]\d{4})?\)\/)?$/.exec(String(value).trim());
  if (!match) return NaN;
  const [, whole = '', fraction = ''] = match;
  if (whole.length <= 10) return +whole * 1000 + millisecondsOf(fraction);
  const finerDigits = Math.floor((whole.length - 11) / 3) * 3;
  return +whole.slice(0, whole.length - finerDigits);
}
