import type { TimeRange } from '../../hunt/explore/scope.ts';
import type { Source } from '../../store/source.ts';
import { workspace } from '../cases/workspace.svelte.ts';
import { place } from '../shell/place.svelte.ts';

const positionsById = (sources: Source[]): Map<number, number> =>
  new Map(sources.map((source, position) => [source.id, position]));

function extentOf(sources: Source[]): TimeRange | undefined {
  const times = sources.flatMap(({ first, last }) =>
    first && last ? [Date.parse(first), Date.parse(last)] : [],
  );
  times.sort((a, b) => a - b);
  const [from, last] = [times[0], times.at(-1)];
  return from === undefined || last === undefined ? undefined : { from, to: last + 1 };
}

/** The open case's sources that were read as logs. */
class Logs {
  readonly all = $derived(workspace.sources.filter((source) => source.status === 'read'));
  /** Those that pass the source filter. */
  readonly shown = $derived(this.all.filter(({ id }) => place.scope.sourceIds?.includes(id) ?? true));
  /** From the first record of the shown sources to just after their last. */
  readonly extent = $derived(extentOf(this.shown));
  private readonly positions = $derived(positionsById(this.all));

  /** It also picks the source's colour. */
  positionOf(sourceId: number): number {
    return this.positions.get(sourceId) ?? this.all.length;
  }

  get(sourceId: number): Source | undefined {
    return this.all[this.positionOf(sourceId)];
  }

  nameOf(sourceId: number): string {
    return this.get(sourceId)?.name ?? '';
  }
}

export const logs = new Logs();
