import type { FieldValue } from '../../formats/record.ts';
import { isDictionary } from '../../formats/stix.ts';
import { AnalyticError } from '../../huntflow/apply-contract.ts';
import type { AnalyticContext } from '../analytic.ts';
import type { Address } from './address.ts';
import { Mmdb } from './mmdb.ts';

export interface Place {
  country?: string;
  city?: string;
  latitude?: number;
  longitude?: number;
  asn?: number;
  network_owner?: string;
}

export type Locator = (address: Address) => Place;

/** The spellings of MaxMind and DB-IP come first, then the flat ones of IPinfo and others. */
function placeOf(record: FieldValue): Place {
  const text = (...paths: string[]): string | undefined =>
    paths
      .map((path) =>
        path
          .split('.')
          .reduce<FieldValue | undefined>((at, key) => (isDictionary(at) ? at[key] : undefined), record),
      )
      .flatMap((value) =>
        typeof value === 'number' || (typeof value === 'string' && value) ? String(value) : [],
      )[0];
  const number = (...paths: string[]): number | undefined => {
    const value = Number(text(...paths)?.replace(/^AS/, ''));
    return Number.isFinite(value) ? value : undefined;
  };
  const place: Place = {
    country: text('country.iso_code', 'country_code', 'country', 'registered_country.iso_code'),
    city: text('city.names.en', 'city'),
    latitude: number('location.latitude', 'latitude', 'lat'),
    longitude: number('location.longitude', 'longitude', 'lng'),
    asn: number('autonomous_system_number', 'traits.autonomous_system_number', 'asn'),
    network_owner: text(
      'autonomous_system_organization',
      'traits.autonomous_system_organization',
      'as_name',
      'organization',
      'isp',
    ),
  };
  return Object.fromEntries(Object.entries(place).filter(([, value]) => value !== undefined));
}

const NOWHERE: Place = {};

function locatorOf(name: string, buffer: ArrayBuffer): Locator {
  const guarded = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new AnalyticError(`${name} is not a sound .mmdb database: ${error.message}.`);
    }
  };
  const database = guarded(() => new Mmdb(buffer));
  const places = new Map<number, Place>();
  return (address) =>
    guarded(() => {
      const offset = database.find(address.toByteArray());
      if (offset === undefined) return NOWHERE;
      const place = places.get(offset) ?? placeOf(database.recordAt(offset));
      places.set(offset, place);
      return place;
    });
}

/** Looks in the file that `database` names, else in all the case's; undefined when there are none. */
export async function openLocator(context: AnalyticContext): Promise<Locator | undefined> {
  const named = context.arguments.text('database');
  const names =
    named === undefined
      ? context.files
          .names()
          .filter((name) => /\.mmdb(\.\w+)?$/i.test(name))
          .sort()
      : [named];
  const locators: Locator[] = [];
  for (const name of names) {
    const blob = await context.files.read(name);
    if (!blob)
      throw new AnalyticError(`The case has no file ${name}. Add it as you would a log.`, {
        argument: 'database',
      });
    locators.push(locatorOf(name, await blob.arrayBuffer()));
  }
  if (locators.length < 2) return locators[0];
  return (address) => locators.reduce<Place>((place, locate) => ({ ...locate(address), ...place }), NOWHERE);
}
