import { linksFor, STANDARD_TYPES, type Relation } from '../../entities/relations.ts';
import type { AnalyticInfo } from '../apply-contract.ts';
import type { Catalog } from '../catalog.ts';
import { viewedShape, type Shape } from '../check/shapes.ts';
import { ALL_SOURCES, BUILT_IN_SCHEMES, hostNames, sourceSummary, uniqueName } from '../check/sources.ts';
import { Mistake } from '../errors.ts';
import type { Completion } from '../output.ts';
import type { Transform } from '../syntax/ast.ts';
import { parsePath } from '../syntax/path.ts';
import { COMMANDS, KEYWORDS } from '../syntax/vocabulary.ts';
import { instantOf } from '../time.ts';
import type { Surroundings } from './diagnose.ts';
import { KEYWORD_HELP } from './help.ts';
import { placeAt, type Place } from './place.ts';

type Offer = Omit<Completion, 'from'>;
type Situation = Surroundings & Place;

const FUNCTION_KINDS = ['Transform', 'Aggregate', 'BIN'];
const OPERATORS = ['=', '!=', '<', '<=', '>', '>='];
const UNFINISHED_TIME = /\b(?:START|STOP)\s+(?:t?(['"]))?(\d{4}[\dT:-]{0,15})$/i;
const EARLIEST_TIME = '0000-01-01T00:00:00Z';

const offers = (kind: Offer['kind'], labels: readonly string[], detail?: string): Offer[] =>
  labels.map((label) => ({ label, kind, detail }));
const textsOf = ({ tokens }: Place, kind: string): string[] =>
  tokens.filter((token) => token.kind === kind).map(({ text }) => text);
const quotedIfNeeded = (name: string): string =>
  /^[\p{L}\p{N}_./-]+$/u.test(name) ? name : JSON.stringify(name);

/** In the case that the user began to type them. */
function keywords({ word }: Place, tokenKind: string): Offer[] {
  const kind =
    tokenKind === 'Relation' ? 'relation' : FUNCTION_KINDS.includes(tokenKind) ? 'function' : 'keyword';
  return (KEYWORDS.get(tokenKind) ?? []).map((keyword) => {
    const cased = /[a-z]$/.test(word) ? keyword.toLowerCase() : word ? keyword.toUpperCase() : keyword;
    const label = cased.toUpperCase().startsWith(word.toUpperCase())
      ? word + cased.slice(word.length)
      : cased;
    return { label, kind, detail: KEYWORD_HELP.get(keyword.toUpperCase())?.description };
  });
}

/** After a relation, those that it can apply to come first. */
function variables(situation: Situation): Offer[] {
  const [type = '', relation] = [
    textsOf(situation, 'TypeName')[0],
    textsOf(situation, 'Relation')[0]?.toLowerCase(),
  ];
  const fits = (shape: Shape): number =>
    Number([true, false].some((by) => linksFor(type, relation as Relation, by, shape.type ?? '').length > 0));
  return [...situation.shapes]
    .sort(([, a], [, b]) => fits(b) - fits(a))
    .map(([label, shape]) => ({ label, kind: 'variable', detail: shape.type }));
}

/** The paths that continue `typed`, each after `lead`. */
function attributes(catalog: Catalog, shape: Shape | undefined, typed: string, lead = ''): Offer[] {
  const own = offers('attribute', shape?.columns.map((name) => lead + name) ?? []);
  if (shape?.type === undefined || !shape.hasStoredAttributes) return own;
  const finished = parsePath(typed).steps.slice(0, -1);
  const { types, rest } = catalog.follow(shape.type, finished);
  const followed = typed.split('.').slice(0, finished.length - rest.length);
  const prefix = lead + followed.map((step) => `${step}.`).join('');
  return [
    ...own,
    ...offers(
      'attribute',
      catalog.paths(types).map((path) => prefix + path),
    ),
  ];
}

const storedShape = (type: string): Shape => ({ type, columns: [], hasStoredAttributes: true });

function subjectShape(situation: Situation): Shape | undefined {
  const { tokens, shapes } = situation;
  const [type] = textsOf(situation, 'TypeName');
  if (type !== undefined) return shapes.get(textsOf(situation, 'Source')[0] ?? '') ?? storedShape(type);
  const isRightOfJoin = textsOf(situation, 'JOIN').length > 0 && tokens.at(-1)?.kind === 'Comma';
  const input = {
    text: textsOf(situation, 'Variable')[isRightOfJoin ? 1 : 0] ?? '',
    span: { from: 0, to: 0 },
  };
  const transform = textsOf(situation, 'Transform')[0]?.toUpperCase() as Transform | undefined;
  return viewedShape({ input, transform }, shapes);
}

function subjectAttributes(situation: Situation): Offer[] {
  const { catalog, word, acceptable } = situation;
  const [, lead, type = '', typed = ''] = /^(([\w-]+):)(.*)$/.exec(word) ?? [];
  if (lead) return attributes(catalog, storedShape(type), typed, lead);
  const prefixes = acceptable.includes('TypePrefix') && word ? catalog.types().map((each) => `${each}:`) : [];
  return [...attributes(catalog, subjectShape(situation), word), ...offers('type', prefixes)];
}

function references(situation: Situation): Offer[] {
  const [, name, typed = ''] = /^(\w+)\.(.*)$/.exec(situation.word) ?? [];
  if (name === undefined) return variables(situation);
  return attributes(situation.catalog, situation.shapes.get(name), typed, `${name}.`);
}

function sources(situation: Situation): Offer[] {
  const { catalog, host, word } = situation;
  const scheme = /^[\w+-]+:\/\//.exec(word)?.[0];
  const named = (names: string[], detail: string): Offer[] =>
    offers(
      'source',
      names.map((name) => (scheme && quotedIfNeeded(name) === name ? scheme + name : quotedIfNeeded(name))),
      detail,
    );
  const schemes = [...BUILT_IN_SCHEMES, ...host.sourceSchemes()].map((each) => `${each}://`);
  return [
    ...offers('source', [ALL_SOURCES], 'everything loaded'),
    ...catalog.logs().flatMap((source) => {
      const name = uniqueName(catalog, source);
      return name === source.name
        ? named([name], source.format)
        : offers('source', [name], sourceSummary(source));
    }),
    ...named(Object.keys(catalog.store.aliases), 'alias'),
    ...named(hostNames(catalog), 'host'),
    ...variables(situation),
    ...offers('source', schemes),
  ];
}

function analyticInHand(situation: Situation): AnalyticInfo | undefined {
  const name = textsOf(situation, 'Analytic')[0]
    ?.replace(/^\w+:\/\//, '')
    .toLowerCase();
  return situation.host.analytics
    .list()
    .find((each) => [each.name, ...(each.aliases ?? [])].some((known) => known.toLowerCase() === name));
}

function argumentValues(situation: Situation): Offer[] {
  const name = textsOf(situation, 'ArgumentName').at(-1)?.toLowerCase();
  const argument = analyticInHand(situation)?.arguments.find((each) => each.name.toLowerCase() === name);
  return argument?.isAttribute ? subjectAttributes(situation) : offers('argument', argument?.choices ?? []);
}

function offersFor(situation: Situation, kind: string): Offer[] {
  const { catalog, host, word, tokens } = situation;
  switch (kind) {
    case 'Variable':
      return variables(situation);
    case 'TypeName':
      return [...offers('type', catalog.types(), 'in this case'), ...offers('type', STANDARD_TYPES)];
    case 'Attribute':
      return subjectAttributes(situation);
    case 'Reference':
      return [...argumentValues(situation), ...references(situation)];
    case 'Source':
      return sources(situation);
    case 'FileName':
      return tokens.at(-1)?.kind === 'LOAD' ? offers('source', host.fileNames().map(quotedIfNeeded)) : [];
    case 'Analytic': {
      const scheme = /^\w+:\/\//.exec(word)?.[0] ?? '';
      const names = host.analytics
        .list()
        .flatMap(({ name, description }) => offers('analytic', [scheme + name], description));
      return [...names, ...offers('analytic', ['python://', 'docker://'])];
    }
    case 'ArgumentName':
      return (
        analyticInHand(situation)?.arguments.flatMap((each) =>
          offers('argument', [each.name], each.description),
        ) ?? []
      );
    case 'Operator':
      return offers('keyword', OPERATORS);
    case 'Boolean':
      return word ? offers('keyword', ['true', 'false']) : [];
    default:
      return keywords(situation, kind);
  }
}

/** Fills out the time of a range with the first instant that it can still mean. */
function finishedTime(typed: string): Completion | undefined {
  const [, quote = '', start] = UNFINISHED_TIME.exec(typed.slice(typed.lastIndexOf('\n') + 1)) ?? [];
  if (start === undefined) return undefined;
  const time = start + EARLIEST_TIME.slice(start.length);
  if (instantOf(time) === undefined) return undefined;
  return { label: time + quote, kind: 'argument', from: typed.length - start.length };
}

/** What may be typed at the cursor. The text after it is ignored. */
export function complete(surroundings: Surroundings, code: string, cursor: number): Completion[] {
  const time = finishedTime(code.slice(0, Math.max(0, cursor)));
  if (time) return [time];
  let place: Place | undefined;
  try {
    place = placeAt(code, cursor, surroundings.shapes);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
  }
  if (!place) return [];
  const situation = { ...surroundings, ...place };
  const { word, acceptable, isLineStart } = place;
  const matching = (kinds: string[]): Offer[] =>
    kinds.flatMap((kind) => offersFor(situation, kind)).filter(({ label }) => label.startsWith(word));

  // A statement may start in the middle of a line, but the clauses of the last one are likelier.
  const starts = acceptable.includes('Target') ? acceptable.filter((kind) => COMMANDS.includes(kind)) : [];
  const found = matching(acceptable.filter((kind) => !starts.includes(kind)));
  if (isLineStart || found.length === 0) found.push(...matching(starts));

  const byLabel = new Map<string, Completion>();
  const from = Math.min(cursor, code.length) - word.length;
  for (const offer of found) if (!byLabel.has(offer.label)) byLabel.set(offer.label, { ...offer, from });
  return [...byLabel.values()];
}
