import 'fake-indexeddb/auto';
import { describe, expect, test } from 'vitest';
import { CaseLibrary } from '../../../src/cases/case-library.ts';
import { DexieShelf } from '../../../src/cases/dexie-shelf.ts';
import { MemoryShelf } from '../../../src/cases/shelf.ts';

const changes = (parts: Record<string, string | null>) =>
  new Map(Object.entries(parts).map(([name, text]) => [name, text === null ? null : new Blob([text])]));

describe.each([
  ['IndexedDB', () => DexieShelf.open(expect.getState().currentTestName)],
  ['memory', async () => new MemoryShelf()],
])('cases in %s', (_, openShelf) => {
  async function filledCase() {
    const shelf = await openShelf();
    const library = new CaseLibrary(shelf);
    const { id } = await library.create(' First ');
    const directory = await library.claim(id);
    await directory.commit(changes({ a: 'one', b: 'three' }));
    return { shelf, library, id, directory };
  }

  test('the size follows what is written, replaced and removed', async () => {
    const { library, directory } = await filledCase();
    await directory.commit(changes({ a: null, b: 'four', c: '' }));
    expect(await directory.list()).toEqual(['b', 'c']);
    expect(await directory.read('a')).toBeUndefined();
    expect(await library.list()).toMatchObject([{ name: 'First', bytes: 4 }]);
  });

  test('a copy outlives changes to its original, and its deletion', async () => {
    const { shelf, library, id, directory } = await filledCase();
    const copy = await library.claim(await library.duplicate(id, 'Copy'));
    await directory.commit(changes({ a: 'changed' }));
    await library.remove(id);
    expect(await (await copy.read('a'))?.text()).toBe('one');
    expect(await shelf.part(id, 'b')).toBeUndefined();
    await expect(async () => directory.commit(changes({ a: 'late' }))).rejects.toThrow('has been deleted');
    expect(await library.list()).toMatchObject([{ name: 'Copy', bytes: 8 }]);
  });

  test('only the latest claim can write', async () => {
    const { library, id, directory } = await filledCase();
    const successor = await library.claim(id);
    await expect(directory.commit(changes({ a: 'late', b: null }))).rejects.toThrow('taken over');
    expect(await (await successor.read('a'))?.text()).toBe('one');
    expect(await successor.list()).toEqual(['a', 'b']);
  });

  test('a pending case is hidden until it is named', async () => {
    const library = new CaseLibrary(await openShelf());
    const { id } = await library.create('', { isPending: true });
    expect([await library.list(), await library.pendingIds()]).toEqual([[], [id]]);
    await library.rename(id, 'Arrived');
    expect([await library.list(), await library.pendingIds()]).toMatchObject([[{ name: 'Arrived' }], []]);
  });
});
