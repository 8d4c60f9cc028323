import type { Analytic } from './analytic.ts';
import { addTo, isPresent, pushTo, subjectColumn, textOf, type PathsByType } from './columns.ts';
import { seededRandom } from './random.ts';

const MESSAGE_PATHS: PathsByType = new Map([
  ['x-oca-event', ['message', 'x_message', 'x_raw']],
  ['x-session', ['x_raw']],
  ['process', ['command_line']],
  ['url', ['value']],
  ['email-message', ['subject']],
]);

const WILDCARD = '<*>';
const MAX_CHARACTERS = 2000;
const MAX_WORDS = 80;
/** A run of letters and digits with a digit in it, and the likes of it joined on: numbers, addresses, times, ids. */
const VARIABLE_PART =
  /(?<![A-Za-z\d])[A-Za-z]*\d[A-Za-z\d]*(?:[.:-]+(?:[a-f]{1,12}\b|[A-Za-z]*\d[A-Za-z\d]*))*/g;

/** Sums of up to MAX_WORDS of these stay exact in a double. */
const HASH_RANGE = 2 ** 45;

interface Pattern {
  words: string[];
  /** The sum of a random number for each word in its place. */
  hash: number;
}

/** Blanks each place where `minVariants` patterns differ in that word alone. All have the same length. */
function blankVaryingPlaces(patterns: Pattern[], minVariants: number): void {
  const random = seededRandom(1);
  const places = (patterns[0]?.words ?? []).map(() => new Map<string, number>());
  const hashOf = (place: number, word = ''): number => {
    let hash = places[place]?.get(word);
    if (hash === undefined) {
      hash = Math.floor((random() + random() / 2 ** 32) * HASH_RANGE);
      places[place]?.set(word, hash);
    }
    return hash;
  };
  for (const pattern of patterns)
    pattern.hash = pattern.words.reduce((sum, word, place) => sum + hashOf(place, word), 0);

  // Blanking one place can bring patterns within one word of each other at an earlier one.
  for (let round = 0; round < 2; round++) {
    for (const [place, words] of places.entries()) {
      if (words.size < minVariants) continue;
      const restOf = (pattern: Pattern): number => pattern.hash - hashOf(place, pattern.words[place]);
      const variants = new Map<number, number>();
      const seen = new Set<number>();
      for (const pattern of patterns) {
        if (!seen.has(pattern.hash)) addTo(variants, restOf(pattern));
        seen.add(pattern.hash);
      }
      for (const pattern of patterns) {
        const rest = restOf(pattern);
        if ((variants.get(rest) ?? 0) < minVariants || !keepsEnough(pattern.words, 1)) continue;
        pattern.words[place] = WILDCARD;
        pattern.hash = rest + hashOf(place, WILDCARD);
      }
    }
  }
}

/** A pattern of wildcards alone would swallow the odd line. */
const keepsEnough = (words: string[], toBlank: number): boolean =>
  words.filter((word) => word !== WILDCARD).length - toBlank >= Math.max(1, words.length / 4);

/** Joins patterns that differ in several words at once, each of which occurs in no other pattern. */
function blankUniqueWords(patterns: Pattern[], minVariants: number): void {
  const uses = new Map<string, number>();
  for (const { words } of patterns) for (const word of new Set(words)) addTo(uses, word);
  const alike = new Map<string, Pattern[]>();
  for (const pattern of patterns) {
    const words = pattern.words.map((word) => (uses.get(word) === 1 ? WILDCARD : word));
    const blanked = words.filter((word, place) => word !== pattern.words[place]).length;
    if (blanked > 0 && blanked <= words.length / 2 && keepsEnough(words, 0))
      pushTo(alike, words.join(' '), pattern);
  }
  for (const [text, group] of alike) {
    if (group.length >= minVariants) for (const pattern of group) pattern.words = text.split(' ');
  }
}

export const templates: Analytic = {
  name: 'templates',
  description: 'Adds x_template, the message with its varying parts blanked, and x_template_count.',
  arguments: [
    {
      name: 'attribute',
      description: 'The text to group; by default the message or raw line.',
      isAttribute: true,
    },
    {
      name: 'min_variants',
      description: 'How many words must take turns in a place to blank it. By default 4.',
    },
  ],

  async run(input, context) {
    const minVariants = context.arguments.integer('min_variants', 4, 2, 1_000_000);
    const messages = await subjectColumn(input, context, MESSAGE_PATHS);
    const byText = new Map<string, Pattern>();
    const byLength = new Map<number, Pattern[]>();
    const rows = messages.map((message) => {
      if (!isPresent(message)) return undefined;
      const masked = textOf(message).slice(0, MAX_CHARACTERS).replace(VARIABLE_PART, WILDCARD).trim();
      let pattern = byText.get(masked);
      if (!pattern) {
        pattern = { words: masked.split(/\s+/, MAX_WORDS), hash: 0 };
        byText.set(masked, pattern);
        pushTo(byLength, pattern.words.length, pattern);
      }
      return pattern;
    });
    for (const patterns of byLength.values()) {
      if (patterns.length < minVariants) continue;
      blankVaryingPlaces(patterns, minVariants);
      blankUniqueWords(patterns, minVariants);
    }

    const texts = new Map([...byText.values()].map((pattern) => [pattern, pattern.words.join(' ')]));
    const column = rows.map((pattern) => (pattern && texts.get(pattern)) ?? null);
    const counts = new Map<string | null, number>();
    for (const text of column) if (text !== null) addTo(counts, text);
    return {
      added: { x_template: column, x_template_count: column.map((text) => counts.get(text) ?? null) },
    };
  },
};
