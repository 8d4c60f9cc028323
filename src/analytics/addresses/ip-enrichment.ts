import type { FieldValue } from '../../formats/record.ts';
import { AnalyticError, type AddedColumns, type AnalyticInput } from '../../huntflow/apply-contract.ts';
import type { Analytic, AnalyticContext } from '../analytic.ts';
import {
  counted,
  defaultPaths,
  isPresent,
  namedColumn,
  remembering,
  textOf,
  type PathsByType,
} from '../columns.ts';
import { parseNetwork, scopeOf } from './address.ts';
import { openLocator, type Place } from './geography.ts';

const ADDRESS_PATHS: PathsByType = new Map([
  ['ipv4-addr', ['value']],
  ['ipv6-addr', ['value']],
  ['network-traffic', ['src_ref.value', 'dst_ref.value']],
  ['x-oca-event', ['network_ref.src_ref.value', 'network_ref.dst_ref.value']],
]);
const PLACE_ATTRIBUTES = ['country', 'city', 'latitude', 'longitude', 'asn', 'network_owner'] as const;
const MAX_PINS = 2000;

const ARGUMENTS = [
  {
    name: 'attribute',
    description: 'The address; by default the value, or both ends of traffic.',
    isAttribute: true,
  },
  { name: 'database', description: 'The .mmdb file to use; by default all that the case has.' },
];

/** Each column of addresses, with the prefix of the attributes made from it. */
async function addressColumns(
  input: AnalyticInput,
  context: AnalyticContext,
): Promise<[string, FieldValue[]][]> {
  const named = context.arguments.text('attribute');
  if (named !== undefined) return [['x_', await namedColumn(input, named, 'attribute')]];
  const [first = '', second] = defaultPaths(input, ADDRESS_PATHS);
  if (second === undefined) return [['x_', await input.column(first)]];
  return [
    ['x_src_', await input.column(first)],
    ['x_dst_', await input.column(second)],
  ];
}

export const ipEnrichment: Analytic = {
  name: 'ip-enrichment',
  description:
    'Adds x_ip_scope (private, public or reserved) and, from an .mmdb file, x_country and x_network_owner.',
  arguments: ARGUMENTS,

  async run(input, context) {
    const columns = await addressColumns(input, context);
    const locate = await openLocator(context);
    if (!locate) {
      context.warn(
        'For country and network owner, add .mmdb files to the case, such as GeoLite2-City.mmdb and GeoLite2-ASN.mmdb.',
      );
    }
    const describe = remembering((text) => {
      const address = parseNetwork(text)?.address;
      return address && { scope: scopeOf(address), place: locate?.(address) };
    });
    const added: AddedColumns = {};
    for (const [prefix, column] of columns) {
      const rows = column.map((value) => describe(textOf(value)));
      added[`${prefix}ip_scope`] = rows.map((row) => row?.scope ?? null);
      for (const name of locate ? PLACE_ATTRIBUTES : [])
        added[prefix + name] = rows.map((row) => row?.place?.[name] ?? null);
    }
    return { added };
  },
};

export const pinOnMap: Analytic = {
  name: 'pin-IP-on-map',
  aliases: ['pinip', 'piniponmap'],
  description: 'Draws the addresses on a world map, with locations from a city .mmdb file.',
  arguments: ARGUMENTS,

  async run(input, context) {
    const columns = await addressColumns(input, context);
    const locate = await openLocator(context);
    const advice = 'Add a city database to the case, such as GeoLite2-City.mmdb or dbip-city-lite.mmdb.';
    if (!locate)
      throw new AnalyticError(`The map needs locations, and the case has no .mmdb file. ${advice}`);

    const addresses = new Set(columns.flatMap(([, column]) => column.filter(isPresent).map(textOf)));
    const pins = new Map<string, { latitude: number; longitude: number; label: string; count: number }>();
    let placed = 0;
    let isKnownToDatabase = false;
    for (const text of addresses) {
      const address = parseNetwork(text)?.address;
      const { latitude, longitude, city, country, asn }: Place = address ? locate(address) : {};
      isKnownToDatabase ||= (country ?? asn) !== undefined;
      if (latitude === undefined || longitude === undefined) continue;
      const key = `${latitude} ${longitude}`;
      const pin = pins.get(key) ?? {
        latitude,
        longitude,
        label: [city, country, text].filter(isPresent).join(', '),
        count: 0,
      };
      if (++pin.count === 2) pin.label = [city, country].filter(isPresent).join(', ') || key;
      pins.set(key, pin);
      placed++;
    }
    if (placed === 0 && isKnownToDatabase)
      throw new AnalyticError(`The database has no coordinates for these addresses. ${advice}`);

    const notes = [
      `${placed.toLocaleString('en-US')} of ${counted(addresses.size, 'address', 'addresses')} could be placed.`,
    ];
    if (pins.size > MAX_PINS)
      notes.push(`The busiest ${counted(MAX_PINS, 'place')} of ${pins.size} are drawn.`);
    const busiest = [...pins.values()].sort((a, b) => b.count - a.count).slice(0, MAX_PINS);
    return {
      charts: [{ type: 'map', title: `Addresses of ${input.name}`, note: notes.join(' '), pins: busiest }],
    };
  },
};
