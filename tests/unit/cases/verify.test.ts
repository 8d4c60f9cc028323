import { beforeAll, expect, test } from 'vitest';
import { OpenCase } from '../../../src/cases/open-case.ts';
import { WatchedDirectory } from '../../../src/cases/watched-directory.ts';
import { bundleParts } from '../../../src/exchange/bundle/write.ts';
import { MemoryDirectory } from '../../../src/store/directory.ts';
import { AUDIT_LOG, CHILDREN_HUNT, SHOW_CHILDREN } from '../../e2e/support/logs.ts';

let parts: Map<string, Blob>;

beforeAll(async () => {
  const directory = new MemoryDirectory();
  const { hunt, notebook, explore } = await OpenCase.open('sender', directory);
  await hunt.addSources([new File([AUDIT_LOG], 'audit.log')]);
  const cell = { id: 'a', kind: 'huntflow' as const, text: `${CHILDREN_HUNT}\n${SHOW_CHILDREN}` };
  await notebook.save([cell]);
  await notebook.run(cell);
  const id = hunt.store.sql.value('SELECT id FROM logs.record WHERE line = 8');
  await explore.saveFinding({ ...(await explore.findingFor({ kind: 'record', id })), isStarred: true });
  parts = await bundleParts(directory);
  await hunt.close();
});

/** The case as a receiver has it, after some text in one part was replaced. */
async function received(name = 'sources.json', from = '', to = '') {
  const text = await parts.get(name)!.text();
  expect(text).toContain(from);
  const directory = new MemoryDirectory();
  await directory.commit(new Map([...parts, [name, new Blob([text.replace(from, to)])]]));
  const opened = await OpenCase.open('receiver', directory);
  const result = { ...(await opened.exchange.verify()), notices: opened.snapshot().notices };
  await opened.hunt.close();
  return result;
}

test('an untouched case has no differences', async () => {
  expect(await received()).toEqual({
    checked: { sources: 1, variables: 2, cells: 1, findings: 1 },
    differences: [],
    skipped: [],
    notices: [],
  });
});

test.each([
  ['evidence/1', 'logrotate', 'logrotatx', /audit.log: the SHA-256 was/],
  ['variables.json', '"entities":2', '"entities":9', /children had 9 entities.*now has 2/],
  ['documents/notebook.json', 'kit.sh', 'fix.sh', /Cell 1: Output 3 has other values/],
  ['documents/findings.json', 'kit.sh', 'fix.sh', /audit.log:8 quotes other text/],
  ['documents/findings.json', '"line":8', '"line":80', /evidence does not hold/],
])('finds that %s was altered at %s', async (name, from, to, difference) => {
  expect((await received(name, from, to)).differences).toEqual([expect.stringMatching(difference)]);
});

test('opening tells when the evidence gives other counts than were stored', async () => {
  const { notices } = await received('sources.json', '"records":12', '"records":11');
  expect(notices).toEqual([expect.stringContaining('the count of records was 11, and is now 12')]);
});

test('a refused document is unsaved until that document is written', async () => {
  const inner = new MemoryDirectory();
  const directory = new WatchedDirectory(inner);
  const write = (name: string) => directory.commit(new Map([[name, new Blob(['{}'])]]));
  inner.commit = () => Promise.reject(new Error('full'));
  await expect(write('documents/notebook.json')).rejects.toThrow('full');
  delete inner.commit;
  await write('variables.json');
  expect(directory.failure).toBe('full');
  await write('documents/notebook.json');
  expect(directory.failure).toBeUndefined();
});
