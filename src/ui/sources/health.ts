import type { Assumption } from '../../formats/record.ts';
import type { SourceReport } from '../../store/source.ts';
import { countOf } from '../kit/format.ts';

/** Beside the file's name, a reason need not begin with it. */
export const reasonOf = ({ name, reason }: SourceReport): string | undefined =>
  reason?.replace(`${name} was not read as a log. `, '');

/** Why a file was not read, or what of it was not. Each is a sentence. */
export function problemsOf(report: SourceReport): string[] {
  const { unparsed, warnings, status } = report;
  const reason = reasonOf(report);
  const notUnderstood =
    unparsed > 0 && status === 'read' ? [`${countOf(unparsed, 'record')} not understood`] : [];
  return [...(reason ? [reason] : []), ...notUnderstood, ...warnings].map((text) =>
    /[.?!]$/.test(text) ? text : `${text}.`,
  );
}

export const sessionCountOf = (report: SourceReport): number =>
  Object.values(report.sessions).reduce((sum, count) => sum + count, 0);

export const hasAmbiguousDates = (report: SourceReport): boolean =>
  report.assumptions.some(({ setting, isAmbiguous }) => setting === 'dateOrder' && isAmbiguous);

/** In a word or two. */
export function assumptionLabel({ setting, value }: Assumption): string {
  if (setting === 'year') return `year ${value}`;
  return setting === 'roles' ? 'field roles' : value;
}
