import type { Span } from '../output.ts';

/** An attribute, possibly reached through references, dictionaries and lists. */
export interface Path {
  /** As written, which is also the name of its column. */
  text: string;
  steps: string[];
  /** The same for every spelling of one path. */
  key: string;
  span: Span;
}

const NOWHERE: Span = { from: 0, to: 0 };

/** Reads any text as a path, since the names of loaded columns need not follow the grammar. */
export function parsePath(text: string, span: Span = NOWHERE): Path {
  const matches = text.matchAll(/(?:^|\.)(?:'([^']*)'|([^.]*?))(?:\[\*\])?(?=\.|$)/g);
  const steps = Array.from(matches, (match) => match[1] ?? match[2] ?? '');
  return { text, steps, key: steps.join('.'), span };
}

/** Spells a dotted name as a huntflow must. */
export function spellPath(name: string): string {
  return parsePath(name)
    .steps.map((step, index) =>
      (index === 0 ? /^[A-Za-z_][\w-]*$/ : /^\w+$/).test(step) ? step : `'${step}'`,
    )
    .join('.');
}

/** The path for a name that the data gave, where a quote or a star is just a character. */
export function dataPath(name: string): Path {
  return { text: spellPath(name), steps: name.split('.'), key: name, span: NOWHERE };
}
