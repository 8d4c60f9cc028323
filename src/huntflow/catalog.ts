import { VARIANT_KEY } from '../entities/identity.ts';
import { hasColumn } from '../store/entity-row.ts';
import { fieldAttribute, RAW_ATTRIBUTE } from '../store/field-names.ts';
import type { Source } from '../store/source.ts';
import type { Store } from '../store/store.ts';
import { nearNames } from './suggest.ts';
import { spellPath, type Path } from './syntax/path.ts';

/** The start of a path that is a reference, and what remains. */
export interface Hop {
  steps: string[];
  isList: boolean;
  targets: string[];
  rest: string[];
}

/** The types whose `x_` attributes reach the fields of their records. */
export const hasOriginalFields = (types: readonly string[]): boolean =>
  types.includes('x-oca-event') || types.includes('x-session');

/** The attribute by which a path such as `x_id.orig_h` reaches an original field. */
export const originalFieldOf = (steps: readonly string[]): string | undefined =>
  steps[0]?.startsWith('x_') ? fieldAttribute(steps.join('.').slice('x_'.length)) : undefined;

/** What the case holds: its sources, types and attributes. */
export class Catalog {
  private readonly remembered = new Map<string, string[]>();
  private revision = -1;

  constructor(readonly store: Store) {}

  /** The sources that gave entities. */
  logs(): Source[] {
    return this.store.sources().filter(({ status }) => status === 'read');
  }

  logIds(): number[] {
    return this.logs().map(({ id }) => id);
  }

  /** Those that have entities. */
  types(): string[] {
    // The events of a log without times may have nothing but their original fields.
    const hasEvents = this.logs().some(
      ({ format, records, unparsed }) => format !== 'stix' && records > unparsed,
    );
    return [...new Set(this.store.types)].filter(
      (type) =>
        type !== 'observed-data' &&
        ((hasEvents && type === 'x-oca-event') || this.attributes([type]).length > 0),
    );
  }

  /** Dotted names of what is stored, so without `id`, `type` and original fields. */
  attributes(types: readonly string[]): string[] {
    return this.remember(['attributes', types], () =>
      types
        .flatMap((type) => this.store.attributesOf(type))
        .filter((name) => name !== 'id' && name !== VARIANT_KEY),
    );
  }

  originalFields(types: readonly string[]): string[] {
    if (!hasOriginalFields(types)) return [];
    return this.remember(['fields'], () => {
      const logs = this.logs().filter(({ format }) => format !== 'stix');
      return logs.length > 0
        ? [RAW_ATTRIBUTE, ...logs.flatMap(({ fields }) => fields.map(fieldAttribute))]
        : [];
    });
  }

  targets(types: readonly string[], attribute: string): string[] {
    if (!/_refs?$/.test(attribute)) return [];
    return this.remember(['targets', types, attribute], () =>
      types.flatMap((type) => this.store.referenceTargets(type, attribute)),
    );
  }

  firstHop(types: readonly string[], path: readonly string[]): Hop | undefined {
    for (let taken = 1; taken <= path.length; taken++) {
      const steps = path.slice(0, taken);
      const name = steps.join('.');
      const targets = this.targets(types, name);
      if (targets.length > 0)
        return { steps, isList: name.endsWith('_refs'), targets, rest: path.slice(taken) };
    }
    return undefined;
  }

  /** Follows every reference of a path, and gives the types reached with the steps that remain. */
  follow(type: string, path: readonly string[]): { types: string[]; rest: string[] } {
    let reached = { types: [type], rest: [...path] };
    for (let hop; (hop = this.firstHop(reached.types, reached.rest));) {
      reached = { types: hop.targets, rest: hop.rest };
    }
    return reached;
  }

  /** False is not certain, since the names of a large source's fields come from a sample. */
  knows(type: string, path: Path): boolean {
    const { types, rest } = this.follow(type, path.steps);
    const key = rest.join('.');
    return (
      ['', 'id', 'type'].includes(key) ||
      this.attributes(types).some(
        (name) =>
          name === key || name.startsWith(`${key}.`) || (key.startsWith(`${name}.`) && !hasColumn(name)),
      ) ||
      this.originalFields(types).includes(originalFieldOf(rest) ?? '')
    );
  }

  /** Spelled paths: those of the types themselves, then those one reference away. */
  paths(types: readonly string[]): string[] {
    const own = this.attributes(types);
    const referenced = own.flatMap((name) => {
      const prefix = spellPath(name) + (name.endsWith('_refs') ? '[*]' : '');
      return this.attributes(this.targets(types, name)).map((inner) => `${prefix}.${spellPath(inner)}`);
    });
    return [...new Set([...own.map(spellPath), 'id', ...referenced, ...this.originalFields(types)])];
  }

  nearPaths(type: string, path: Path, others: readonly string[] = []): string[] {
    const { types, rest } = this.follow(type, path.steps);
    const prefix = path.steps.slice(0, path.steps.length - rest.length).map((step) => `${step}.`);
    const near = nearNames(rest.join('.'), [...(prefix.length === 0 ? others : []), ...this.paths(types)]);
    return near.map((name) => prefix.join('') + name);
  }

  private remember(key: unknown[], find: () => string[]): string[] {
    if (this.revision !== this.store.revision) this.remembered.clear();
    this.revision = this.store.revision;
    const text = JSON.stringify(key);
    const found = this.remembered.get(text) ?? [...new Set(find())];
    this.remembered.set(text, found);
    return found;
  }
}
