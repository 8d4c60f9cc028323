import type { RE2JS } from 're2js';
import type { Correlator } from '../../correlation/correlator.ts';
import type { OpenSession } from '../../correlation/open-session.ts';
import { eventFromPaths } from '../../entities/event-paths.ts';
import { detach, type LogRecord } from '../../formats/record.ts';
import type { Collector, UserContext } from '../collector.ts';
import { MergedValues } from './merges.ts';
import { readRecipe } from './recipe-document.ts';
import { compileRecipe, type KeyPart, type Recipe } from './recipe.ts';
import { asText, type RecordView } from './record-view.ts';

interface RecipeState {
  values: MergedValues;
  wallDeadline: number;
}

/** Keeps a second key apart from a first key of the same spelling. */
const SECOND = '\0';

function keyOf(parts: readonly KeyPart[], view: RecordView): string | undefined {
  if (parts.length === 0) return undefined;
  const texts: string[] = [];
  for (const { read, isOptional } of parts) {
    const value = read(view);
    if (value === undefined && !isOptional) return undefined;
    const text = asText(value ?? '');
    // Quoted, so that "a:b" with "c" is not the key of "a" with "b:c".
    texts.push(parts.length > 1 && /[:"]/.test(text) ? JSON.stringify(text) : text);
  }
  return texts.join(':');
}

function capture(pattern: RE2JS, text: string, groups: Map<string, string>): boolean {
  const matcher = pattern.matcher(text);
  if (!matcher.find()) return false;
  for (const [name, index] of Object.entries(pattern.namedGroups())) {
    const value = matcher.group(index);
    if (value !== null && !groups.has(name)) groups.set(name, value);
  }
  return true;
}

class RecipeCollector implements Collector {
  private readonly sessions: Correlator<RecipeState>;
  private readonly counts = { selected: 0, keyed: 0 };

  constructor(
    private readonly recipe: Recipe,
    private readonly context: UserContext,
  ) {
    this.sessions = context.createCorrelator<RecipeState>((session) => this.emit(session));
  }

  take(record: LogRecord): boolean {
    const { recipe, sessions } = this;
    const view = {
      record,
      groups: new Map<string, string>(),
      eventSource: sessions.source.name,
      hasOwnTime: this.context.hasOwnTime(),
    };
    if (!this.selects(view)) return false;
    this.counts.selected++;
    const session = this.sessionFor(view);
    if (!session) return false;

    const idleDeadline = sessions.wallClock + recipe.idleTimeout * 1000;
    sessions.setWallDeadline(session, Math.min(session.state.wallDeadline, idleDeadline));
    session.hasEnded = recipe.endsWhen?.(view) ?? false;
    sessions.store(session, record, session.state.values.add(view));
    if (session.hasEnded) sessions.close(session, 'end-record');
    return true;
  }

  finish(): void {
    const { selected, keyed } = this.counts;
    const isSelective = this.recipe.where !== undefined || this.recipe.patterns.length > 0;
    if (selected > 0 && keyed === 0 && isSelective) {
      this.context.report(`none of the ${selected} records that it selects has the fields of its key.`);
    }
  }

  private selects(view: RecordView): boolean {
    const { where, isWhereEarly, patterns, extracts, patternField } = this.recipe;
    if (where && isWhereEarly && !where(view)) return false;
    if (patterns.length + extracts.length > 0) {
      const text = asText(patternField(view) ?? '');
      if (patterns.length > 0 && !patterns.some((pattern) => capture(pattern, text, view.groups)))
        return false;
      for (const pattern of extracts) capture(pattern, text, view.groups);
    }
    return !where || isWhereEarly || where(view);
  }

  private sessionFor(view: RecordView): OpenSession<RecipeState> | undefined {
    const { recipe, sessions } = this;
    const key = keyOf(recipe.key, view);
    const second = keyOf(recipe.secondKey, view);
    const name = key ?? second;
    if (name === undefined) return undefined;
    this.counts.keyed++;

    const byKey = key === undefined ? undefined : sessions.get(key);
    let session = byKey ?? (second === undefined ? undefined : sessions.get(SECOND + second));
    if (recipe.startsWhen?.(view)) {
      // A record with a first key replaces only that key's session, and takes the second key over.
      const replaced = key === undefined ? session : byKey;
      if (replaced) sessions.close(replaced, 'replaced');
      session = undefined;
    } else if (!session && recipe.onlyAfterStart) {
      return undefined;
    }
    session ??= this.open(key ?? `(${name})`, view.record);
    if (key !== undefined && sessions.get(key) !== session) sessions.addKey(session, detach(key));
    if (second !== undefined) sessions.addKey(session, SECOND + second);
    return session;
  }

  private open(key: string, record: LogRecord): OpenSession<RecipeState> {
    const { recipe, sessions } = this;
    const wallDeadline = sessions.wallClock + recipe.wallTimeout * 1000;
    const session = sessions.open(detach(key), { values: new MergedValues(recipe.merges), wallDeadline });
    session.maxRecords = recipe.maxRecords;
    sessions.setEventTimer(session, record.time, recipe.eventTimeout);
    return session;
  }

  private emit(session: OpenSession<RecipeState>): void {
    const { context } = this;
    const values = session.state.values.byName();
    const event = eventFromPaths(
      { time: session.firstRecordTime, host: session.source.host, provider: context.name },
      this.recipe.event.map(([path, template]) => [path, template(values)]),
    );
    context.emit(event, session.recordIds, session);
  }
}

/** Throws a `CollectorError` at the recipe's first mistake. */
export function startRecipe(recipe: string | object, context: UserContext): Collector {
  return new RecipeCollector(compileRecipe(readRecipe(context.name, recipe), context.params), context);
}
