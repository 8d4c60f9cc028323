import { doubtsAbout } from '../check/doubts.ts';
import { checkStatement, typeOfNew } from '../check/mistakes.ts';
import { runAnalytic, withColumns } from '../compile/apply.ts';
import { requireKnown, warnOfMissing, withValues } from '../compile/attributes.ts';
import { describe } from '../compile/describe.ts';
import { columnPaths, hasJoinedFields, type Context, type Frame } from '../compile/frame.ts';
import { frameFromItems, typeOfItems } from '../compile/given.ts';
import { countsOf } from '../compile/records.ts';
import { at } from '../errors.ts';
import type { HuntflowHost } from '../host.ts';
import type { Output, Value } from '../output.ts';
import { referencesOf, type Statement, type StatementOf } from '../syntax/ast.ts';
import { isoTime } from '../time.ts';
import { inputsNamed, settle, sourcesNamed } from './circumstances.ts';
import type { Circumstances, Definition } from './definition.ts';
import { evaluate, originPrefix } from './evaluate.ts';
import type { Frames, Inputs } from './frames.ts';
import { info, wholeTable } from './inspect.ts';
import type { Results } from './results.ts';
import { takeSnapshot } from './snapshot.ts';
import type { SymbolTable } from './symbol-table.ts';

/** A larger result of plain values is cheaper to work out again than to store. */
const MAX_SNAPSHOT_ROWS = 10_000;

type Body<Each = Output> = Each extends Output ? Omit<Each, 'statement' | 'warnings'> : never;

/** How a variable came about. */
interface Birth {
  statement: string;
  command: string;
  inputs: Inputs;
  circumstances: Circumstances;
  datasource?: string;
}

function variableOutput(
  name: string,
  { type, entities, records, circumstances: { range } }: Definition,
): Body {
  const searched = range && { range: { start: isoTime(range.start), stop: isoTime(range.stop) } };
  return { kind: 'variable', name, type, entities, records, ...searched };
}

/** Runs one statement at a time. Variables are assigned only once nothing more can fail. */
export class Runner {
  constructor(
    private readonly host: HuntflowHost,
    private readonly symbols: SymbolTable,
    private readonly frames: Frames,
    private readonly results: Results,
  ) {}

  async run(statement: Statement): Promise<Output> {
    const { symbols, frames } = this;
    const { shapes } = symbols;
    checkStatement(statement, shapes);
    const circumstances = await settle(frames.catalog, this.host, symbols, statement);
    const inputs = inputsNamed(statement, symbols.variables);
    const warnings = new Set<string>();
    const context = await frames.contextFor(inputs, (message) => void warnings.add(message));
    for (const change of frames.changesIn(inputs)) warnings.add(change);
    for (const { variable, path } of referencesOf(statement)) {
      warnOfMissing(context, context.frameOf(variable.text), variable.text, [path]);
    }

    const birth = { statement: statement.text, command: statement.command, inputs, circumstances };
    const frame =
      statement.output === undefined ? undefined : await this.rowsOf(context, statement, circumstances);
    for (const { message, path } of doubtsAbout(frames.catalog, statement, shapes)) {
      if (!path || !frame || withValues(context, frame, [path]).length === 0) warnings.add(message);
    }
    const body = frame
      ? this.assign(context, statement, frame, birth)
      : await this.perform(context, statement, birth);
    return { ...body, statement: statement.text, warnings: [...warnings] };
  }

  async create(name: string, items: Value[], type: string): Promise<void> {
    const context = await this.frames.contextFor(new Map());
    const frame = this.given(context, items, type, false);
    const birth = { statement: '', command: 'new', inputs: new Map(), circumstances: { loaded: [] } };
    const definition = this.define(context, frame, birth);
    this.symbols.variables.set(name, definition).set('_', definition);
  }

  private given(context: Context, items: readonly Value[], type: string, keepsDifferingRows: boolean): Frame {
    return frameFromItems(context, {
      items,
      type,
      keepsDifferingRows,
      originPrefix: originPrefix(this.symbols.nextId),
    });
  }

