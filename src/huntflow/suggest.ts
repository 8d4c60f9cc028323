const MAX_SUGGESTIONS = 3;
const MAX_COMPARED_LENGTH = 80;

/** Edits between two words, where swapping neighbours is one. */
function distance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (previous[j] ?? 0) + 1,
        (row[j - 1] ?? 0) + 1,
        (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1),
        isSwap ? (twoBack[j - 2] ?? 0) + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}

/** The candidates that `word` is most likely a slip for: misspelt ones, else those that contain it. */
export function nearNames(word: string, candidates: Iterable<string>): string[] {
  const typed = word.toLowerCase();
  if (typed.length > MAX_COMPARED_LENGTH) return [];
  const allowed = Math.min(3, Math.floor((typed.length + 1) / 3));
  const scored = [...new Set(candidates)].flatMap((name) => {
    const known = name.toLowerCase();
    if (name === word) return [];
    const edits = Math.abs(known.length - typed.length) > allowed ? Infinity : distance(typed, known);
    if (edits <= allowed) return [{ name, score: edits }];
    return typed.length > 1 && known.includes(typed) ? [{ name, score: allowed + 1 }] : [];
  });
  const best = scored.reduce((least, { score }) => Math.min(least, score), Infinity);
  return scored
    .filter(({ score }) => score === best)
    .map(({ name }) => name)
    .sort((a, b) => a.length - b.length)
    .slice(0, MAX_SUGGESTIONS);
}
