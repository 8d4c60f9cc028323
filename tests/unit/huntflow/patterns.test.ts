import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bundle, huntOn } from './hunts.ts';

const TEXTS = ['', 'a', 'A', 'ab', 'É', 'é', 'a%b', "it's", 'a\\b', '5', '10', '05', '-1', '\uffff', '😀'];
const scalar = fc.oneof(fc.constantFrom(...TEXTS), fc.constantFrom(-1, 0, 5, 10, 2.5, 2 ** 40));
const cell = fc.oneof(
  { arbitrary: scalar, weight: 4 },
  fc.constant(undefined),
  fc.array(scalar, { maxLength: 3 }),
);
// `name` has a column of its own in the store, and `x_note` is kept as JSON.
const thing = fc.record({ name: cell, x_note: cell });
const records = fc.sample(fc.record({ own: thing, part: thing, others: fc.array(thing, { maxLength: 2 }) }), {
  seed: 1,
  numRuns: 60,
});

const like = fc
  .array(fc.constantFrom('%', '_', 'a', 'B', 'é', '5', '\\'), { maxLength: 4 })
  .map((each) => each.join(''));
const operation = fc.oneof(
  fc.tuple(fc.constantFrom('=', '!=', '<', '<=', '>', '>='), scalar),
  fc.tuple(fc.constantFrom('IN', 'NOT IN'), fc.array(scalar, { minLength: 1, maxLength: 20, size: 'max' })),
  fc.tuple(fc.constantFrom('LIKE', 'NOT LIKE'), like),
  fc.tuple(fc.constantFrom('MATCHES', 'NOT MATCHES'), fc.constantFrom('^a', 'b$', '\\d\\d', 'é|5')),
  fc.tuple(fc.constantFrom('IS NULL', 'IS NOT NULL')),
);
const patterns = (owners) =>
  fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.record({
        owner: fc.constantFrom(...owners),
        attribute: fc.constantFrom('name', 'x_note'),
        operation,
      }),
      fc.record({
        join: fc.constantFrom('AND', 'OR'),
        parts: fc.array(tie('pattern'), { minLength: 2, maxLength: 3 }),
      }),
    ),
  })).pattern;

function write(pattern) {
  if (pattern.join) return `(${pattern.parts.map(write).join(` ${pattern.join} `)})`;
  const [operator, operand] = pattern.operation;
  return `${pattern.owner}${pattern.attribute} ${operator} ${operand === undefined ? '' : JSON.stringify(operand)}`;
}

function order(a, b) {
  if (typeof a === 'string' && typeof b === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  const number = (value) => (/^-?[\d.]+$/.test(value) ? Number(value) : NaN);
  return number(a) - number(b);
}

function isLike([letter, ...letters], [sign, ...signs]) {
  if (sign === undefined) return letter === undefined;
  const text = letter === undefined ? [] : [letter, ...letters];
  if (sign === '%') return isLike(text, signs) || (text.length > 0 && isLike(letters, [sign, ...signs]));
  return (
    text.length > 0 && (sign === '_' || sign.toLowerCase() === letter.toLowerCase()) && isLike(letters, signs)
  );
}

const MEANINGS = {
  '=': (a, b) => String(a) === String(b),
  '!=': (a, b) => String(a) !== String(b),
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
  IN: (a, list) => list.some((b) => String(a) === String(b)),
  LIKE: (a, b) => isLike([...String(a)], [...b]),
  MATCHES: (a, b) => new RegExp(b).test(a),
};

function holds(pattern, record) {
  if (pattern.join)
    return pattern.parts[pattern.join === 'AND' ? 'every' : 'some']((part) => holds(part, record));
  const [operator, operand] = pattern.operation;
  const entities = { '': [record.own], 'part_ref.': [record.part], 'x-other:': record.others }[pattern.owner];
  return entities.some((entity) => {
    const values = [entity[pattern.attribute] ?? []].flat();
    if (operator.endsWith('NULL')) return (values.length === 0) === (operator === 'IS NULL');
    return values.some(
      (value) => MEANINGS[operator.replace('NOT ', '')](value, operand) !== operator.startsWith('NOT'),
    );
  });
}

test.each([
  { where: 'a source', statement: 'GET x-thing FROM things.json', owners: ['', 'part_ref.', 'x-other:'] },
  { where: 'a view', statement: 'x = stored', owners: ['', 'part_ref.', 'x-other:'] },
  { where: 'given rows', statement: 'x = given', owners: ['', 'part_ref.'] },
])('compiled patterns agree with a plain evaluator on $where', async ({ statement, owners }) => {
  const objects = records.map(({ own, part, others }, pid) => [
    '2025-01-01T00:00:00Z',
    [
      { type: 'x-thing', pid, part_ref: '1', ...own },
      { type: 'x-part', ...part },
      ...others.map((other) => ({ type: 'x-other', ...other })),
    ],
  ]);
  const hunt = await huntOn([bundle('things.json', objects)]);
  await hunt.execute('stored = GET x-thing');
  await hunt.createVariable(
    'given',
    records.map(({ own, part }, pid) => ({ pid, ...own, part_ref: part })),
    'x-thing',
  );

  await fc.assert(
    fc.asyncProperty(patterns(owners), async (pattern) => {
      const [, { rows }] = await hunt.execute(
        `${statement} WHERE ${write(pattern)} DISP _ ATTR pid SORT BY pid ASC`,
      );
      expect(rows.flat()).toEqual(records.flatMap((record, pid) => (holds(pattern, record) ? [pid] : [])));
    }),
    { seed: 2, numRuns: 120 },
  );
});
