import type { FieldValue } from '../formats/record.ts';
import type { Attributes } from './log-event.ts';

/** The attribute that a bare string sets in NEW and LOAD. Any other type has `value`. */
const DEFAULT_ATTRIBUTE: ReadonlyMap<string, string> = new Map([
  ['process', 'name'],
  ['file', 'name'],
  ['mutex', 'name'],
  ['software', 'name'],
  ['user-account', 'user_id'],
  ['directory', 'path'],
  ['autonomous-system', 'number'],
  ['windows-registry-key', 'key'],
  ['x509-certificate', 'serial_number'],
  ['x-oca-asset', 'hostname'],
  ['x-oca-event', 'action'],
]);

export const defaultAttribute = (type: string): string => DEFAULT_ATTRIBUTE.get(type) ?? 'value';

/** Stands for the one hash that identifies an object which may carry several. */
const HASH_PATH = 'hashes';

/** The paths whose values must all agree for two occurrences to be one entity. */
export const IDENTITY_PATHS: ReadonlyMap<string, readonly string[]> = new Map([
  ['ipv4-addr', ['value']],
  ['ipv6-addr', ['value']],
  ['mac-addr', ['value']],
  ['domain-name', ['value']],
  ['url', ['value']],
  ['email-addr', ['value']],
  ['directory', ['path']],
  ['mutex', ['name']],
  ['autonomous-system', ['number']],
  ['windows-registry-key', ['key']],
  ['user-account', ['user_id', 'account_login', 'account_type']],
  ['file', [HASH_PATH, 'name', 'parent_directory_ref.path']],
  [
    'network-traffic',
    ['start', 'end', 'src_ref.value', 'dst_ref.value', 'src_port', 'dst_port', 'protocols'],
  ],
  ['email-message', ['from_ref.value', 'subject', 'body']],
  ['artifact', [HASH_PATH, 'payload_bin']],
  ['software', ['name', 'cpe', 'swid', 'vendor', 'version']],
  ['x509-certificate', [HASH_PATH, 'serial_number']],
  ['x-oca-asset', ['host_id', 'device_id', 'name', 'hostname']],
  ['process', ['x_unique_id']],
]);

/** The order in which STIX picks the hash that goes into an object's id. */
const PREFERRED_HASHES = ['MD5', 'SHA-1', 'SHA-256', 'SHA-512'];

const isPresent = (value: FieldValue | undefined): value is FieldValue =>
  value !== undefined && value !== null && value !== '';

function identifyingHash(attributes: Attributes): FieldValue | undefined {
  const { hashes } = attributes;
  const found = new Map(typeof hashes === 'object' && hashes !== null ? Object.entries(hashes) : []);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('hashes.')) found.set(name.slice('hashes.'.length).replaceAll("'", ''), value);
  }
  const name = [...PREFERRED_HASHES, ...[...found.keys()].sort()].find((each) => isPresent(found.get(each)));
  return name === undefined ? undefined : [name, found.get(name) ?? null];
}

/**
 * Equal for occurrences of one entity, and undefined for one that is never the same as another.
 * References in `attributes` are dotted paths (`dst_ref.value`); `hashes` may be dotted or nested.
 */
export function identityKey(type: string, attributes: Attributes): string | undefined {
  const values = IDENTITY_PATHS.get(type)?.map((path) => {
    const value = path === HASH_PATH ? identifyingHash(attributes) : attributes[path];
    return isPresent(value) ? value : null;
  });
  return values?.some(isPresent) ? JSON.stringify([type, ...values]) : undefined;
}

/**
 * An entity whose records disagree is a row for each variant, so that every value can be searched
 * for. The rows share this attribute, and GET and FIND return them together.
 */
export const VARIANT_KEY = 'x_same_entity';
