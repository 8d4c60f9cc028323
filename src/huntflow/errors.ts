import type { Output, Span } from './output.ts';

/** A mistake found by a stage that knows the place but not the text. */
export class Mistake extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly suggestions: string[] = [],
  ) {
    super(message + didYouMean(suggestions));
  }
}

/** A mistake in a huntflow. The message begins with the place and says what to do. */
export class HuntflowError extends Error {
  override readonly name = 'HuntflowError';
  /** Both counted from 1. */
  readonly line: number;
  readonly column: number;
  /** Offsets of the faulty text. */
  readonly from: number;
  readonly to: number;
  /** The message without the place. */
  readonly reason: string;
  readonly suggestions: string[];
  /** The faulty line with the span underlined, for a terminal. */
  readonly excerpt: string;
  /** What the statements before the failing one gave. */
  outputs: Output[] = [];

  constructor(code: string, mistake: Mistake) {
    const { from, to } = mistake.span;
    const lines = code.slice(0, from).split('\n');
    const before = lines.at(-1) ?? '';
    super(`Line ${lines.length}, column ${before.length + 1}: ${mistake.message}`, { cause: mistake.cause });
    this.line = lines.length;
    this.column = before.length + 1;
    this.from = from;
    this.to = to;
    this.reason = mistake.message;
    this.suggestions = mistake.suggestions;

    const lead = before.slice(-60).replaceAll('\t', ' ');
    const rest = code.slice(from, from + 100).split(/\r?\n/)[0] ?? '';
    const underline = '^'.repeat(Math.max(1, Math.min(to - from, rest.length)));
    this.excerpt = `${lead}${rest}\n${' '.repeat(lead.length)}${underline}`;
  }
}

export function didYouMean(suggestions: readonly string[]): string {
  return suggestions.length > 0 ? ` Did you mean ${listWords(suggestions, 'or')}?` : '';
}

const MAX_LISTED = 20;

export function listWords(words: readonly string[], conjunction: 'and' | 'or'): string {
  const shown = words.slice(0, MAX_LISTED);
  if (words.length > MAX_LISTED) shown.push(`${words.length - MAX_LISTED} more`);
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** Gives any failure a place, unless it has one. */
export function located(error: unknown, span: Span): Mistake {
  if (error instanceof Mistake) return error;
  const mistake = new Mistake(error instanceof Error ? error.message : String(error), span);
  mistake.cause = error;
  return mistake;
}

export async function at<T>(span: Span, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw located(error, span);
  }
}
