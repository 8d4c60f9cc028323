import { describe, expect, test } from 'vitest';
import { readFindings } from '../../../src/hunt/explore/findings.ts';
import { ACCESS, ALL, at, AUTH, caseOf, sshd } from './explore-case.ts';

const startsOf = async (explore, query, sort?) =>
  (await explore.sessions(query, ALL, sort)).rows.map((row) =>
    new Date(row.firstSeen).toISOString().slice(11, 19),
  );

describe('sessions', () => {
  test.each([
    { query: {}, starts: ['10:00:01', '10:00:02', '10:20:00', '10:40:00', '10:50:00'] },
    { query: { filter: 'DB-1' }, starts: ['10:40:00'] },
    { query: { filter: '%' }, starts: [] },
    { query: { range: { from: at('10:00:04'), to: at('10:20:00') } }, starts: ['10:00:01'] },
    {
      query: { filter: 'sshd' },
      sort: { column: 'firstSeen', descending: true },
      starts: ['10:40:00', '10:20:00', '10:00:01'],
    },
    {
      query: { filter: 'web-visit' },
      sort: { column: 'duration', descending: true },
      starts: ['10:50:00', '10:00:02'],
    },
  ])('lists $query by $sort', async ({ query, sort, starts }) => {
    const { explore } = await caseOf({ 'auth.log': AUTH, 'access.log': ACCESS });
    expect(await startsOf(explore, query, sort)).toEqual(starts);
  });

  test('shows a session under each file that holds a record of it', async () => {
    const { explore, ids } = await caseOf({ 'auth.log.1': [AUTH[0]], 'auth.log': AUTH.slice(1) });
    expect(await startsOf(explore, { sourceIds: [ids['auth.log.1']] })).toEqual(['10:00:01']);
    expect(await startsOf(explore, { sourceIds: [ids['auth.log']] })).toEqual([
      '10:00:01',
      '10:20:00',
      '10:40:00',
    ]);
  });

  test('opens to its records, events and trigger', async () => {
    const { explore } = await caseOf({ 'auth.log': AUTH, 'access.log': ACCESS });
    const [connection, visit] = (await explore.sessions({}, ALL)).rows;
    expect(connection).toMatchObject({
      host: 'web-1',
      closedBy: 'end-record',
      deadline: null,
      recordCount: 2,
    });
    expect(visit).toMatchObject({ closedBy: 'wall-timer', deadline: at('10:30:03') });
    expect(explore.sessionRecords(connection.id, ALL).rows.map((row) => row.text)).toEqual(AUTH.slice(0, 2));
    const [login] = (await explore.sessionEvents(connection.id, ALL)).rows;
    expect(login).toMatchObject({
      action: 'login',
      outcome: 'failure',
      summary: expect.stringMatching(/^root .*203\.0\.113\.9:4000/),
    });
    expect(explore.session(login.id)).toBeNull();
  });

  test('lists the events of a session by time', async () => {
    const { explore } = await caseOf({
      'auth.log': [
        sshd('10:00:00', 7, 'Invalid user test from 203.0.113.9 port 1'),
        sshd('10:00:05', 7, 'Failed password for invalid user test from 203.0.113.9 port 1 ssh2'),
      ],
    });
    const [session] = (await explore.sessions({}, ALL)).rows;
    const { rows } = await explore.sessionEvents(session.id, ALL);
    expect(rows.map(({ action }) => action)).toEqual(['ssh-connection', 'login']);
  });

  test('draws a bar for each of few sessions, and a density for many', async () => {
    const crowd = Array.from({ length: 500 }, (_, n) =>
      sshd('10:30:00', 100 + n, 'Failed password for root from 203.0.113.9 port 1 ssh2'),
    );
    const { explore } = await caseOf({ 'auth.log': crowd, 'access.log': ACCESS });
    const { lanes } = await explore.lanes({});
    expect(lanes[0].density.filter(Boolean)).toEqual([500]);
    expect(lanes[1].bars).toMatchObject([
      { from: at('10:00:02'), to: at('10:00:03'), track: 0 },
      { from: at('10:50:00'), to: at('10:51:00'), track: 0 },
    ]);
  });
});

