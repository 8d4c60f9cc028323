import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StringIds } from '../../../src/store/write/string-ids.ts';

test('StringIds answers as a Map does', () => {
  // These include the padding and escape bytes, and characters made of them.
  const key = fc.string({ unit: fc.constantFrom('a', '\0', '\xff', '\uff00', '\uffff', '\u0100') });
  fc.assert(
    fc.property(fc.array(key, { maxLength: 1500, size: 'max' }), (keys) => {
      const [ids, map] = [new StringIds(), new Map()];
      const found = keys.map((each, i) => {
        const id = ids.find(each);
        if (id < 0) ids.addMissed(i);
        return id;
      });
      expect(found).toEqual(keys.map((each, i) => map.get(each) ?? (map.set(each, i) && -1)));
    }),
    { seed: 1, numRuns: 30 },
  );
});
