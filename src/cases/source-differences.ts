import type { Source } from '../store/source.ts';

const FACTS = {
  format: 'the format',
  records: 'the count of records',
  unparsed: 'the count of unparsed records',
  first: 'the first time',
  last: 'the last time',
  sessions: 'the count of sessions',
} as const;
export type SourceFact = keyof typeof FACTS;

const show = (value: Source[SourceFact] | undefined): string =>
  typeof value === 'object' && value !== null
    ? show(
        Object.entries(value)
          .map(([name, count]) => `${count} ${name}`)
          .sort()
          .join(', '),
      )
    : String(value ?? '') || 'none';

/** How reading the same evidence again came out differently. */
export function sourceDifferences(before: Source[], now: Source[], ignored?: SourceFact): string[] {
  const byId = new Map(now.map((source) => [source.id, source]));
  const facts = (Object.keys(FACTS) as SourceFact[]).filter((fact) => fact !== ignored);
  return before.flatMap((source) =>
    facts.flatMap((fact) => {
      const [was, is] = [show(source[fact]), show(byId.get(source.id)?.[fact])];
      return was === is ? [] : [`${source.name}: ${FACTS[fact]} was ${was}, and is now ${is}.`];
    }),
  );
}
