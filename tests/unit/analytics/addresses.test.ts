import ipaddr from 'ipaddr.js';
import { Reader } from 'mmdb-lib';
import { describe, expect, test } from 'vitest';
import { Mmdb } from '../../../src/analytics/addresses/mmdb.ts';
import { writeMmdb } from './mmdb-writer.ts';
import { applied, openHunt, rowsOf } from './support.ts';

const city = (code, name, latitude, longitude) => ({
  country: { iso_code: code, is_in_european_union: code === 'FI' },
  city: { names: { en: name } },
  location: { latitude, longitude },
  subdivisions: [{ note: 'x'.repeat(300) }],
});
const CITIES = {
  '198.51.100.0/25': city('FI', 'Jyväskylä', 62.2, 25.7),
  '203.0.113.0/24': city('NZ', 'Wellington', -41.3, 174.8),
  '2001:db8::/32': city('CL', 'Santiago', -33.4, -70.7),
};
const DATABASES = {
  'city.mmdb': writeMmdb(CITIES),
  'owners.mmdb': writeMmdb({ '203.0.113.0/24': { asn: 'AS64500', as_name: 'Example Hosting' } }),
};
const values = (...texts) => texts.map((value) => ({ value }));

test.each([24, 28, 32])('reads a database of %i-bit records as mmdb-lib does', (bits) => {
  const bytes = writeMmdb(CITIES, bits);
  const [ours, theirs] = [new Mmdb(bytes.buffer), new Reader(Buffer.from(bytes))];
  const addresses = ['198.51.100.127', '198.51.100.128', '203.0.113.9', '2001:db8::1', '2001:db9::1'];
  const found = addresses.map((address) => ours.find(ipaddr.parse(address).toByteArray()));
  expect(found.map((offset) => offset !== undefined)).toEqual([true, false, true, true, false]);
  expect(found.map((offset) => (offset === undefined ? null : ours.recordAt(offset)))).toEqual(
    addresses.map((address) => theirs.get(address)),
  );
});

describe('ip-enrichment', () => {
  test('tells the scope without a database, and says what to add', async () => {
    const scopes = {
      '172.31.255.1': 'private',
      '172.32.0.1': 'public',
      '100.64.0.1': 'private',
      '127.0.0.1': 'reserved',
      '192.0.2.1': 'reserved',
      '224.0.0.251': 'reserved',
      'fd00::1': 'private',
      '::ffff:10.0.0.1': 'private',
      '2a00::1': 'public',
      '4000::1': 'reserved',
      'port 4624': null,
    };
    const { column, warnings } = await applied(
      'ipv4-addr',
      values(...Object.keys(scopes)),
      'APPLY ip-enrichment ON v',
    );
    expect(column('x_ip_scope')).toEqual(Object.values(scopes));
    expect(warnings.join()).toContain('GeoLite2-City.mmdb');
  });

  test('combines the databases of the case, for both ends of traffic', async () => {
    const traffic = [{ 'src_ref.value': '10.0.0.1', 'dst_ref.value': '203.0.113.9' }];
    const { rows } = await applied('network-traffic', traffic, 'APPLY ip-enrichment ON v', DATABASES);
    expect(rows[0]).toMatchObject({
      x_src_ip_scope: 'private',
      x_dst_country: 'NZ',
      x_dst_asn: 64500,
      x_dst_network_owner: 'Example Hosting',
    });
    expect(rows[0].x_src_country ?? null).toBeNull();
  });

  test('names a database that is cut short', async () => {
    const files = { 'city.mmdb': DATABASES['city.mmdb'].slice(0, 500) };
    await expect(
      applied('ipv4-addr', values('203.0.113.9'), 'APPLY ip-enrichment ON v', files),
    ).rejects.toThrow(/city.mmdb is not a sound/);
  });
});

