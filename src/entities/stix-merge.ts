import type { FieldValue } from '../formats/record.ts';
import { isDictionary } from '../formats/stix.ts';
import type { Attributes } from './log-event.ts';
import type { ResolvedEntity } from './observations.ts';
import { emptyDictionary, type Occurrence } from './stix-occurrence.ts';

/** Makes one entity of the occurrences that share a key: later ones fill gaps, and lists unite. */
export class EntityMerger {
  private readonly entities = new Map<string | Occurrence, ResolvedEntity>();
  /** What each list that was ever united holds, so that uniting stays linear. */
  private readonly members = new Map<unknown[], Set<unknown>>();

  entityOf(occurrence: Occurrence): ResolvedEntity {
    const key = occurrence.key ?? occurrence;
    let entity = this.entities.get(key);
    if (!entity) {
      entity = { type: occurrence.type, attributes: emptyDictionary(), references: emptyDictionary() };
      this.entities.set(key, entity);
    }
    return entity;
  }

  merge(occurrence: Occurrence): void {
    const entity = this.entityOf(occurrence);
    this.fillGaps(entity.attributes, occurrence.attributes);
    for (const [path, target] of occurrence.references) {
      const known = entity.references[path];
      if (Array.isArray(target)) {
        const targets = target.map((each) => this.entityOf(each));
        if (Array.isArray(known)) this.unite(known, targets, (each) => each);
        else entity.references[path] = [...new Set(targets)];
      } else if (!known && this.entityOf(target) !== entity) {
        entity.references[path] = this.entityOf(target);
      }
    }
  }

  private fillGaps(known: Attributes, given: Attributes): void {
    for (const [name, value] of Object.entries(given)) {
      const old = known[name];
      if (old === undefined || old === '') known[name] = value;
      else if (isDictionary(old) && isDictionary(value)) this.fillGaps(old, value);
      else if (Array.isArray(old) && Array.isArray(value)) {
        this.unite<FieldValue>(old, value, (item) => JSON.stringify(item));
      }
    }
  }

  private unite<Item>(list: Item[], items: Item[], keyOf: (item: Item) => unknown): void {
    const members = this.members.get(list) ?? new Set(list.map(keyOf));
    this.members.set(list, members);
    for (const item of items) {
      const key = keyOf(item);
      if (!members.has(key)) list.push(item);
      members.add(key);
    }
  }
}
