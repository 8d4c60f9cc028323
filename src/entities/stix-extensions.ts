import { isDictionary } from '../formats/stix.ts';
import { newOccurrence, type Occurrence } from './stix-occurrence.ts';

/** The extensions that the relations treat as types, by the type that carries them. */
const EXTENSION_TYPES: ReadonlyMap<string, string> = new Map([
  ['file', 'archive-ext'],
  ['process', 'windows-service-ext'],
]);

/** The owner's nested extension as an object of its own, which refers back to it. */
export function extensionOf(owner: Occurrence): Occurrence | undefined {
  const type = EXTENSION_TYPES.get(owner.type);
  const { extensions } = owner.attributes;
  const attributes = type && extensions && isDictionary(extensions) ? extensions[type] : undefined;
  if (!type || !attributes || !isDictionary(attributes)) return undefined;

  const extension = newOccurrence(type, owner.key && `${type} of ${owner.key}`);
  Object.assign(extension.attributes, attributes);
  const prefix = `extensions.${type}.`;
  for (const [path, target] of owner.references) {
    if (path === 'creator_user_ref') extension.references.set(path, extension.references.get(path) ?? target);
    if (path.startsWith(prefix)) extension.references.set(path.slice(prefix.length), target);
  }
  extension.references.set(`${owner.type}_ref`, owner);
  return extension;
}
