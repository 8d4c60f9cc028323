export type MatchRange = [start: number, end: number];

/** A search in either letter case, in time linear in the text. */
export interface Matcher {
  test(text: string): boolean;
  /** False when no line of `text` can match. */
  mayMatchWithin(text: string): boolean;
  /** The first matches, in order. */
  ranges(text: string): MatchRange[];
}

const LONGEST_SEARCH = 2000;
const MOST_RANGES = 100;

function textMatcher(search: string): Matcher {
  const literal = search.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const [once, each] = [new RegExp(literal, 'i'), new RegExp(literal, 'gi')];
  const test = (text: string): boolean => once.test(text);
  return {
    test,
    mayMatchWithin: test,
    ranges(text) {
      const ranges: MatchRange[] = [];
      for (const { 0: found, index } of text.matchAll(each)) {
        if (ranges.push([index, index + found.length]) === MOST_RANGES) break;
      }
      return ranges;
    },
  };
}

/** RE2, because a native pattern that backtracks would hold the worker with no way to stop it. */
async function regexMatcher(pattern: string): Promise<Matcher> {
  const { RE2JS } = await import('re2js');
  let regex: ReturnType<typeof RE2JS.compile>;
  try {
    regex = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
  } catch (cause) {
    const reason = (cause as Error).message.replace('error parsing regexp: ', '').replace('`(?i)', '`');
    throw new Error(`This is not a regular expression in RE2 syntax: ${reason}`, { cause });
  }
  return {
    test: (text) => regex.test(text),
    mayMatchWithin: () => true,
    ranges(text) {
      const ranges: MatchRange[] = [];
      const matcher = regex.matcher(text);
      for (let count = 0; count < MOST_RANGES && matcher.find(); count++) {
        if (matcher.end() > matcher.start()) ranges.push([matcher.start(), matcher.end()]);
      }
      return ranges;
    },
  };
}

export async function compileSearch(search: string, isRegex: boolean): Promise<Matcher> {
  if (search.length > LONGEST_SEARCH)
    throw new Error(`A search can have up to ${LONGEST_SEARCH} characters.`);
  return isRegex ? regexMatcher(search) : textMatcher(search);
}