  private async rowsOf(context: Context, statement: Statement, circumstances: Circumstances): Promise<Frame> {
    if (statement.command === 'new') {
      return at(statement.dataSpan, () => this.given(context, statement.data, typeOfNew(statement), false));
    }
    if (statement.command !== 'load') return evaluate(context, statement, circumstances, this.symbols.nextId);
    return at(statement.file.span, async () => {
      const { name, items } = await this.host.loadTable(statement.file.text);
      const type = typeOfItems(items, statement.type?.text, `Name one: LOAD ${name} AS process.`);
      return this.given(context, items, type, true);
    });
  }

  private define(context: Context, frame: Frame, birth: Birth): Definition {
    const { command, inputs } = birth;
    const [mainInput] = inputs.values();
    const isGiven = command === 'new' || command === 'load';
    const isStored =
      isGiven || (!frame.hasEntities && !hasJoinedFields(frame) && frame.size <= MAX_SNAPSHOT_ROWS);
    const counts = countsOf(context, frame);
    const definition: Definition = {
      ...birth,
      ...counts,
      ...(command === 'group' && { records: mainInput?.records ?? 0 }),
      id: this.symbols.nextId++,
      type: frame.type,
      shape: {
        type: frame.type,
        columns: (frame.projection ?? columnPaths(frame)).map(({ text }) => text),
        hasStoredAttributes: frame.hasEntities && !frame.projection,
      },
      inputs: isStored ? new Map() : inputs,
      inputNames: [...inputs.keys()],
      datasource: birth.datasource ?? mainInput?.datasource ?? null,
      snapshot: isStored ? takeSnapshot(context, frame) : undefined,
    };
    this.frames.remember(definition, frame);
    return definition;
  }

  private assign(context: Context, statement: Statement, frame: Frame, birth: Birth): Body {
    const { output = '_' } = statement;
    const sources = sourcesNamed(statement, this.symbols)?.map(({ text }) => text);
    const definition = this.define(context, frame, { ...birth, datasource: sources?.join(',') });
    this.symbols.variables.set(output, definition).set('_', definition);
    if (sources) this.symbols.lastSources = sources;
    return variableOutput(output, definition);
  }

  private async perform(context: Context, statement: Statement, birth: Birth): Promise<Body> {
    if (statement.command === 'apply') return this.apply(context, statement, birth);
    const [[name, definition] = []] = birth.inputs;
    if (name === undefined || !definition) throw new Error('The statement names no variable.');
    const frame = context.frameOf(name);
    switch (statement.command) {
      case 'disp':
        return { kind: 'table', ...this.results.show(context, statement, birth.inputs), type: frame.type };
      case 'describe':
        requireKnown(context, frame, name, statement.path);
        return { kind: 'fields', fields: describe(context, frame, statement.path) };
      case 'save': {
        const { columns, rows } = wholeTable(context, frame, true);
        const file = await at(statement.file.span, () =>
          this.host.saveTable(statement.file.text, columns, rows),
        );
        return { kind: 'file', name: file, rows: rows.length };
      }
      default:
        return { kind: 'fields', fields: info(context, frame, definition) };
    }
  }

  private async apply(context: Context, statement: StatementOf<'apply'>, birth: Birth): Promise<Body> {
    const { inputs, circumstances } = birth;
    const isVariable = (name: string): boolean => inputs.has(name);
    const { added, charts, basis } = await runAnalytic(
      context,
      this.host.analytics,
      statement,
      circumstances.loaded,
      isVariable,
    );
    const outcomes = statement.inputs.flatMap(({ text: name }, part) => {
      const [old, frame] = [inputs.get(name), context.frameOf(name)];
      if (!old) return [];
      const extended = withColumns(context, frame, added[part] ?? {});
      if (extended === frame) return { name, old, definition: old };
      const made = this.define(context, extended, {
        ...birth,
        circumstances: { ...circumstances, part, basis },
      });
      // It is still the variable that it was, with more attributes.
      const { command, inputNames, datasource, records } = old;
      return { name, old, definition: Object.assign(made, { command, inputNames, datasource, records }) };
    });
    const { variables } = this.symbols;
    for (const { name, old, definition } of outcomes) {
      if (variables.get('_') === old) variables.set('_', definition);
      variables.set(name, definition);
    }
    const [chart, ...moreCharts] = charts;
    if (chart) return { kind: 'chart', chart, moreCharts };
    const [first] = outcomes;
    if (!first) throw new Error('The statement names no variable.');
    return variableOutput(first.name, first.definition);
  }
}
