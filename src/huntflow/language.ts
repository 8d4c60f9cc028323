import { styleTags, tags } from '@lezer/highlight';
import type { LRParser } from '@lezer/lr';
import { parser as plainParser } from './syntax/huntflow.grammar';
import { COMMANDS } from './syntax/vocabulary.ts';

export { KEYWORD_HELP, type KeywordHelp } from './assist/help.ts';

/** The grammar that runs huntflows, with tags for highlighting. Each `Statement` is a child of the top. */
export const parser: LRParser = plainParser.configure({
  props: [
    styleTags({
      [COMMANDS.join(' ')]: tags.controlKeyword,
      'FROM WHERE ATTR SortBy BY LIMIT OFFSET START STOP LAST AS WITH TO ON Relation Direction': tags.keyword,
      'AND OR IS NOT WordOperator': tags.operatorKeyword,
      'Transform Aggregate BIN Analytic': tags.function(tags.variableName),
      Target: tags.definition(tags.variableName),
      'Variable Reference': tags.variableName,
      'TypeName TypePrefix': tags.typeName,
      'Attribute Alias ArgumentName': tags.propertyName,
      'String Word': tags.string,
      'Source FileName': tags.special(tags.string),
      'Number Count Time': tags.number,
      Unit: tags.unit,
      Boolean: tags.bool,
      NULL: tags.null,
      'Operator Assign Plus': tags.operator,
      'Comma ValueComma Colon': tags.separator,
      'OpenParen CloseParen OpenBracket CloseBracket OpenBrace CloseBrace': tags.bracket,
      Comment: tags.lineComment,
    }),
  ],
});
