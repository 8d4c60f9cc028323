import { linksFor, RELATIONS } from '../../entities/relations.ts';
import { typeOfItems } from '../compile/given.ts';
import { matcherFor } from '../compile/matchers.ts';
import { listWords, located, Mistake } from '../errors.ts';
import type { Value } from '../output.ts';
import { isDictionary } from '../sql/values.ts';
import { nearNames } from '../suggest.ts';
import {
  comparisonsOf,
  inputsOf,
  itemsOf,
  patternOf,
  type Comparison,
  type Name,
  type Statement,
  type StatementOf,
} from '../syntax/ast.ts';
import { variableSource, type Shapes } from './shapes.ts';

const TABLE_FILE = /\.(csv|json|parquet)(\.gz)?$/i;

export function requireVariable({ text, span }: Name, shapes: Shapes, advice = ''): void {
  if (shapes.has(text)) return;
  const names = [...shapes.keys()].filter((name) => name !== '_');
  const near = nearNames(text, names);
  const known = names.length > 0 ? ` The variables are ${listWords(names, 'and')}.` : ' None is defined yet.';
  throw new Mistake(`There is no variable "${text}".${advice || (near.length > 0 ? '' : known)}`, span, near);
}

function checkComparison({ operator, operand, isNegated }: Comparison, shapes: Shapes): void {
  if (!operand || operator === 'IS NULL') return;
  for (const item of itemsOf(operand)) {
    if (item.kind !== 'reference') continue;
    requireVariable(
      item.variable,
      shapes,
      ` If this is text, quote it: '${item.variable.text}.${item.path.text}'.`,
    );
  }
  if (operator === 'IN' && operand.kind === 'literal') {
    throw new Mistake(
      `IN takes a list or variable.attribute. Write IN (${operand.text}), or use =.`,
      operand.span,
    );
  }
  if (operator !== 'IN' && operand.kind === 'list') {
    const advice =
      operator === '=' ? `Use ${isNegated ? 'NOT IN' : 'IN'}.` : 'Join several comparisons with OR.';
    throw new Mistake(`Only IN takes a list. ${advice}`, operand.span);
  }
  try {
    if (operand.kind === 'literal') matcherFor(operator, [operand.value]);
  } catch (error) {
    throw located(error, operand.span);
  }
}

function checkRelation(statement: StatementOf<'find'>, inputType: string | undefined): void {
  const { relation, isReversed, input, relationSpan } = statement;
  const type = statement.type.text;
  if (relation === 'linked' || inputType === undefined) return;
  if (linksFor(type, relation, isReversed, inputType).length > 0) return;
  const spell = (name: string, reversed: boolean): string => name.toUpperCase() + (reversed ? ' BY' : '');
  const possible = RELATIONS.flatMap((name) =>
    [false, true].filter((by) => linksFor(type, name, by, inputType).length > 0).map((by) => spell(name, by)),
  );
  throw new Mistake(
    `"${input.text}" holds ${inputType}, and there is no relation "${type} ${spell(relation, isReversed)} ${inputType}".`,
    relationSpan,
    possible.length > 0 ? possible : ['LINKED'],
  );
}

export function typeOfNew({ data, dataSpan, type }: StatementOf<'new'>): string {
  if (data.length === 0) throw new Mistake('NEW needs at least one string or object.', dataSpan);
  const isFlatObject = (item: Value): boolean =>
    isDictionary(item) && !Object.values(item).some(isDictionary);
  if (!data.every((item) => typeof item === 'string') && !data.every(isFlatObject)) {
    throw new Mistake(
      'NEW takes only strings, or only flat objects. Name a nested value as in "hashes.MD5".',
      dataSpan,
    );
  }
  try {
    return typeOfItems(data, type?.text, 'Name one after NEW, as in NEW process […].');
  } catch (error) {
    throw located(error, dataSpan);
  }
}

function checkCommand(statement: Statement, shapes: Shapes): void {
  const typeOf = ({ text }: Name): string | undefined => shapes.get(text)?.type;
  if (statement.command === 'find') checkRelation(statement, typeOf(statement.input));
  if (statement.command === 'new') typeOfNew(statement);
  if (statement.command === 'get') {
    const variable = variableSource(statement, shapes);
    const type = variable && typeOf(variable);
    if (variable && type !== undefined && type !== statement.type.text) {
      const advice = `GET only filters a variable; FIND ${statement.type.text} LINKED ${variable.text} leads to another type.`;
      throw new Mistake(
        `"${variable.text}" holds ${type}, not ${statement.type.text}. ${advice}`,
        statement.type.span,
      );
    }
  }
  if (statement.command === 'merge') {
    const [first, ...others] = statement.inputs.filter(typeOf);
    const other = first && others.find((name) => typeOf(name) !== typeOf(first));
    if (other) {
      const types = `"${first.text}" holds ${typeOf(first)} and "${other.text}" holds ${typeOf(other)}`;
      throw new Mistake(`Only variables of one type can be merged, but ${types}.`, other.span);
    }
  }
  if (statement.command === 'save' && !TABLE_FILE.test(statement.file.text)) {
    throw new Mistake(
      'The name must end in .csv, .json or .parquet, which .gz may follow.',
      statement.file.span,
    );
  }
  if (statement.command === 'apply') {
    const names = statement.arguments.map(({ name }) => name);
    const repeated = names.find(({ text }, index) => names.findIndex((name) => name.text === text) < index);
    if (repeated) throw new Mistake(`The argument "${repeated.text}" is given twice.`, repeated.span);
  }
}

/** Throws the first mistake that shows without reading any data. */
export function checkStatement(statement: Statement, shapes: Shapes): void {
  for (const input of inputsOf(statement)) requireVariable(input, shapes);
  checkCommand(statement, shapes);
  for (const comparison of comparisonsOf(patternOf(statement))) checkComparison(comparison, shapes);
}
