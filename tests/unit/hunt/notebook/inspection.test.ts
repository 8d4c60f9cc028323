import { describe, expect, test } from 'vitest';
import { selectionOf } from '../../../../src/hunt/notebook/selection.ts';
import { STARTER_RECIPES } from '../../../../src/hunt/notebook/starters.ts';
import { sampleIncident } from '../../../../src/hunt/sample/incident.ts';
import { filesOf, openCase } from './small-case.ts';

const small = await openCase();
const sample = await openCase(sampleIncident().files);

const idOf = async (where) => (await small.rows(`SELECT entity_id FROM ${where}`))[0][0];
const follow = (id, label) => small.rows(small.api.pivotHuntflow({ kind: 'entity', id }, label), 'huntflow');

const observed = (number, objects) => ({
  type: 'observed-data',
  id: `observed-data--00000000-0000-4000-8000-00000000000${number}`,
  first_observed: `2024-0${number}-01T00:00:00Z`,
  last_observed: `2024-0${number}-01T00:00:00Z`,
  number_observed: 1,
  objects,
});
const twins = { 0: { type: 'process', pid: 7, name: 'a\\b\u202e' }, 1: { type: 'x-thing', size: 1 } };
const bundle = await openCase(
  filesOf({
    'b.json': JSON.stringify({
      type: 'bundle',
      id: 'bundle--1',
      objects: [observed(1, twins), observed(2, twins)],
    }),
  }),
);

/** Up to `count` entities of each type, spread evenly. */
function someEntities({ store }, count) {
  return store.types.flatMap((type, code) => {
    const ids = store.sql.all('SELECT id FROM logs.entity WHERE id >> 28 = ?', [code]).flat();
    return type === 'observed-data'
      ? []
      : ids.filter((_, index) => index % Math.ceil(ids.length / count) === 0);
  });
}

describe.each([
  ['small logs', small, 100],
  ['the sample', sample, 3],
  ['a bundle', bundle, 100],
])('in %s', (_, { hunt, api, rows }, count) => {
  test('the GET of a pivot selects exactly its entity', async () => {
    const ids = someEntities(hunt, count);
    expect(ids.length).toBeGreaterThan(3);
    for (const id of ids) {
      const statement = `one = ${selectionOf(hunt.store, id)}`;
      await hunt.execute(statement);
      expect(hunt.store.sql.all(await hunt.interpreter.entityIdsSql('one')), statement).toEqual([[id]]);
    }
  });

  test('every pivot runs', async () => {
    for (const id of someEntities(hunt, 1)) {
      for (const { label } of api.pivots({ kind: 'entity', id })) {
        expect(await rows(api.pivotHuntflow({ kind: 'entity', id }, label), 'huntflow')).toBeInstanceOf(
          Array,
        );
      }
    }
  });
});

test('a pivot reads as a person would write it', async () => {
  const id = await idOf("processes WHERE name = 'curl'");
  expect(selectionOf(small.hunt.store, id)).toBe(
    "GET process FROM case://all WHERE name = 'curl' AND pid = 103",
  );
  expect(await follow(id, 'Parent')).toMatchObject([expect.arrayContaining([102, 'sh'])]);
  const children = await follow(await idOf("processes WHERE name = 'sh'"), 'Children');
  expect(children.map(([pid]) => pid)).toEqual([103]);
});

test('five minutes either side leaves out what is further', async () => {
  const near = await follow(await idOf("events WHERE url LIKE '/caf%'"), 'Within five minutes');
  expect(near.map(([time]) => Date.parse(time))).toEqual([Date.parse('2024-03-05T10:20:00Z')]);
});

test('an entity has its first and last sighting, and its lines in order of time', () => {
  const id = small.hunt.store.sql.value("SELECT id FROM logs.entity WHERE value = '192.0.2.7'");
  expect(small.api.sightings(id, 10)).toMatchObject({
    first: Date.parse('2024-03-05T10:30:00Z'),
    lines: [{ sourceName: 'auth.log', line: 4 }],
    hasMore: false,
  });
  const busy = small.hunt.store.sql.value("SELECT id FROM logs.entity WHERE value = '203.0.113.5'");
  expect(small.api.sightings(busy, 1)).toMatchObject({
    first: Date.parse('2024-03-05T09:59:00Z'),
    last: Date.parse('2024-03-05T10:00:04Z'),
    lines: [{ sourceName: 'access.log', line: 1 }],
    hasMore: true,
  });
});

