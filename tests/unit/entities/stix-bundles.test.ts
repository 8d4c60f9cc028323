import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { identityKey } from '../../../src/entities/identity.ts';
import { resolveBundles } from '../../../src/entities/stix-bundles.ts';
import { BundleScanner } from '../../../src/formats/stix-scanner.ts';
import { stixFormat } from '../../../src/formats/stix.ts';
import { openHunt, rowsOf, timeAt } from '../analytics/support.ts';

const observed = (seconds, ...objects) => ({
  type: 'observed-data',
  id: `observed-data--${seconds}`,
  first_observed: timeAt(seconds),
  last_observed: timeAt(seconds),
  objects: { ...objects },
});
const bundleText = (objects) => JSON.stringify({ type: 'bundle', id: 'bundle--1', objects }, null, 1);

async function resolve(...bundles) {
  const problems = [];
  const read = async (bundle, sourceId) => {
    const content = new Blob([typeof bundle === 'string' ? bundle : bundleText(bundle)]);
    const records = [];
    const context = {
      origin: { sourceId, format: stixFormat },
      content,
      warn: (message) => problems.push(message),
    };
    for await (const batch of stixFormat.read(context)) records.push(...batch);
    return { sourceId, records };
  };
  const observations = resolveBundles(await Promise.all(bundles.map(read)), ({ line }, reason) =>
    problems.push(`${line}: ${reason}`),
  );
  const of = (type) =>
    [...new Set(observations.flatMap(({ entities }) => entities))].filter((entity) => entity.type === type);
  return { observations, problems, of };
}

test('finds the same objects wherever the bytes are cut', () => {
  const objects = [{ type: 'a', objects: ['ü "],\\'] }, 5, { type: 'b', '{': [[], {}] }];
  const bytes = new TextEncoder().encode(
    JSON.stringify({ note: 'objects', x: { objects: [1] }, objects, type: 'bundle' }, null, 1),
  );
  const check = (size) => {
    const scanner = new BundleScanner();
    const elements = [];
    for (let at = 0; at < bytes.length; at += size)
      elements.push(...scanner.push(bytes.subarray(at, at + size)));
    expect(elements.map(({ text }) => JSON.parse(text))).toEqual(objects);
    for (const { offset, length, text } of elements)
      expect(Buffer.from(bytes.subarray(offset, offset + length)).toString()).toBe(text);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 60 }), check), { seed: 1 });
});

test('reports malformed objects by position and keeps the rest', async () => {
  const url = (value) => ({ type: 'url', value });
  const objects = [
    observed(1, url('a')),
    'text',
    { ...observed(2), first_observed: 'noon' },
    observed(3, {}, url('b')),
    observed(4, url('c')),
  ];
  const { problems, of } = await resolve(bundleText(objects).slice(0, -30));
  expect(of('url').map(({ attributes }) => attributes.value)).toEqual(['a', 'b']);
  expect(problems).toEqual([
    expect.stringMatching(/^Object 2 .* not a JSON object/),
    expect.stringMatching(/^Object 3 .*"first_observed" is not a time/),
    expect.stringMatching(/^Object 5 .* not valid JSON/),
    'The bundle is cut short or damaged at object 5.',
    '4: its object "0" has no valid "type"',
  ]);
});

test.each([
  ['file', { name: 'a', hashes: { MD5: '1', 'SHA-256': '2' } }, { name: 'a', 'hashes.MD5': '1' }, true],
  [
    'file',
    { name: 'a', 'parent_directory_ref.path': '/x' },
    { name: 'a', 'parent_directory_ref.path': '/y' },
    false,
  ],
  ['user-account', { user_id: '0' }, { user_id: '0', account_login: 'root' }, false],
  ['process', { pid: 1 }, { pid: 1 }, false],
  ['x-custom', { value: 'a' }, { value: 'a' }, false],
  ['url', {}, {}, false],
])('%s %o and %o are one: %s', (type, a, b, isSame) => {
  expect(identityKey(type, a) !== undefined && identityKey(type, a) === identityKey(type, b)).toBe(isSame);
});

