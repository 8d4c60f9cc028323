import type { ReadContext, SourceSettings } from '../record.ts';
import { DAY_MS, dayStart, epochTime, type Stamp, wholeStamp } from './stamp.ts';
import { YearCounter, YearSurvey } from './years.ts';
import { ZoneConverter } from './zone.ts';

type DateOrder = NonNullable<SourceSettings['dateOrder']>;
type ClockContext = Pick<ReadContext, 'settings' | 'lastModified' | 'assume' | 'warn'>;
type Batches<Item> = AsyncIterable<Item[]> | Iterable<Item[]>;

const SUSPECT_STEP_MS = 60 * DAY_MS;

/** The time of a value that needs nothing settled, such as an epoch or an ISO stamp. No zone is UTC. */
export function parseTime(value: unknown): number {
  const stamp = wholeStamp(value);
  if (!stamp) return epochTime(value);
  if (stamp.year === undefined || stamp.isOrderOpen) return NaN;
  return (
    dayStart(stamp.year, stamp.month, stamp.day) +
    stamp.millisecondOfDay -
    (stamp.offsetMinutes ?? 0) * 60_000
  );
}

function orderShownBy({ month, day }: Stamp): DateOrder | undefined {
  if (month > 12) return 'day-first';
  return day > 12 ? 'month-first' : undefined;
}

/**
 * Turns the stamps of one source into epoch milliseconds, and reports what it had to assume. It
 * must be given them in the file's order. What cannot be read is NaN.
 */
export class SourceClock {
  private readonly zone: ZoneConverter | undefined;
  private readonly yearCounter = new YearCounter();
  private readonly yearSurvey = new YearSurvey();
  private surveyedOrder: DateOrder | undefined;
  private order: DateOrder | undefined;
  private firstYear: number | undefined;
  private isZoneSettled: boolean;
  private lastDate = -1;
  private lastDayStart = NaN;
  private readonly warned = new Set<string>();

  constructor(private readonly context: ClockContext) {
    const { timeZone, year, dateOrder } = context.settings;
    if (year !== undefined && !(Number.isInteger(year) && year >= 1970 && year <= 9999)) {
      throw new RangeError(`${year} is not a year from 1970 to 9999.`);
    }
    this.zone = timeZone && timeZone !== 'UTC' ? new ZoneConverter(timeZone) : undefined;
    this.isZoneSettled = Boolean(timeZone);
    this.firstYear = year;
    this.order = dateOrder;
  }

  /**
   * A clock that has looked ahead through the source's stamps, as far as it takes to settle the
   * year and the order of day and month. It stops at the first batch of stamps that state both.
   */
  static async survey(context: ClockContext, batches: Batches<Stamp | undefined>): Promise<SourceClock> {
    const clock = new SourceClock(context);
    let needsOrder = false;
    let hasStamps = false;
    for await (const stamps of batches) {
      for (const stamp of stamps) {
        if (!stamp) continue;
        hasStamps = true;
        if (stamp.year === undefined) clock.yearSurvey.add(stamp.month, stamp.day);
        if (!stamp.isOrderOpen) continue;
        clock.surveyedOrder ??= orderShownBy(stamp);
        needsOrder = !clock.order && !clock.surveyedOrder;
      }
      const needsYear = clock.firstYear === undefined && !clock.yearSurvey.isEmpty;
      if (hasStamps && !needsOrder && !needsYear) break;
    }
    return clock;
  }

  /** The time of a field's value: a stamp or an epoch. */
  parse(value: unknown): number {
    const stamp = wholeStamp(value);
    return stamp ? this.resolve(stamp) : epochTime(value);
  }

  resolve(stamp: Stamp): number {
    const isSwapped = stamp.isOrderOpen && stamp.month !== stamp.day && this.orderFor(stamp) === 'day-first';
    const month = isSwapped ? stamp.day : stamp.month;
    const day = isSwapped ? stamp.month : stamp.day;
    if (month > 12) this.warnOnce(`Some dates cannot be read ${this.order}, so their records have no time.`);
    const start = stamp.year === undefined ? this.yearlessDay(month, day) : dayStart(stamp.year, month, day);
    const local = start + stamp.millisecondOfDay;
    return stamp.offsetMinutes === undefined ? this.fromLocal(local) : local - stamp.offsetMinutes * 60_000;
  }

  /** The start of a day that was written with no year, as a local time. */
  yearlessDay(month: number, day: number): number {
    const date = month * 100 + day;
    if (date === this.lastDate) return this.lastDayStart;
    const year = (this.firstYear ??= this.assumeYear(month, day)) + this.yearCounter.next(month, day);
    const start = dayStart(year, month, day);
    if (this.lastDayStart - start > SUSPECT_STEP_MS) {
      this.warnOnce('Dates with no year step back by months. This was read as disorder, not as a new year.');
    }
    this.lastDate = date;
    this.lastDayStart = start;
    if (date === 229 && Number.isNaN(this.lastDayStart)) {
      this.warnOnce(`The file has 29 February, but ${year} is not a leap year. Set the source's year.`);
    }
    return this.lastDayStart;
  }

  /** `local` is a wall-clock time with no zone, counted as if it were UTC. */
  fromLocal(local: number): number {
    if (!this.isZoneSettled) {
      this.isZoneSettled = true;
      this.context.assume({
        setting: 'timeZone',
        value: 'UTC',
        message: 'Times name no zone and were read as UTC.',
      });
    }
    return this.zone ? this.zone.toUtc(local) : local;
  }

  private assumeYear(month: number, day: number): number {
    if (this.yearSurvey.isEmpty) this.yearSurvey.add(month, day);
    const year = this.yearSurvey.firstYear(this.context.lastModified);
    const fileDate = new Date(this.context.lastModified).toISOString().slice(0, 10);
    const message = `Times name no year. The file is dated ${fileDate}, so its first record was put in ${year}.`;
    this.context.assume({ setting: 'year', value: String(year), message });
    return year;
  }

  private orderFor(stamp: Stamp): DateOrder {
    if (this.order) return this.order;
    const shown = this.surveyedOrder ?? orderShownBy(stamp);
    const order = shown ?? 'month-first';
    if (shown === 'day-first' && stamp.mayStartWithYear) {
      this.warnOnce(
        'Dates of three two-digit numbers were read with the year last. If the year comes first, their times are wrong.',
      );
    }
    const message = shown
      ? `Dates were read ${order}, since some of them allow nothing else.`
      : `Dates such as ${stamp.month}/${stamp.day}/${stamp.year} are ambiguous: the day or the month could be first. They were read ${order}. Set the source's date order.`;
    this.context.assume({ setting: 'dateOrder', value: order, message, isAmbiguous: !shown });
    if (!shown) this.context.warn(message);
    return (this.order = order);
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.context.warn(message);
    this.warned.add(message);
  }
}