test('a record names the session that took it, or none', async () => {
  const holders = async (source, line) => {
    const [[id]] = await small.rows(
      `SELECT record_id FROM records WHERE source = '${source}' AND line = ${line}`,
    );
    return small.api.holders(id);
  };
  expect((await holders('auth.log', 2))[0]).toMatchObject({
    type: 'x-session',
    label: expect.stringMatching(/^sshd .*41/),
  });
  expect(await holders('access.log', 4)).toEqual([]);
});

test('a row of a GROUP leads to what it counts, until its input changes', async () => {
  const { reads, writes, outputs } = await small.run(
    'p = GET process\ng = GROUP p BY name WITH COUNT(pid)\nDISP g',
  );
  const members = () =>
    small.api.membersHuntflow(outputs[2].statement, [...reads, ...writes], [['name', 'id']]);
  expect((await small.hunt.execute(members()))[0]).toMatchObject({ entities: 2 });
  await small.hunt.execute("p = GET process WHERE name = 'sh'");
  expect(members()).toBeUndefined();
});

test('so does a row of a GROUP by time', async () => {
  const text = 'e = GET x-oca-event\nh = GROUP e BY BIN(created, 10m), action WITH COUNT(type) AS n\nDISP h';
  const { writes, outputs } = await small.run(text);
  const { statement, columns, rows } = outputs[2];
  expect(rows.length).toBeGreaterThan(3);
  for (const row of rows) {
    const named = columns.map((name, index) => [name, row[index]]);
    const [members] = await small.hunt.execute(small.api.membersHuntflow(statement, writes, named));
    expect(members.entities).toBe(row[columns.indexOf('n')]);
  }
});

test('a process tree joins the variable through its ancestors', async () => {
  await small.hunt.execute("leaves = GET process WHERE name IN ('id', 'curl')");
  const { rows, total } = await small.api.processTree('leaves');
  expect(rows.map(({ guides, pid, isMember }) => `${guides}${pid}${isMember ? '*' : ''}`)).toEqual([
    '1',
    '└100',
    ' ├101*',
    ' ├102',
    ' │└103*',
    ' └101*',
  ]);
  expect(total).toBe(3);
});

test('a graph expands along references in both directions', async () => {
  await small.hunt.execute("shell = GET process WHERE name = 'sh'");
  const { members } = await small.api.graph('shell');
  const labels = small.api.neighbours(members[0]).nodes.map(({ label }) => label);
  expect(labels).toEqual(
    expect.arrayContaining(['bash (pid 100)', 'curl (pid 103)', 'process-start success']),
  );
  expect(labels).not.toContain('id (pid 101)');
});

const others = await openCase(
  filesOf({
    'mail.log': [
      '2024-03-05T10:00:00Z mx postfix/qmgr[1]: 4A1B2C3D4E: from=<billing@example.test>, size=10, nrcpt=1 (queue active)',
      '2024-03-05T10:00:01Z mx postfix/qmgr[1]: 4A1B2C3D4E: removed',
    ].join('\n'),
    'system.xml':
      '<Event xmlns="http://schemas.microsoft.com/win/2004/08/events/event"><System><Provider Name="Service Control Manager"/><EventID>7045</EventID><TimeCreated SystemTime="2024-03-05T10:00:00.000Z"/><Channel>System</Channel><Computer>fs-01</Computer></System><EventData><Data Name="ServiceName">updater</Data></EventData></Event>',
    'trail.json': JSON.stringify({
      eventVersion: '1.08',
      eventTime: '2024-03-05T10:00:00Z',
      eventSource: 's3.amazonaws.com',
      eventName: 'ListBuckets',
      awsRegion: 'eu-west-1',
      sourceIPAddress: '203.0.113.5',
      errorCode: 'AccessDenied',
      userIdentity: { type: 'IAMUser', userName: 'svc-backup' },
    }),
    'dns.log': JSON.stringify({
      ts: 1709632800,
      uid: 'C1',
      'id.orig_h': '192.0.2.1',
      'id.orig_p': 5353,
      'id.resp_h': '192.0.2.53',
      'id.resp_p': 53,
      proto: 'udp',
      query: 'example.test',
      qtype_name: 'A',
    }),
  }),
);

test.each(STARTER_RECIPES.map(({ title }) => title))(
  'the starter "%s" runs wherever it is offered, and finds something',
  async (title) => {
    let found = 0;
    for (const { api, rows } of [sample, small, others, bundle]) {
      const starter = api.catalogue().starters.find((each) => each.title === title);
      if (starter) found += (await rows(starter.huntflow, 'huntflow')).length;
    }
    expect(found).toBeGreaterThan(0);
  },
);

test('starters fit the loaded formats', () => {
  const titles = small.api.catalogue().starters.map(({ title }) => title);
  expect(titles).toContain('Failed logins by address');
  expect(titles).not.toContain('Windows persistence');
});
