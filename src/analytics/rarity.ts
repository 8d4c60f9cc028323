import { defaultAttribute } from '../entities/identity.ts';
import type { AnalyticInput } from '../huntflow/apply-contract.ts';
import type { Analytic } from './analytic.ts';
import { addTo, counted, isPresent, namedColumn, rounded, textOf } from './columns.ts';

/** Each of these is one happening. Any other entity, such as an address, is one row however often it is seen. */
const HAPPENINGS = new Set(['process', 'network-traffic', 'x-oca-event', 'x-session', 'email-message']);

async function weightsOf(input: AnalyticInput): Promise<Uint32Array> {
  const weights = new Uint32Array(input.size);
  if (!HAPPENINGS.has(input.type)) {
    const { rows } = await input.sightings();
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] ?? 0;
      weights[row] = (weights[row] ?? 0) + 1;
    }
  }
  return weights.map((weight) => Math.max(1, weight));
}

export const rarity: Analytic = {
  name: 'rarity',
  description: 'Adds x_rarity, from 0 (the only value there is) to 1 (seen once), and x_rarity_count.',
  arguments: [
    {
      name: 'attribute',
      description: 'Whose values to count; by default the name or value.',
      isAttribute: true,
    },
    {
      name: 'scope',
      description: 'Where to count; by default in the whole case.',
      choices: ['case', 'variable'],
    },
  ],

  async run(input, context) {
    const path = context.arguments.text('attribute') ?? defaultAttribute(input.type);
    const values = await namedColumn(input, path, 'attribute');
    let scope =
      context.arguments.choice('scope') === 'variable' ? input : ((await input.population()) ?? input);
    let scopeValues = scope === input ? values : await scope.column(path);
    if (scope !== input && input.size > 0 && !scopeValues.some(isPresent)) {
      context.warn(
        `Only ${input.name} has ${path}, so its ${counted(input.size, 'row')} stood for the case.`,
      );
      [scope, scopeValues] = [input, values];
    }

    const weights = await weightsOf(scope);
    const counts = new Map<string, number>();
    let total = 0;
    scopeValues.forEach((value, row) => {
      if (!isPresent(value)) return;
      addTo(counts, textOf(value), weights[row]);
      total += weights[row] ?? 0;
    });
    const rowCounts = values.map((value) => (isPresent(value) ? (counts.get(textOf(value)) ?? 1) : null));
    const score = (count: number): number => (total > 1 ? rounded(1 - Math.log(count) / Math.log(total)) : 0);
    return {
      added: {
        x_rarity: rowCounts.map((count) => (count === null ? null : score(count))),
        x_rarity_count: rowCounts,
      },
    };
  },
};
