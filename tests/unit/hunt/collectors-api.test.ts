import { afterEach, beforeEach, expect, test } from 'vitest';
import { CollectorsApi } from '../../../src/hunt/collectors/collectors-api.ts';
import { HuntSession } from '../../../src/hunt/hunt-session.ts';

const line = (clock, message, host = 'app1') => `2025-03-01T${clock}Z ${host} worker[7]: ${message}`;
const LOG = [
  line('10:00:00', 'job 1 began'),
  line('10:00:05', 'idle'),
  line('10:00:09', 'job 1 ran'),
  line('10:05:00', 'job 1 ran'),
];
const jobs = {
  name: 'jobs',
  recipe: "pattern: 'job (?<job>\\d+)'\nkey: job\nidleTimeout: 60\nevent:\n  action: job-$job\n",
};

let hunt;
let api;
let sourceId;

beforeEach(async () => {
  hunt = await HuntSession.open();
  api = new CollectorsApi(hunt);
  [{ id: sourceId }] = await hunt.addSources([new File([LOG.join('\n')], 'jobs.log')]);
});
afterEach(() => hunt.close());

const entryOf = async (name) => (await api.list()).find(({ definition }) => definition.name === name);

test('a preview shows sessions, their events and what is left out, and changes nothing', async () => {
  const preview = await api.preview(jobs, 100);
  expect(preview.sessions).toMatchObject([
    {
      key: '1',
      closedBy: 'wall-timer',
      records: [{ line: 1 }, { line: 3 }],
      events: [expect.stringContaining('action: "job-1"')],
    },
    { key: '1', closedBy: 'end-of-input', records: [{ line: 4 }] },
  ]);
  expect(preview.leftOut).toMatchObject([{ sourceId, line: 2 }]);
  expect(await entryOf('jobs')).toBeUndefined();
  expect(await api.preview(jobs, 2)).toMatchObject({ recordCount: 2, isSample: true });
});

test('a preview places a mistake, and the record that a script threw on', async () => {
  expect((await api.preview({ name: 'x', recipe: 'key: a\nidleTimeout: soon' }, 100)).error.line).toBe(2);
  const script =
    "Record.prototype.parse = function () {\n  if (/idle/.test(this.s_RXBufferString)) throw new Error('no');\n};";
  expect((await api.preview({ name: 'x', script }, 100)).problems).toMatchObject([
    { line: 2, record: { line: 2 } },
  ]);
});

test('applying and removing show in the list', async () => {
  await api.apply(jobs);
  await api.apply({ name: 'sshd', params: { idleSeconds: 5 } });
  expect(await entryOf('jobs')).toMatchObject({ isStored: true, builtIn: undefined, sessions: 2 });
  expect(await entryOf('sshd')).toMatchObject({ isStored: true, definition: { params: { idleSeconds: 5 } } });
  await api.remove('sshd');
  expect(await entryOf('sshd')).toMatchObject({ isStored: false, definition: { name: 'sshd' } });
});

test('finds the next timer, a record in the replay, and the sessions of a key', async () => {
  await api.apply(jobs);
  expect(await api.replayGroups()).toEqual([{ sourceIds: [sourceId], names: ['jobs.log'], records: 4 }]);
  expect([await api.nextTimer(sourceId, 0), await api.nextTimer(sourceId, 3)]).toEqual([3, undefined]);
  const trace = await api.trace(sourceId, { line: 3 });
  expect(trace.from).toBe(2);
  expect(trace.sessions.find(({ id }) => id === trace.records[0].sessions[0])).toMatchObject({
    collector: 'jobs',
    key: '1',
  });
  expect(await api.sessionsOfKey('jobs', '1')).toMatchObject([
    { recordCount: 2, closedBy: 'wall-timer' },
    { recordCount: 1, closedBy: 'end-of-input' },
  ]);
});

test('the offsets of a host and a file add up, and other settings stay', async () => {
  await hunt.store.updateSource(sourceId, { timeZone: 'Asia/Tokyo' });
  await api.setClockOffset('app1', -90);
  await api.setClockOffset(sourceId, 30);
  expect(await api.clockOffsets()).toEqual([
    { target: 'app1', name: 'app1', seconds: -90 },
    { target: sourceId, name: 'jobs.log', seconds: 30 },
  ]);
  expect(await hunt.sources()).toMatchObject([
    { first: '2025-03-01T09:59:00.000Z', settings: { timeZone: 'Asia/Tokyo' } },
  ]);
});
