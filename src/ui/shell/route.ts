export const TABS = ['overview', 'sessions', 'records', 'hunt', 'collectors'] as const;
const VIEWS = [...TABS, 'findings'] as const;
export type ViewName = (typeof VIEWS)[number];

export interface Route {
  view: ViewName;
  params: ReadonlyMap<string, string>;
}

/** Reads `#/records?search=root`. Anything else is the Overview. */
export function parseRoute(hash: string): Route {
  const [, path, query] = /^#\/(\w*)(?:\?(.*))?$/s.exec(hash) ?? [];
  return {
    view: VIEWS.find((view) => view === path) ?? 'overview',
    params: new Map(new URLSearchParams(query)),
  };
}

/** Changes to a route's parameters. An absent or empty value removes one. */
export type ParamChanges = Record<string, string | number | undefined>;

export function routeHash(view: ViewName, params: Route['params'], changes: ParamChanges = {}): string {
  const query = new URLSearchParams([...params]);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || value === '') query.delete(name);
    else query.set(name, String(value));
  }
  return `#/${view}${query.size > 0 ? `?${query.toString()}` : ''}`;
}

export const titleOf = (view: ViewName): string => view.charAt(0).toUpperCase() + view.slice(1);
