import { identify } from '../../../src/formats/identify.ts';

const FILE_DATE = Date.UTC(2025, 5, 1);

/** Identifies and reads content as an import does. */
export async function readSource(content, settings = {}, lastModified = FILE_DATE) {
  const found = await identify('test.log', new Blob([content]), settings);
  if (!found.format) return { reason: found.reason, records: [], times: [], warnings: [], assumptions: [] };
  const { format, assumptions, warnings } = found;
  const origin = { sourceId: 1, name: 'test.log', format, roles: {} };
  const batches = format.read({
    origin,
    content: found.content,
    settings,
    lastModified,
    assume: (assumption) => assumptions.push(assumption),
    warn: (message) => warnings.push(message),
  });
  const records = [];
  for await (const batch of batches) for (const record of batch) records.push(record);
  return {
    format: format.name,
    content: found.content,
    roles: origin.roles,
    records,
    assumptions,
    warnings,
    get times() {
      return records.map(({ time }) => (Number.isNaN(time) ? null : new Date(time).toISOString()));
    },
  };
}

/** What a record says, without where it lies. */
export function meaningOf({ time, host, isParsed, fields }) {
  return { time, host, isParsed, fields };
}
