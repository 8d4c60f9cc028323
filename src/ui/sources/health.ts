import type { Assumption } from '../../formats/record.ts';
import type { SourceReport } from '../../store/source.ts';
import { countOf } from '../kit/format.ts';

/** Why a file was not read, or what of it was not. Each is a sentence. */
export function problemsOf({ reason, unparsed, warnings, status }: SourceReport): string[] {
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
