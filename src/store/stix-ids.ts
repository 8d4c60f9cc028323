import { createSHA1, type IHasher } from 'hash-wasm';
import type { Connection, SqlValue } from './connection.ts';
import { decodeRecordIds } from './record-ids.ts';
import { typeCodeOf } from './schema.ts';

/** The namespace that STIX 2.1 gives for the version 5 UUIDs of observables. */
const NAMESPACE = Uint8Array.from('00abedb4aa42466c9c01fed23315a9b7'.match(/../g)!, (hex) =>
  parseInt(hex, 16),
);

const IDENTITY_SQL = `SELECT _extra ->> '$.id', _records, _nth, value, path, key, hostname, account_login, user_id,
  name, (SELECT path FROM logs.entity WHERE id = e.parent_directory_ref), _extra -> '$.hashes'
  FROM logs.entity e WHERE id = ?`;

export type StixIdOf = (entityId: number) => string;

export const createIdHasher: () => Promise<IHasher> = createSHA1;

/**
 * An entity's `id` is the one that its data gave. Otherwise it comes from the record where the
 * entity begins, or for a shared entity from its identity, and never from the order of imports.
 */
export function stixIds(
  sql: Connection,
  hasher: IHasher,
  types: readonly string[],
  sha256BySource: ReadonlyMap<SqlValue, string>,
): StixIdOf {
  return (entityId) => {
    const type = types[typeCodeOf(entityId)];
    const [given, records = null, nth, ...identity] = sql.all(IDENTITY_SQL, [entityId])[0] ?? [];
    if (typeof given === 'string') return given;
    const [first] = decodeRecordIds(records);
    const [source = null, line] =
      first === undefined ? [] : sql.all('SELECT source, line FROM logs.record WHERE id = ?', [first])[0]!;
    const name = JSON.stringify([
      type,
      nth,
      first === undefined ? identity : [sha256BySource.get(source), line],
    ]);
    const hex = hasher.init().update(NAMESPACE).update(name).digest();
    const variant = ((parseInt(hex[16]!, 16) & 3) | 8).toString(16);
    const parts = [
      hex.slice(0, 8),
      hex.slice(8, 12),
      `5${hex.slice(13, 16)}`,
      variant + hex.slice(17, 20),
      hex.slice(20, 32),
    ];
    return `${type}--${parts.join('-')}`;
  };
}
