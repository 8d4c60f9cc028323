import * as v from 'valibot';
import { Sandbox, SandboxError } from '../collectors/sandbox/sandbox.ts';
import type { FieldValue } from '../formats/record.ts';
import { AnalyticError, type AnalyticInput, type Chart } from '../huntflow/apply-contract.ts';
import type { Analytic, AnalyticContext, AnalyticOutcome } from './analytic.ts';
import { counted } from './columns.ts';

/** A user's analytic as a case keeps it. */
export interface AnalyticScript {
  name: string;
  script: string;
}

const MAX_SCRIPT_ROWS = 250_000;
const TIME_LIMIT_MS = 30_000;
const BATCH_ROWS = 5000;
const MAX_CHARTS = 10;
const MAX_WARNINGS = 20;
const MAX_ADDED = 100;

/** The guest's half of a run. Only JSON text crosses the border. */
const SUPPORT = `(() => {
  const { parse, stringify } = JSON;
  const rows = [], given = [], charts = [], warnings = [];
  globalThis.chart = (chart) => void charts.push(chart);
  globalThis.warn = (message) => void warnings.push(String(message).slice(0, 500));
  globalThis.__add = (json) => {
    const [paths, batch] = parse(json);
    for (const values of batch) {
      const row = {};
      paths.forEach((path, index) => (row[path] = values[index]));
      rows.push(row);
      given.push({ ...row });
    }
  };
  globalThis.__isDefined = () => typeof analytic === 'function';
  globalThis.__run = (json) => {
    // A copy, so that sorting or filtering it in place cannot move values to other entities.
    const returned = analytic([...rows], parse(json));
    if (returned instanceof Promise) throw new TypeError('analytic must not be async');
    const changed = new Set();
    rows.forEach((row, index) => {
      for (const name of Object.keys(row)) if (row[name] !== given[index][name]) changed.add(name);
    });
    const added = [...changed].slice(0, ${MAX_ADDED + 1}).map((name) => [name, rows.map((row) => row[name])]);
    return stringify({ added, charts, warnings: warnings.slice(0, ${MAX_WARNINGS}) });
  };
})()`;

const text = v.pipe(v.string(), v.maxLength(200));
const numbers = (max: number) =>
  v.pipe(v.array(v.pipe(v.number(), v.minValue(-8e15), v.maxValue(8e15))), v.maxLength(max));
const axes = { title: v.optional(text, ''), xLabel: v.optional(text, ''), yLabel: v.optional(text, '') };
const chartSchema = v.pipe(
  v.variant('type', [
    v.object({ type: v.literal('bar'), ...axes, labels: v.array(text), values: numbers(100) }),
    v.object({
      type: v.picklist(['line', 'scatter']),
      ...axes,
      isTime: v.optional(v.boolean(), false),
      x: numbers(4000),
      y: numbers(4000),
    }),
  ]),
  v.check(
    (chart) =>
      chart.type === 'bar' ? chart.labels.length === chart.values.length : chart.x.length === chart.y.length,
    'its two lists differ in length',
  ),
);
const resultSchema = v.object({
  added: v.pipe(
    v.array(v.tuple([v.string(), v.custom<FieldValue[]>(Array.isArray)])),
    v.maxLength(MAX_ADDED, `it added more than ${MAX_ADDED} attributes`),
  ),
  charts: v.pipe(v.array(chartSchema), v.maxLength(MAX_CHARTS, `it drew more than ${MAX_CHARTS} charts`)),
  warnings: v.array(v.string()),
});

/** What follows each `// @tag` of a script. Help needs these before anything may run. */
const tagged = (script: string, tag: string): string[] =>
  script.split('\n').flatMap((line) => new RegExp(`^// ?@${tag} (.*)`).exec(line.trim())?.[1]?.trim() || []);
const listed = (script: string, tag: string): string[] =>
  tagged(script, tag)
    .flatMap((line) => line.split(/[\s,]+/))
    .filter(Boolean);

async function inSandbox<Result>(
  { name, script }: AnalyticScript,
  work: (sandbox: Sandbox) => Result | Promise<Result>,
): Promise<Result> {
  try {
    const sandbox = await Sandbox.create({ label: `Analytic "${name}"`, timeLimitMs: TIME_LIMIT_MS });
    sandbox.runSupport(SUPPORT);
    sandbox.run(script);
    if (sandbox.call('__isDefined') !== true)
      throw new AnalyticError(`Analytic "${name}" must define function analytic(rows, args).`);
    return await work(sandbox);
  } catch (error) {
    throw error instanceof SandboxError ? new AnalyticError(error.message) : error;
  }
}

/** Rejects, with the line, unless the script loads and defines its function. */
export const checkScript = (script: AnalyticScript): Promise<void> => inSandbox(script, () => undefined);

async function runScript(
  definition: AnalyticScript,
  input: AnalyticInput,
  context: AnalyticContext,
): Promise<AnalyticOutcome> {
  const { name, script } = definition;
  if (input.size > MAX_SCRIPT_ROWS) {
    const message = `${input.name} has ${counted(input.size, 'row')}, and a script takes up to ${counted(MAX_SCRIPT_ROWS, 'row')}.`;
    throw new AnalyticError(message, { input: input.name });
  }
  const wanted = listed(script, 'attributes');
  const paths = wanted.length > 0 ? wanted : await input.attributes();
  const json = await inSandbox(definition, async (sandbox) => {
    const columns: FieldValue[][] = [];
    for (const path of paths) columns.push(await input.column(path));
    for (let start = 0; start < input.size; start += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, input.size - start);
      const batch = Array.from({ length }, (_, row) => columns.map((column) => column[start + row] ?? null));
      sandbox.call('__add', JSON.stringify([paths, batch]));
    }
    return sandbox.call('__run', JSON.stringify(Object.fromEntries(context.arguments.values)));
  });

  const result = v.safeParse(resultSchema, typeof json === 'string' ? JSON.parse(json) : undefined, {
    abortEarly: true,
  });
  if (!result.success) {
    const [issue] = result.issues;
    throw new AnalyticError(
      `Analytic "${name}" gave a result that cannot be used, at ${v.getDotPath(issue)}: ${issue.message}.`,
    );
  }
  const { added, warnings } = result.output;
  const charts: Chart[] = result.output.charts.map((chart) => ({ ...chart, title: chart.title || name }));
  for (const warning of warnings) context.warn(warning);
  if (input.size > 0 && added.length + charts.length + warnings.length === 0) {
    context.warn(`${name} added nothing. It should set attributes on the rows that it is given.`);
  }
  return { added: Object.fromEntries(added), charts };
}

export function scriptAnalytic(definition: AnalyticScript): Analytic {
  const { name, script } = definition;
  const types = listed(script, 'types');
  const declared = tagged(script, 'argument').map((line) => {
    const [argument = '', ...words] = line.split(/\s+/);
    return { name: argument, description: words.join(' ') };
  });
  return {
    name,
    description: tagged(script, 'description').join(' ') || 'An analytic of this case, in JavaScript.',
    types: types.length > 0 ? types : undefined,
    arguments: declared,
    script,
    takesAnyArgument: declared.length === 0,
    run: (input, context) => runScript(definition, input, context),
  };
}
