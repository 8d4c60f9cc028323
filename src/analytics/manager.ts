import type { FieldValue } from '../formats/record.ts';
import {
  AnalyticError,
  type AddedColumns,
  type AnalyticInfo,
  type AnalyticInput,
  type AnalyticsHost,
  type ApplyRequest,
  type ApplyResult,
} from '../huntflow/apply-contract.ts';
import { didYouMean, listWords } from '../huntflow/errors.ts';
import { nearNames } from '../huntflow/suggest.ts';
import { sha256 } from '../store/hashing.ts';
import type { Analytic, AnalyticContext, CaseFiles } from './analytic.ts';
import { Arguments } from './arguments.ts';
import { BUILT_IN_ANALYTICS, ONLINE_ANALYTICS } from './built-in.ts';
import { counted } from './columns.ts';
import { checkScript, scriptAnalytic, type AnalyticScript } from './script.ts';

const MAX_ROWS = 3_000_000;
const ANALYTIC_NAME = /^[A-Za-z][\w-]{0,63}$/;
const ATTRIBUTE_NAME = /^[A-Za-z][\w-]{0,99}$/;

const namesOf = (analytic: AnalyticInfo): string[] => [analytic.name, ...(analytic.aliases ?? [])];
const sameWord = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const findNamed = (analytics: readonly Analytic[], name: string): Analytic | undefined =>
  analytics.find((analytic) => namesOf(analytic).some((each) => sameWord(each, name)));

/** Throws unless a user's or a program's analytic may be called this. */
function checkAnalyticName(name: string): void {
  if (!ANALYTIC_NAME.test(name)) {
    throw new AnalyticError(
      'The name of an analytic is a letter, then up to 63 letters, digits, "-" or "_".',
    );
  }
  if (findNamed(BUILT_IN_ANALYTICS, name))
    throw new AnalyticError(`${name} is built in. Choose another name.`);
}

/** The arguments under their declared spelling. */
function argumentsFor(analytic: Analytic, given: ReadonlyMap<string, FieldValue>): Arguments {
  const names = analytic.arguments.map(({ name }) => name);
  const values = new Map<string, FieldValue>();
  for (const [written, value] of given) {
    const name = names.find((each) => sameWord(each, written));
    if (name === undefined && !analytic.takesAnyArgument) {
      const taken = names.length > 0 ? listWords(names, 'and') : 'none';
      const message = `${analytic.name} has no argument ${written}; it takes ${taken}.`;
      throw new AnalyticError(message + didYouMean(nearNames(written, names)), { argument: written });
    }
    values.set(name ?? written, value);
  }
  return new Arguments(values, analytic.arguments);
}

function checkInput({ name, types }: Analytic, input: AnalyticInput): void {
  const place = { input: input.name };
  if (types && !types.includes(input.type)) {
    throw new AnalyticError(
      `${name} takes ${listWords(types, 'or')}, and ${input.name} holds ${input.type}.`,
      place,
    );
  }
  if (input.size > MAX_ROWS) {
    const message = `${input.name} has ${counted(input.size, 'row')}, and an analytic takes up to ${counted(MAX_ROWS, 'row')}.`;
    throw new AnalyticError(`${message} Narrow it with WHERE or a time range.`, place);
  }
}

function checkAdded({ name }: Analytic, input: AnalyticInput, added: AddedColumns): void {
  for (const [attribute, values] of Object.entries(added)) {
    if (!ATTRIBUTE_NAME.test(attribute) || /^(id|type)$|_refs?$/.test(attribute)) {
      throw new AnalyticError(
        `${name} cannot set the attribute ${JSON.stringify(attribute)}. Use a plain name such as x_score; id, type and references cannot be changed.`,
      );
    }
    if (values.length !== input.size) {
      throw new AnalyticError(
        `${name} gave ${counted(values.length, 'value')} of ${attribute} for ${counted(input.size, 'row')}.`,
      );
    }
  }
}

/** What APPLY can run in one hunt: the built-in analytics, a program's own, and the case's scripts. */
export class AnalyticsManager implements AnalyticsHost {
  private registered: Analytic[] = [];
  private scripts: Analytic[] = [];

  constructor(private readonly files: CaseFiles) {}

  /** Adds an analytic, or replaces one that was registered under the same name. */
  register(analytic: Analytic): void {
    namesOf(analytic).forEach(checkAnalyticName);
    this.registered = [...this.registered.filter(({ name }) => !sameWord(name, analytic.name)), analytic];
  }

  /** Runs nothing: a script is first evaluated when an APPLY names it. */
  setScripts(scripts: readonly AnalyticScript[]): void {
    this.scripts = scripts.map(scriptAnalytic);
  }

  /** Rejects, saying why, unless the script could be saved under its name and applied. */
  async checkScript(script: AnalyticScript): Promise<void> {
    checkAnalyticName(script.name);
    await checkScript(script);
  }

  list(): AnalyticInfo[] {
    return this.all().map(({ name, aliases, description, types, arguments: declared }) => ({
      name,
      aliases,
      description,
      types,
      arguments: declared,
    }));
  }

  async run(request: ApplyRequest): Promise<ApplyResult> {
    const analytic = this.find(request.uri);
    const warnings = new Set<string>();
    const used = new Map<string, Blob>(
      analytic.script === undefined ? [] : [['', new Blob([analytic.script])]],
    );
    const read = async (name: string): Promise<Blob | undefined> => {
      const blob = await this.files.read(name).catch((error: unknown) => {
        throw error instanceof Error ? new AnalyticError(error.message) : error;
      });
      if (blob) used.set(name, blob);
      return blob;
    };
    const context: AnalyticContext = {
      arguments: argumentsFor(analytic, request.arguments),
      inputs: request.inputs,
      files: { names: () => this.files.names(), read },
      variable: (name) => request.variable(name),
      warn: (message) => warnings.add(message),
    };
    for (const input of request.inputs) checkInput(analytic, input);
    const result: Pick<ApplyResult, 'added' | 'charts'> = { added: [], charts: [] };
    for (const input of request.inputs) {
      const { added = {}, charts = [] } = await analytic.run(input, context);
      checkAdded(analytic, input, added);
      result.added.push(added);
      result.charts.push(...charts);
    }
    const hashes: string[] = [];
    for (const blob of used.values()) hashes.push(await sha256(blob));
    return { ...result, warnings: [...warnings], basis: hashes.join(' ') };
  }

  /** The user's come first, so that a case keeps its meaning when a later release builds in the same name. */
  private all(): Analytic[] {
    return [...this.registered, ...this.scripts, ...BUILT_IN_ANALYTICS];
  }

  private find(uri: string): Analytic {
    const name = uri.replace(/^(python|docker):\/\//i, '');
    const analytic = findNamed(this.all(), name);
    if (analytic) return analytic;
    const online = ONLINE_ANALYTICS.find(({ names }) => names.test(name));
    if (online) {
      throw new AnalyticError(
        `${name} needs the internet, and nothing leaves this machine. ${online.alternative}`,
      );
    }
    const near = didYouMean(nearNames(name, this.all().flatMap(namesOf)));
    const known = listWords(
      this.all().map((each) => each.name),
      'and',
    );
    throw new AnalyticError(`There is no analytic ${name}.${near || ` There are ${known}.`}`);
  }
}
