import type { FieldValue } from '../../formats/record.ts';
import { decodeWholeText } from '../../input/whole-text.ts';
import { AnalyticError, type AnalyticInput } from '../../huntflow/apply-contract.ts';
import { listWords } from '../../huntflow/errors.ts';
import type { Analytic, AnalyticContext } from '../analytic.ts';
import { counted, defaultPaths, isPresent, namedColumn, remembering, textOf } from '../columns.ts';
import { Indicators, refang } from './indicators.ts';

const hashesOf = (prefix: string): string[] =>
  ['MD5', "'SHA-1'", "'SHA-256'", "'SHA-512'"].map((name) => `${prefix}hashes.${name}`);

const MATCHED_PATHS = new Map<string, readonly string[]>([
  ...['ipv4-addr', 'ipv6-addr', 'domain-name', 'url', 'email-addr'].map((type) => [type, ['value']] as const),
  ...['file', 'artifact', 'x509-certificate'].map((type) => [type, hashesOf('')] as const),
  ['network-traffic', ['src_ref.value', 'dst_ref.value']],
  ['process', hashesOf('binary_ref.')],
  ['email-message', ['from_ref.value', 'sender_ref.value', 'to_refs[*].value', 'cc_refs[*].value']],
  [
    'x-oca-event',
    [
      ...['network_ref.src_ref', 'network_ref.dst_ref', 'domain_ref', 'url_ref', 'email_ref.from_ref'].map(
        (path) => `${path}.value`,
      ),
      ...hashesOf('file_ref.'),
      ...hashesOf('process_ref.binary_ref.'),
    ],
  ],
]);
const MAX_FILE_BYTES = 100_000_000;
const PLACE = { argument: 'indicators' };

const textsOf = (value: FieldValue): string[] => [value].flat().filter(isPresent).map(textOf);

async function entriesOfVariable(variable: AnalyticInput): Promise<string[]> {
  const paths = new Set(['value', 'indicator', 'pattern', ...(MATCHED_PATHS.get(variable.type) ?? [])]);
  const columns: string[][] = [];
  for (const path of paths) columns.push((await variable.column(path)).flatMap(textsOf));
  return columns.flat();
}

async function entriesOfFile(name: string, blob: Blob): Promise<string[]> {
  if (blob.size > MAX_FILE_BYTES)
    throw new AnalyticError(`${name} is over the limit of 100 MB for indicators.`, PLACE);
  const text = await decodeWholeText(blob);
  if (text === undefined) {
    throw new AnalyticError(
      `${name} is not text. LOAD it, and give its column: WITH indicators=list.value.`,
      PLACE,
    );
  }
  return text
    .replaceAll('\\/', '/')
    .split(/[\r\n]+/)
    .map((line) => line.replace(/(^|\s)(#|\/\/).*/, '').trim())
    .filter((line) => /\w/.test(line));
}

/** The lines or values that the `indicators` argument stands for. */
async function entriesOf(context: AnalyticContext): Promise<string[]> {
  const given = context.arguments.values.get('indicators');
  if (given === undefined)
    throw new AnalyticError('Say what to look for: WITH indicators=a variable, a file or a list.');
  if (typeof given !== 'string') return textsOf(given);
  const variable = await context.variable(given);
  if (variable) return entriesOfVariable(variable);
  const blob = await context.files.read(given);
  if (blob) return entriesOfFile(given, blob);
  // A file name looks like a domain, so a missing file must not quietly become an indicator.
  throw new AnalyticError(
    `There is no variable or file ${given}. For indicators themselves, write a list: ['${given}'].`,
    PLACE,
  );
}

async function readIndicators(context: AnalyticContext): Promise<Indicators> {
  const indicators = new Indicators();
  const entries = await entriesOf(context);
  const unread = entries.filter((entry) => {
    const words = refang(entry).split(/[\s,;|"'<>]+/);
    return words.filter((word) => word !== '' && indicators.add(word)).length === 0;
  });
  const examples = listWords(
    unread.slice(0, 3).map((entry) => JSON.stringify(entry.slice(0, 60))),
    'and',
  );
  if (indicators.kinds.size === 0) {
    throw new AnalyticError(
      `The indicators hold no address, network, domain, URL or hash${examples && `, only ${examples}`}.`,
      PLACE,
    );
  }
  if (unread.length > 0)
    context.warn(
      `No indicator was found in ${counted(unread.length, 'entry', 'entries')}, such as ${examples}.`,
    );
  return indicators;
}

export const iocMatch: Analytic = {
  name: 'ioc-match',
  description:
    'Adds x_ioc_match (true or false) and x_ioc, the indicators that an address, domain, URL or hash matched.',
  arguments: [
    { name: 'indicators', description: 'A variable, a file of the case, or a list. Required.' },
    {
      name: 'attribute',
      description: 'What to check; by default every address, name and hash.',
      isAttribute: true,
    },
  ],

  async run(input, context) {
    const named = context.arguments.text('attribute');
    const paths = named === undefined ? defaultPaths(input, MATCHED_PATHS) : [named];
    const indicators = await readIndicators(context);
    const match = remembering((text) => indicators.match(text));
    const found = new Array<string[] | undefined>(input.size).fill(undefined);
    let hasCompared = input.size === 0;
    for (const path of paths) {
      const isHash = path.includes('hashes.');
      if (
        named === undefined &&
        (isHash ? !indicators.kinds.has('hash') : [...indicators.kinds].join() === 'hash')
      )
        continue;
      const column = await (named === undefined ? input.column(path) : namedColumn(input, path, 'attribute'));
      column.forEach((value, row) => {
        for (const text of value === null ? [] : typeof value === 'string' ? [value] : textsOf(value)) {
          hasCompared = true;
          const indicator = match(text);
          if (indicator !== undefined && !found[row]?.includes(indicator))
            (found[row] ??= []).push(indicator);
        }
      });
    }
    if (!hasCompared)
      context.warn(`${input.name} has no values of the indicators' kinds, so nothing was compared.`);
    return {
      added: {
        x_ioc_match: found.map((each) => each !== undefined),
        x_ioc: found.map((each) => each?.join(', ') ?? null),
      },
    };
  },
};
