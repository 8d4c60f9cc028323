import { DAY_MS, dayStart } from './stamp.ts';

/** A step back of more days than this is a new year; a smaller one is disorder. */
const NEW_YEAR_DAYS = 183;
/** A step forward of more days than this is a late line from just before New Year. */
const LATE_LINE_DAYS = 335;
const LEAP_YEAR = 2000;

/** Counts the New Years that pass in stamps with no year, seen in the file's order. */
export class YearCounter {
  private years = 0;
  private previousDay = NaN;
  private previousMonth = 0;
  /** The day on which the log stood before the latest New Year. */
  private dayBeforeNewYear = NaN;

  /** Years since the first stamp. */
  next(month: number, day: number): number {
    const dayOfYear = (dayStart(LEAP_YEAR, month, day) - Date.UTC(LEAP_YEAR, 0)) / DAY_MS;
    if (Number.isNaN(dayOfYear)) return this.years;
    const step = dayOfYear - this.previousDay;
    // A machine that boots with its clock unset writes a few lines in January, then carries on.
    const resumes =
      this.previousMonth === 1 && step > NEW_YEAR_DAYS && Math.abs(dayOfYear - this.dayBeforeNewYear) <= 7;
    if (step < -NEW_YEAR_DAYS) {
      this.years++;
      this.dayBeforeNewYear = this.previousDay;
    } else if (resumes || step > LATE_LINE_DAYS) {
      this.years--;
      this.dayBeforeNewYear = NaN;
    }
    this.previousDay = dayOfYear;
    this.previousMonth = month;
    return this.years;
  }
}

/** Finds the year of a file's first stamp from the stamps that follow and the file's date. */
export class YearSurvey {
  private readonly counter = new YearCounter();
  private last: { years: number; month: number; day: number } | undefined;
  private leapDayYears: number | undefined;

  get isEmpty(): boolean {
    return this.last === undefined;
  }

  add(month: number, day: number): void {
    if (this.last?.day === day && this.last.month === month) return;
    this.last = { years: this.counter.next(month, day), month, day };
    if (month === 2 && day === 29) this.leapDayYears = this.last.years;
  }

  /** The latest year that leaves the last line no newer than its file. */
  firstYear(lastModified: number): number {
    const { years, month, day } = this.last ?? { years: 0, month: 1, day: 1 };
    // The stamps are local, so they can be up to a day ahead of the file's date.
    const latest = lastModified + DAY_MS;
    let year = new Date(latest).getUTCFullYear();
    if (Date.UTC(year, month - 1, day) > latest) year--;
    year -= years;
    const { leapDayYears } = this;
    if (leapDayYears === undefined) return year;
    const candidates = Array.from({ length: 8 }, (_, back) => year - back);
    return candidates.find((first) => dayStart(first + leapDayYears, 2, 29) >= 0) ?? year;
  }
}
