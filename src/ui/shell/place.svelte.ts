import type { Scope, Target, TimeRange } from '../../hunt/explore/scope.ts';
import { parseRoute, routeHash, type ParamChanges, type ViewName } from './route.ts';

function parseRange(text: string | undefined): TimeRange | undefined {
  const [from = NaN, to = NaN] = text?.split('_').map(Number) ?? [];
  return from < to && Number.isFinite(to - from) ? { from, to } : undefined;
}

function parseTarget(text: string | undefined): Target | undefined {
  const [, kind, id] = /^(entity|record)-(\d+)$/.exec(text ?? '') ?? [];
  return kind === 'entity' || kind === 'record' ? { kind, id: Number(id) } : undefined;
}

/** Where the user is. All of it lives in the address, so Back, Forward and reload keep it. */
class Place {
  private route = $state.raw(parseRoute(location.hash));
  // Text first, so that the objects below change only when their own parameter does.
  private readonly rangeText = $derived(this.param('range'));
  private readonly sourcesText = $derived(this.param('sources'));
  private readonly inspectedText = $derived(this.param('inspect'));

  readonly view: ViewName = $derived(this.route.view);
  /** The time range and source filter that Overview, Sessions and Records share. */
  readonly scope: Scope = $derived({
    range: parseRange(this.rangeText),
    sourceIds: this.sourcesText?.split('_').map(Number).filter(Number.isInteger),
  });
  readonly inspected: Target | undefined = $derived(parseTarget(this.inspectedText));

  constructor() {
    addEventListener('popstate', () => (this.route = parseRoute(location.hash)));
  }

  param(name: string): string | undefined {
    return this.route.params.get(name);
  }

  /** Goes to a view, keeping the parameters that `changes` does not name. */
  go(view: ViewName, changes: ParamChanges = {}): void {
    this.visit(routeHash(view, this.route.params, changes), false);
  }

  /** Changes parameters without a step in the history: for typing and selecting. */
  replace(changes: ParamChanges): void {
    this.visit(routeHash(this.view, this.route.params, changes), true);
  }

  /** Forgets every parameter, as when another case opens. */
  reset(view: ViewName, changes: ParamChanges = {}, replaces = false): void {
    this.visit(routeHash(view, parseRoute('').params, changes), replaces);
  }

  setRange(range: TimeRange | undefined): void {
    this.go(this.view, { range: range && `${Math.floor(range.from)}_${Math.ceil(range.to)}`, at: undefined });
  }

  setSources(sourceIds: readonly number[] | undefined): void {
    this.go(this.view, { sources: sourceIds && (sourceIds.join('_') || 'none'), at: undefined });
  }

  /** Opens the inspector beside the current view, or closes it. */
  inspect(target: Target | undefined): void {
    const changes = { inspect: target && `${target.kind}-${target.id}` };
    if (this.inspected && target) this.replace(changes);
    else this.go(this.view, changes);
  }

  /** Shows a record among its neighbours in time, with no filter in the way. */
  showRecord(recordId: number): void {
    const filters = { range: undefined, sources: undefined, search: undefined, unparsed: undefined };
    this.go('records', { ...filters, at: recordId, inspect: `record-${recordId}` });
  }

  showSession(sessionId: number): void {
    this.go('sessions', { session: sessionId, inspect: undefined });
  }

  private visit(hash: string, replaces: boolean): void {
    if (hash === location.hash) return;
    if (replaces) history.replaceState(null, '', hash);
    else history.pushState(null, '', hash);
    this.route = parseRoute(hash);
  }
}

export const place = new Place();
