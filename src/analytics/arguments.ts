import type { FieldValue } from '../formats/record.ts';
import { AnalyticError, type AnalyticArgument } from '../huntflow/apply-contract.ts';
import { listWords } from '../huntflow/errors.ts';

/** The WITH clause, read by type. A wrong value is an error that points at its argument. */
export class Arguments {
  constructor(
    readonly values: ReadonlyMap<string, FieldValue>,
    private readonly declared: readonly AnalyticArgument[],
  ) {}

  text(name: string): string | undefined {
    const value = this.values.get(name);
    if (value === undefined || typeof value === 'string') return value;
    throw this.wrong(name, 'one name');
  }

  /** One of the declared choices, in whatever case it was written. */
  choice(name: string): string | undefined {
    const value = this.values.get(name);
    const choices = this.declared.find((argument) => argument.name === name)?.choices ?? [];
    if (value === undefined) return undefined;
    if (typeof value === 'string' && choices.includes(value.toLowerCase())) return value.toLowerCase();
    throw this.wrong(name, listWords(choices, 'or'));
  }

  /** A list of names, or one string of them with commas between. */
  names(name: string): string[] {
    return [this.values.get(name) ?? []].flat().flatMap((value) => {
      if (typeof value !== 'string') throw this.wrong(name, 'a list of attributes');
      return value.split(',').flatMap((part) => part.trim() || []);
    });
  }

  number(name: string, fallback: number, min: number, max: number): number {
    const value = this.values.get(name) ?? fallback;
    const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
    if (typeof number === 'number' && number >= min && number <= max) return number;
    throw this.wrong(name, `a number from ${min} to ${max}`);
  }

  integer(name: string, fallback: number, min: number, max: number): number {
    const number = this.number(name, fallback, min, max);
    if (Number.isInteger(number)) return number;
    throw this.wrong(name, 'a whole number');
  }

  flag(name: string): boolean {
    const value = this.values.get(name) ?? false;
    if (typeof value === 'boolean') return value;
    throw this.wrong(name, 'true or false');
  }

  private wrong(name: string, expected: string): AnalyticError {
    const given = JSON.stringify(this.values.get(name)).slice(0, 60);
    return new AnalyticError(`${name} must be ${expected}, not ${given}.`, { argument: name });
  }
}
