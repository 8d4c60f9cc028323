import type { AnalyticInfo } from '../../huntflow/apply-contract.ts';
import { KEYWORD_HELP, parser } from '../../huntflow/language.ts';
import type { EditorHelp } from '../editor/editor-types.ts';

/** Help is worked out at each move of the cursor, so a very long cell goes without. */
const MAX_CHARACTERS = 20_000;
const NAMES = [
  'Variable',
  'Target',
  'Attribute',
  'Word',
  'Alias',
  'ArgumentName',
  'TypeName',
  'Source',
  'FileName',
];

export function keywordHelp(word: string): EditorHelp | undefined {
  const help = KEYWORD_HELP.get(word.toUpperCase());
  return help && { title: help.syntax, text: help.description };
}

function analyticHelp(analytic: AnalyticInfo, argumentName: string | undefined): EditorHelp {
  const argument = analytic.arguments.find(({ name }) => name.toLowerCase() === argumentName?.toLowerCase());
  if (argument)
    return { title: `${argument.name}=${argument.choices?.join('|') ?? '…'}`, text: argument.description };
  const taken = analytic.arguments.map(({ name }) => `${name}=…`).join(', ');
  return {
    title: `APPLY ${analytic.name} ON variable${taken && ` [WITH ${taken}]`}`,
    text: analytic.description,
  };
}

/** About the keyword, analytic or argument at the position, or else the statement that it is in. */
export function huntflowHelp(
  code: string,
  position: number,
  analytics: readonly AnalyticInfo[],
): EditorHelp | undefined {
  if (code.length > MAX_CHARACTERS) return undefined;
  const tree = parser.parse(code);
  const node = tree.resolveInner(position, /\w/.test(code.charAt(position)) ? 1 : -1);
  const textOf = (part: { from: number; to: number } | null | undefined): string | undefined =>
    part ? code.slice(part.from, part.to) : undefined;

  const statement = tree.topNode.getChildren('Statement').findLast(({ from }) => from <= position);
  const apply = statement?.getChild('Apply');
  const named = textOf(apply?.getChild('Analytic'))
    ?.replace(/^\w+:\/\//, '')
    .toLowerCase();
  const analytic = analytics.find(({ name, aliases = [] }) =>
    [name, ...aliases].some((each) => each.toLowerCase() === named),
  );
  if (analytic) {
    const argument = apply?.getChildren('Argument').findLast(({ from }) => from <= position);
    return analyticHelp(analytic, textOf(argument?.getChild('ArgumentName')));
  }
  const command = statement?.getChild('Assign')?.nextSibling ?? statement?.firstChild;
  return (
    (NAMES.includes(node.name) ? undefined : keywordHelp(textOf(node) ?? '')) ??
    keywordHelp(command?.name ?? '')
  );
}