describe('findings', () => {
  const annotate = async (explore, kind, id, annotation) =>
    explore.saveFinding({ ...(await explore.findingFor({ kind, id })), ...annotation });

  test('outlive an import that changes every id', async () => {
    const { explore, hunt, add } = await caseOf({ 'auth.log': AUTH });
    const record = (await explore.records({}, ALL)).rows[3];
    const session = (await explore.sessions({}, ALL)).rows[1];
    const [event] = (await explore.sessionEvents(session.id, ALL)).rows;
    const [address] = (await explore.facets({}, 1))[2].top;
    await Promise.all([
      annotate(explore, 'record', record.id, { isStarred: true }),
      annotate(explore, 'entity', session.id, { tags: ['access'] }),
      annotate(explore, 'entity', event.id, { note: 'key login' }),
      annotate(explore, 'entity', address.entityId, { tags: ['scanner'] }),
    ]);
    await add('auth.log.1', [sshd('09:00:00', 5, 'Failed password for admin from 192.0.2.77 port 1 ssh2')]);
    await hunt.store.rebuild();

    const findings = await explore.findings();
    expect(findings.map(({ time }) => time)).toEqual(
      ['10:00:01', '10:20:00', '10:20:00', '10:40:00'].map(at),
    );
    expect(findings[0]).toMatchObject({
      title: '203.0.113.9',
      tags: ['scanner'],
      target: { kind: 'entity' },
    });
    expect(findings[3].location).toBe('auth.log:4');
    expect(findings[3].target.id).not.toBe(record.id);
    expect(hunt.store.record(findings[3].target.id).text).toBe(AUTH[3]);
    expect(explore.session(findings.find(({ tags }) => tags[0] === 'access').target.id).key).toBe(
      session.key,
    );
    expect((await explore.findingFor(findings.find(({ note }) => note).target)).note).toBe('key login');
  });

  test('move with a clock correction, and keep their text when the source goes', async () => {
    const { explore, hunt, ids } = await caseOf({ 'auth.log': AUTH });
    await annotate(explore, 'record', (await explore.records({}, ALL)).rows[0].id, { note: 'first try' });
    await explore.updateSource(ids['auth.log'], { clockOffsetSeconds: 60 });
    expect(readFindings(await hunt.readDocument('findings'))[0].time).toBe(at('10:01:01'));
    await explore.removeSource(ids['auth.log']);
    expect(await explore.findings()).toMatchObject([
      { title: AUTH[0], note: 'first try', target: undefined },
    ]);
  });

  test('tell apart records that share a line', async () => {
    const entries = ['first', 'second', 'third'].map((message) => ({
      time: '2024-03-05T10:00:00Z',
      message,
    }));
    const { explore, hunt } = await caseOf({ 'app.json': [JSON.stringify(entries)] });
    const { rows } = await explore.records({}, ALL);
    await annotate(explore, 'record', rows[1].id, { note: 'second' });
    await annotate(explore, 'record', rows[2].id, { note: 'third' });
    await hunt.store.rebuild();
    const findings = await explore.findings();
    expect(findings.map(({ note, target }) => [note, hunt.store.fields(target.id).message])).toEqual([
      ['second', 'second'],
      ['third', 'third'],
    ]);
  });

  test('go when nothing is left on them', async () => {
    const { explore } = await caseOf({ 'auth.log': AUTH });
    const { id } = (await explore.records({}, ALL)).rows[0];
    await annotate(explore, 'record', id, { isStarred: true });
    expect(await explore.findings()).toHaveLength(1);
    await annotate(explore, 'record', id, { isStarred: false });
    expect(await explore.findings()).toEqual([]);
  });

  test('name the place of a fault in their document', () => {
    expect(() =>
      readFindings({ version: 1, findings: [{ anchor: { kind: 'record', sha256: 'a' } }] }),
    ).toThrow(/findings\.0\.anchor\.line/);
  });
});
