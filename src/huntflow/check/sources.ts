import { isOfTypeSql } from '../../store/schema.ts';
import type { Source } from '../../store/source.ts';
import type { Catalog } from '../catalog.ts';
import type { Area } from '../compile/scope.ts';
import { listWords, Mistake } from '../errors.ts';
import { nearNames } from '../suggest.ts';
import type { Name } from '../syntax/ast.ts';

export const ALL_SOURCES = 'case://all';
export const BUILT_IN_SCHEMES = ['file', 'http', 'https', 'stixshifter'];

export const schemeOf = (uri: string): string | undefined => /^([\w+-]+):\/\//.exec(uri)?.[1]?.toLowerCase();

const baseName = (path: string): string => path.split(/[/\\]/).findLast(Boolean) ?? '';
const unpackedName = (name: string): string => name.replace(/\.(gz|zst|xz|bz2)$/i, '');
const stem = (name: string): string => unpackedName(baseName(name)).replace(/\.[^.]*$/, '');
const isAddress = (host: string): boolean => /^[\d.]+$|:/.test(host);

/** What names the source alone: its name, or its number when another has that name too. */
export function uniqueName(catalog: Catalog, { id, name }: Source): string {
  return catalog.logs().some((other) => other.name === name && other.id !== id) ? `case://${id}` : name;
}

/** Enough to tell apart two files of one name. */
export function sourceSummary({ name, records, first }: Source): string {
  const count = `${records.toLocaleString('en')} ${records === 1 ? 'record' : 'records'}`;
  return `${name}, ${count}${first ? ` from ${first}` : ''}`;
}

export function hostNames({ store }: Catalog): string[] {
  return store.sql
    .all(`SELECT DISTINCT hostname FROM logs.entity WHERE ${isOfTypeSql(store.types, 'x-oca-asset', 'id')}`)
    .flatMap(([name]) => (typeof name === 'string' ? name : []));
}

function pathOf(uri: string): string {
  const path = uri.replace(/^[\w+-]+:\/\//, '');
  if (!/^https?:/i.test(uri)) return path;
  const bare = path.replace(/[?#].*/, '');
  try {
    return decodeURIComponent(bare);
  } catch {
    return bare;
  }
}

/** The sources that the most exact rule finds. */
function sourcesNamed({ store }: Catalog, uri: string): Source[] {
  const number = /^case:\/\/(\d+)$/i.exec(uri)?.[1];
  const numbered = store.sources().filter(({ id }) => String(id) === number);
  if (numbered.length > 0) return numbered;
  const path = pathOf(uri);
  const base = baseName(path);
  const aliases = new Map(Object.entries(store.aliases));
  const aliased = aliases.get(uri) ?? aliases.get(path) ?? aliases.get(base);
  const rules: ((name: string) => boolean)[] = [
    (name) => name === uri || name === path,
    (name) => name === aliased,
    (name) => `/${name}`.endsWith(`/${path}`) || (name.includes('/') && path.endsWith(`/${name}`)),
    (name) => baseName(name) === base,
    (name) => unpackedName(baseName(name)).toLowerCase() === unpackedName(base).toLowerCase(),
    (name) => stem(name) === base,
    (name) => stem(name).toLowerCase() === base.toLowerCase(),
  ];
  for (const rule of base === '' ? [] : rules) {
    const found = store.sources().filter(({ name }) => rule(name));
    const logs = found.filter(({ status }) => status === 'read');
    if (found.length > 0) return logs.length > 0 ? logs : found;
  }
  return [];
}

/** One log may call a host `web01` and another `WEB01.corp.example`. */
function hostsNamed(catalog: Catalog, name: Name): string[] {
  const wanted = baseName(pathOf(name.text)).toLowerCase();
  const shortName = (host: string): string => (isAddress(host) ? host : host.replace(/\..*/, ''));
  const known = hostNames(catalog);
  const exact = known.filter((host) => host.toLowerCase() === wanted);
  const relatives = known.filter((host) => shortName(host.toLowerCase()) === shortName(wanted));
  const fullNames = new Set(
    relatives.map((host) => host.toLowerCase()).filter((host) => host !== shortName(host)),
  );
  if (exact.length > 0) return fullNames.size > 1 ? exact : relatives;
  if (wanted !== shortName(wanted)) return [];
  if (fullNames.size < 2) return relatives;
  throw new Mistake(
    `"${name.text}" could be the host ${listWords([...fullNames], 'or')}. Write it in full.`,
    name.span,
  );
}

function unknownSource(catalog: Catalog, name: Name, variables: readonly string[]): Mistake {
  const names = catalog.logs().map((source) => source.name);
  const hosts = hostNames(catalog);
  const wanted = baseName(pathOf(name.text));
  const prefix = name.text.endsWith(wanted) ? name.text.slice(0, name.text.length - wanted.length) : '';
  const candidates = [...names.map(baseName), ...Object.keys(catalog.store.aliases), ...hosts];
  const near = nearNames(wanted, prefix ? candidates : [...candidates, ...variables]);
  const loaded = `Loaded: ${listWords(names, 'and')}.${hosts.length > 0 ? ` Hosts: ${listWords(hosts, 'and')}.` : ''}`;
  const message =
    names.length === 0
      ? `"${name.text}" is not loaded, and FROM never fetches. Add the file to the case first.`
      : `No source, alias${prefix ? ' or host' : ', host or variable'} is named "${wanted}". ${loaded} ` +
        `Add the file, or give a loaded source the alias "${wanted}".`;
  return new Mistake(
    message,
    name.span,
    near.map((each) => prefix + each),
  );
}

function ambiguousSource(catalog: Catalog, name: Name, sources: Source[]): Mistake {
  const names = sources.map((source) => uniqueName(catalog, source));
  const choices = sources.map((source, index) =>
    names[index] === source.name ? source.name : `${names[index]} (${sourceSummary(source)})`,
  );
  const numbered = sources
    .filter((source, index) => names[index] !== source.name)
    .map(({ id }) => `case://${id}`);
  const advice =
    numbered.length > 0 ? 'Name one, or several with commas.' : 'Write its whole name, or give it an alias.';
  return new Mistake(`"${name.text}" could be ${listWords(choices, 'or')}. ${advice}`, name.span, numbered);
}

/** What a name after FROM stands for: a source by its name or alias, else a host, else a folder or archive. */
export function resolveSource(catalog: Catalog, name: Name, variables: readonly string[] = []): Area {
  if (name.text.toLowerCase() === ALL_SOURCES) {
    if (catalog.logs().length > 0) return { sources: catalog.logIds(), isOpen: true };
    throw new Mistake(
      'There is nothing to search yet. Add a log or a STIX bundle to the case first.',
      name.span,
    );
  }
  const [source, ...others] = sourcesNamed(catalog, name.text);
  if (source && others.length > 0) throw ambiguousSource(catalog, name, [source, ...others]);
  if (source?.status === 'read') return { sources: [source.id] };

  const folder = `${pathOf(name.text).replace(/\/$/, '')}/`;
  const inside = catalog.logs().filter((each) => `/${each.name}`.includes(`/${folder}`));
  const hosts = hostsNamed(catalog, name);
  if (hosts.length > 0) return { sources: catalog.logIds(), hosts, isOpen: true };
  if (inside.length > 0) return { sources: inside.map(({ id }) => id) };
  if (!source) throw unknownSource(catalog, name, variables);
  const reason = source.reason ? ` ${source.reason}` : '';
  throw new Mistake(
    `"${source.name}" was not read as a log or a STIX bundle.${reason} LOAD reads a table.`,
    name.span,
  );
}
