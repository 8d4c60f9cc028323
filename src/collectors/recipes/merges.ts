import type { FieldValue } from '../../formats/record.ts';
import { detachDeeply } from '../coverage.ts';
import type { RecipeValue } from './recipe-document.ts';
import { asNumber, asText, fieldReader, type FieldReader, type RecordView } from './record-view.ts';

const STRATEGIES = ['first', 'last', 'list', 'distinct', 'count', 'sum', 'min', 'max'] as const;
type Strategy = (typeof STRATEGIES)[number];

export interface Merge {
  name: string;
  strategy: Strategy;
  read: FieldReader;
}

export function compileMerge(name: string, spec: RecipeValue): Merge {
  if (!spec.isMap) {
    const strategy = spec.oneOf(STRATEGIES);
    // A bare `count` counts records, whatever fields they have.
    return { name, strategy, read: strategy === 'count' ? () => true : fieldReader(name) };
  }
  const [entry, ...more] = spec.entries();
  const strategy = STRATEGIES.find((word) => word === entry?.[0]);
  if (!entry || !strategy || more.length > 0) {
    return spec.fail(`expected one of ${STRATEGIES.join(', ')}, alone or with a field as in { sum: bytes }.`);
  }
  return { name, strategy, read: fieldReader(entry[1].text()) };
}

const ITEM_BYTES = 32;

/** The merged fields of one session. */
export class MergedValues {
  private readonly values: (FieldValue | Map<string, FieldValue> | undefined)[];

  constructor(private readonly merges: readonly Merge[]) {
    this.values = merges.map(({ strategy }) => (strategy === 'count' ? 0 : undefined));
  }

  /** Gives about how many more bytes it now holds. */
  add(view: RecordView): number {
    let bytes = 0;
    this.merges.forEach(({ strategy, read }, index) => {
      if (strategy === 'first' && this.values[index] !== undefined) return;
      const value = read(view);
      if (value !== undefined) bytes += this.merge(index, strategy, value);
    });
    return bytes;
  }

  byName(): Map<string, FieldValue | undefined> {
    return new Map(
      this.merges.map(({ name }, index) => {
        const value = this.values[index];
        return [name, value instanceof Map ? [...value.values()] : value];
      }),
    );
  }

  private merge(index: number, strategy: Strategy, value: FieldValue): number {
    const { values } = this;
    const old = values[index];
    switch (strategy) {
      case 'first':
      case 'last':
        values[index] = detachDeeply(value);
        return sizeOf(value) - (old === undefined ? 0 : sizeOf(old as FieldValue));
      case 'list':
        ((values[index] ??= []) as FieldValue[]).push(detachDeeply(value));
        return sizeOf(value);
      case 'distinct': {
        const seen = (values[index] ??= new Map<string, FieldValue>()) as Map<string, FieldValue>;
        if (seen.has(asText(value))) return 0;
        const kept = detachDeeply(value);
        seen.set(asText(kept), kept);
        return sizeOf(value);
      }
      default: {
        const number = strategy === 'count' ? 1 : asNumber(value);
        if (!Number.isFinite(number)) return 0;
        if (typeof old !== 'number') values[index] = number;
        else
          values[index] =
            strategy === 'min' || strategy === 'max' ? Math[strategy](old, number) : old + number;
        return 0;
      }
    }
  }
}

const sizeOf = (value: FieldValue): number => ITEM_BYTES + asText(value).length;