describe('processes without a unique id', () => {
  const seen = (seconds, name, parentPid?, hostname = 'a') =>
    observed(
      seconds,
      { type: 'process', pid: 7, name, parent_ref: parentPid && 2 },
      { type: 'x-oca-asset', hostname },
      { type: 'process', pid: parentPid },
    );

  test.each([
    ['name and parent, within a day', [seen(0, 'sh', 1), seen(86_399, 'sh', 1)], 1],
    ['name and parent, a day apart', [seen(0, 'sh', 1), seen(86_400, 'sh', 1)], 2],
    ['name, within the hour', [seen(0, 'sh'), seen(3599, 'sh', 1)], 1],
    ['name, an hour apart', [seen(0, 'sh'), seen(3600, 'sh')], 2],
    ['parent, within the hour', [seen(0, 'sh', 1), seen(3599, '', 1)], 1],
    ['pid alone, within five seconds', [seen(0, 'sh'), seen(4.9, '')], 1],
    ['pid alone, five seconds apart', [seen(0, ''), seen(5, '')], 2],
    ['a chain of matches, out of order', [seen(6000, 'sh'), seen(0, 'sh'), seen(3000, 'sh')], 1],
    ['two hosts', [seen(0, 'sh', 1), seen(1, 'sh', 1, 'b')], 2],
  ])('%s', async (_, objects, count) => {
    const rows = (await resolve(objects)).of('process').filter(({ attributes }) => attributes.pid === 7);
    expect(new Set(rows.map((row) => row.attributes.x_same_entity ?? row)).size).toBe(count);
  });

  test('either name of one that ran exec leads to its children', async () => {
    const child = observed(
      60,
      { type: 'process', pid: 8, name: 'id', parent_ref: '1' },
      { type: 'process', pid: 7, name: 'sh' },
      { type: 'x-oca-asset', hostname: 'a' },
    );
    const hunt = await openHunt({ 'b.json': bundleText([seen(0, 'sh'), seen(2, 'python3'), child]) });
    expect(
      await rowsOf(
        hunt,
        "p = GET process WHERE name = 'python3' c = FIND process CREATED BY p DISP c ATTR name",
      ),
    ).toEqual([['id']]);
  });
});

test('later occurrences fill gaps and lists unite, across bundles', async () => {
  const sighting = (port, more) =>
    observed(
      port,
      { type: 'process', x_unique_id: 'u', opened_connection_refs: ['1', 'nothing'], ...more },
      { type: 'network-traffic', dst_port: port },
    );
  const { of } = await resolve(
    [sighting(80, { name: 'a' })],
    [sighting(443, { name: 'a', cwd: '/' }), sighting(80, JSON.parse('{"__proto__": {"x": 1}}'))],
  );
  const [process, ...others] = of('process');
  expect(others).toEqual([]);
  expect(JSON.stringify(process.attributes)).toBe(
    '{"x_unique_id":"u","name":"a","cwd":"/","__proto__":{"x":1}}',
  );
  expect(process.references.opened_connection_refs.map(({ attributes }) => attributes.dst_port)).toEqual([
    80, 443,
  ]);
});

test('STIX 2.1 objects go by id, and one that no record lists is still found', async () => {
  const objects = [
    { type: 'identity', id: 'identity--1' },
    { ...observed(0), objects: undefined, object_refs: ['process--1', 'file--1', 'file--2'] },
    {
      type: 'process',
      id: 'process--1',
      pid: 7,
      image_ref: 'file--1',
      extensions: { 'windows-service-ext': { service_dll_refs: ['file--2'] } },
    },
    { type: 'file', id: 'file--1', name: 'a' },
    { type: 'file', id: 'file--2', name: 'a' },
    { type: 'url', id: 'url--1', value: 'alone' },
  ];
  const { of } = await resolve(objects);
  expect(of('file')).toHaveLength(2);
  expect(of('process')[0].references['extensions.windows-service-ext.service_dll_refs']).toEqual([
    of('file')[1],
  ]);
  const hunt = await openHunt({ 'b.json': bundleText(objects) });
  expect(await rowsOf(hunt, 'p = GET process f = FIND file LOADED BY p DISP f ATTR id')).toEqual([
    ['file--1'],
  ]);
  expect(await rowsOf(hunt, 'u = GET url DISP u ATTR value')).toEqual([['alone']]);
});
