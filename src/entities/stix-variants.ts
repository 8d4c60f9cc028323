import { isDictionary } from '../formats/stix.ts';
import { VARIANT_KEY } from './identity.ts';
import type { Attributes } from './log-event.ts';
import type { Occurrence } from './stix-occurrence.ts';

/** What an occurrence says, by path, where another could say otherwise. */
type Claims = Map<string, unknown>;

interface Variant {
  claims: Claims;
  members: Occurrence[];
}

/** An attribute path crosses fewer references than this, so later rounds would change no answer. */
const MAX_ROUNDS = 12;
/** Trying every variant would take quadratic time, and one more row loses nothing. */
const MAX_VARIANTS_TRIED = 16;
/** Lists unite, so they never contradict each other. */
const LIST = Symbol('list');
const DICTIONARY = Symbol('dictionary');

function addAttributes(claims: Claims, attributes: Attributes, prefix: string): void {
  for (const [name, value] of Object.entries(attributes)) {
    const path = prefix + name;
    if (value === '' || value === null || value === undefined) continue;
    claims.set(path, Array.isArray(value) ? LIST : isDictionary(value) ? DICTIONARY : value);
    if (isDictionary(value)) addAttributes(claims, value, `${path}.`);
  }
}

function claimsOf({ attributes, references }: Occurrence): Claims {
  const claims: Claims = new Map();
  addAttributes(claims, attributes, '');
  for (const [path, target] of references) if (!Array.isArray(target)) claims.set(path, target.key ?? target);
  return claims;
}

function agree(known: Claims, given: Claims): boolean {
  for (const [path, value] of given) if (known.has(path) && known.get(path) !== value) return false;
  return true;
}

/** An occurrence joins the most recent variant that it does not contradict. */
function variantsOf(occurrences: Occurrence[]): Occurrence[][] {
  if (occurrences.length === 1) return [occurrences];
  const variants: Variant[] = [];
  let recent: Variant[] = [];
  for (const occurrence of occurrences) {
    const claims = claimsOf(occurrence);
    const known = recent.find((each) => agree(each.claims, claims));
    const variant = known ?? { claims, members: [] };
    if (!known) variants.push(variant);
    for (const [path, value] of claims) variant.claims.set(path, value);
    variant.members.push(occurrence);
    if (recent[0] !== variant)
      recent = [variant, ...recent.filter((each) => each !== variant)].slice(0, MAX_VARIANTS_TRIED);
  }
  return variants.map(({ members }) => members);
}

/**
 * Gives other keys to the occurrences of an entity that contradict each other, since in one merged
 * row the later value could not be searched for. `occurrences` are in time order.
 */
export function separateVariants(occurrences: Iterable<Occurrence>): void {
  const byKey = new Map<string, Occurrence[]>();
  for (const occurrence of occurrences) {
    if (occurrence.key === undefined) continue;
    const group = byKey.get(occurrence.key);
    if (group) group.push(occurrence);
    else byKey.set(occurrence.key, [occurrence]);
  }
  const entities = [...byKey.values()].filter((group) => group.length > 1);

  // Parting one entity can make the references to it disagree.
  let groups = entities;
  let nextKey = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const parted = groups.map(variantsOf);
    if (parted.every((variants) => variants.length === 1)) break;
    for (const members of parted.flatMap((variants) => variants.slice(1))) {
      const key = `#${nextKey++}`;
      for (const member of members) member.key = key;
    }
    groups = parted.flat();
  }

  entities.forEach((group, index) => {
    if (group.every(({ key }) => key === group[0]?.key)) return;
    for (const { attributes } of group) attributes[VARIANT_KEY] = index + 1;
  });
}
