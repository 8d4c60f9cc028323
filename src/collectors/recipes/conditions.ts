import { RE2JS } from 're2js';
import type { FieldValue } from '../../formats/record.ts';
import type { RecipeValue } from './recipe-document.ts';
import { asNumber, asText, fieldReader, type RecordView } from './record-view.ts';

export type Condition = (view: RecordView) => boolean;
type Test = (value: FieldValue | undefined) => boolean;

/** Users' patterns run in RE2, whose time is linear in the text whatever the pattern. */
export function compilePattern(source: RecipeValue): RE2JS {
  const text = source.text();
  try {
    return RE2JS.compile(text);
  } catch (error) {
    const hint = /\(\?<?[=!]|\\[1-9]/.test(text) ? ' Patterns have no look-around or back-references.' : '';
    return source.fail(`${(error as Error).message.replace('error parsing regexp: ', '')}.${hint}`);
  }
}

/** A field that holds a list passes when any item does. */
const anyItem =
  (test: (item: FieldValue) => boolean): Test =>
  (value) =>
    value !== undefined && (Array.isArray(value) ? value.some(test) : test(value));

function textTest(operand: RecipeValue, holds: (text: string, wanted: string) => boolean): Test {
  const wanted = operand.items().map((item) => item.text());
  if (wanted.length === 0) operand.fail('expected a value. To test for absence, write { exists: false }.');
  return anyItem((item) => wanted.some((one) => holds(asText(item), one)));
}

function numberTest(operand: RecipeValue, holds: (value: number, bound: number) => boolean): Test {
  const bound = operand.value;
  if (typeof bound !== 'number') return operand.fail('expected a number.');
  return anyItem((item) => holds(asNumber(item), bound));
}

const OPERATORS = new Map<string, (operand: RecipeValue) => Test>(
  Object.entries<(operand: RecipeValue) => Test>({
    contains: (operand) => textTest(operand, (text, part) => text.includes(part)),
    startsWith: (operand) => textTest(operand, (text, part) => text.startsWith(part)),
    endsWith: (operand) => textTest(operand, (text, part) => text.endsWith(part)),
    matches: (operand) => {
      const pattern = compilePattern(operand);
      return anyItem((item) => pattern.test(asText(item)));
    },
    above: (operand) => numberTest(operand, (value, bound) => value > bound),
    below: (operand) => numberTest(operand, (value, bound) => value < bound),
    exists: (operand) => {
      const isWanted = operand.oneOf(['true', 'false']) === 'true';
      return (value) => (value !== undefined) === isWanted;
    },
    not: (operand) => {
      const test = compileTest(operand);
      return (value) => !test(value);
    },
  }),
);

function compileTest(spec: RecipeValue): Test {
  if (!spec.isMap) return textTest(spec, (text, wanted) => text === wanted);
  const tests = spec.entries().map(([name, operand]) => {
    const compile = OPERATORS.get(name);
    return compile?.(operand) ?? operand.fail(`unknown test. Use ${[...OPERATORS.keys()].join(', ')}.`);
  });
  return (value) => tests.every((test) => test(value));
}

function compileAllOf(spec: RecipeValue): Condition {
  const checks = spec
    .entries()
    .map(([field, test]) => ({ read: fieldReader(field), test: compileTest(test) }));
  return (view) => checks.every(({ read, test }) => test(read(view)));
}

/** Every field of a map must pass its test; of a list of maps, any one will do. */
export function compileCondition(spec: RecipeValue): Condition | undefined {
  const alternatives = spec.items().map(compileAllOf);
  return alternatives.length === 0 ? undefined : (view) => alternatives.some((holds) => holds(view));
}
