import { expect, test } from 'vitest';
import { recipeSettings, withSetting } from '../../../src/ui/collectors/edit/recipe-text.ts';
import { CONDITIONS, MERGES, VALUES } from '../../../src/ui/collectors/edit/rows.ts';

test.each([
  [
    CONDITIONS,
    {
      a: 'x',
      b: [1, 'y'],
      c: { startsWith: 'z' },
      d: { exists: false },
      e: { above: 2.5 },
      f: { not: '007' },
    },
  ],
  [MERGES, { lines: 'count', total: { sum: 'bytes' } }],
  [VALUES, { action: '$verb', limit: 30, isOn: true }],
])('rows give back the map that they show: %#', (codec, map) => {
  expect(codec.fromRows(codec.toRows(map))).toEqual(map);
});

test.each([
  ['alternatives', [{ a: 1 }, { b: 2 }]],
  ['two tests of a field', { a: { above: 1, below: 5 } }],
  ['a nested test', { a: { not: { contains: 'x' } } }],
  ['a comma in a listed value', { a: ['x, y', 'z'] }],
])('rows refuse a condition with %s, so that editing cannot lose it', (_, condition) => {
  expect(CONDITIONS.toRows(condition)).toBeUndefined();
});

test('changing a setting keeps the others and the comments', () => {
  const text = '# why\nkey: [a]\n# soon\nidleTimeout: 5m\nmaxRecords: 3\n';
  expect(withSetting(withSetting(text, 'key', ['a', 'b']), 'maxRecords', undefined)).toBe(
    '# why\nkey: [a, b]\n# soon\nidleTimeout: 5m\n',
  );
  expect(withSetting('', 'key', ['a'])).toBe('key: [a]\n');
  expect(recipeSettings(withSetting('', 'key', undefined))).toEqual({});
});

test.each(['key: [a', '- a', 'key: *missing'])('the form has no settings for %j', (text) => {
  expect(recipeSettings(text)).toBeUndefined();
});