describe('pin-IP-on-map', () => {
  const addresses = values('203.0.113.1', '203.0.113.2', '198.51.100.1', '10.0.0.1');

  test('pins what the database knows, and counts the rest', async () => {
    const { charts } = await applied('ipv4-addr', addresses, 'APPLY python://pin-IP-on-map ON v', DATABASES);
    expect(charts[0].note).toBe('3 of 4 addresses could be placed.');
    expect(charts[0].pins).toEqual([
      { latitude: -41.3, longitude: 174.8, label: 'Wellington, NZ', count: 2 },
      { latitude: 62.2, longitude: 25.7, label: 'Jyväskylä, FI, 198.51.100.1', count: 1 },
    ]);
  });

  test.each([{}, { 'owners.mmdb': DATABASES['owners.mmdb'] }])('says which file to add', async (files) => {
    await expect(applied('ipv4-addr', addresses, 'APPLY pin-IP-on-map ON v', files)).rejects.toThrow(
      'GeoLite2-City.mmdb',
    );
  });
});

describe('ioc-match', () => {
  const HASH = 'ab'.repeat(32);
  const FEED = `# from a report: good.example\n203.0.113[.]7\n198.51.100.0/25\n2001:DB8:0::/48\nbad(dot)example, hxxps[://]files[.]example/a.ps1\n${HASH.toUpperCase()}\nboss[at]mail[.]example\nbücher.example\nnonsense here\n`;

  test.each([
    ['ipv4-addr', '203.0.113.7', '203.0.113.7'],
    ['ipv4-addr', '203.0.113.70', null],
    ['ipv4-addr', '198.51.100.127', '198.51.100.0/25'],
    ['ipv4-addr', '198.51.100.128', null],
    ['ipv6-addr', '2001:db8::5', '2001:DB8:0::/48'],
    ['ipv6-addr', '::ffff:203.0.113.7', '203.0.113.7'],
    ['domain-name', 'CDN.Bad.example.', 'bad.example'],
    ['domain-name', 'notbad.example', null],
    ['domain-name', 'bad.example.org', null],
    ['domain-name', 'good.example', null],
    ['domain-name', 'xn--bcher-kva.example', 'bücher.example'],
    ['url', 'http://files.example/a.ps1?x=1', 'https://files.example/a.ps1'],
    ['url', 'http://files.example/b.ps1', null],
    ['url', 'http://user@203.0.113.7:8080/', '203.0.113.7'],
    ['url', 'http://fine.example/?from=x.bad.example', null],
    ['email-addr', 'Boss@mail.example', 'boss@mail.example'],
    ['email-addr', 'other@mail.example', null],
  ])('%s %s matches %s', async (type, value, indicator) => {
    const { column, warnings } = await applied(
      type,
      [{ value }],
      "APPLY ioc-match ON v WITH indicators='feed.txt'",
      { 'feed.txt': FEED },
    );
    expect([column('x_ioc'), column('x_ioc_match')]).toEqual([[indicator], [indicator !== null]]);
    expect(warnings).toEqual(['No indicator was found in 1 entry, such as "nonsense here".']);
  });

  test('matches hashes from a UTF-16 file', async () => {
    const files = [HASH, 'ac'.repeat(32)].map((hash) => ({ name: 'a.exe', "hashes.'SHA-256'": hash }));
    const feed = { 'feed.txt': Buffer.from(`\uFEFF${FEED}`, 'utf16le') };
    expect(
      (await applied('file', files, 'APPLY ioc-match ON v WITH indicators=feed.txt', feed)).column(
        'x_ioc_match',
      ),
    ).toEqual([true, false]);
  });

  test.each(['bad', 'bad.value', "['203.0.113[.]7']"])(
    'marks events of a log by indicators=%s',
    async (indicators) => {
      const line = (client) => `${client} - - [06/Jan/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "-"\n`;
      const hunt = await openHunt({ 'access.log': line('203.0.113.7') + line('203.0.113.8') });
      const code = `bad = NEW ipv4-addr ["203.0.113[.]7"] e = GET x-oca-event APPLY ioc-match ON e WITH indicators=${indicators}
      DISP e WHERE x_ioc_match = true ATTR network_ref.src_ref.value`;
      expect(await rowsOf(hunt, code)).toEqual([['203.0.113.7']]);
    },
  );

  test('does not take a missing file for a domain', async () => {
    await expect(
      applied('url', values('/'), "APPLY ioc-match ON v WITH indicators='feed.txt'"),
    ).rejects.toThrow('no variable or file feed.txt');
  });
});
