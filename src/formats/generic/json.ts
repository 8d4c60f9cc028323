import { jsonFields, readJson, sampleJson } from '../json/records.ts';
import type { Fields, Format, Sample } from '../record.ts';
import { sampleOf } from '../sample.ts';
import { guessRoles } from './roles.ts';
import { timedRecords } from './timed-records.ts';

const ARRAY_OF_OBJECTS = /"([^"\\]{1,60})"\s*:\s*\[\s*\{/g;
const TRIED_KEYS = 4;

function hasTime(objects: Fields[]): boolean {
  return guessRoles(objects).roles.time !== undefined;
}

/** The key under which an export keeps its records, when they are not at the top. */
function wrapperKey(sample: Sample): string | undefined {
  const outer = sampleJson(sample);
  if (outer.length > 1 && hasTime(outer)) return undefined;
  const keys = new Set(Array.from(sample.text.slice(0, 16_384).matchAll(ARRAY_OF_OBJECTS), ([, key]) => key));
  return [...keys].slice(0, TRIED_KEYS).find((key) => {
    const inner = sampleJson(sample, key);
    return hasTime(inner) && (inner.length > outer.length || !hasTime(outer));
  });
}

export const jsonFormat: Format = {
  name: 'json',
  samples: [
    '{"time":"2025-03-03T08:15:02.120Z","host":"api1","user":"deploy","msg":"token issued"}\n{"time":"2025-03-03T08:15:03Z","host":"api1","msg":"idle"}',
    '[\n  {\n    "ts": 1740989702.5,\n    "client_ip": "192.0.2.10"\n  },\n  {\n    "ts": 1740989703,\n    "client_ip": "192.0.2.11"\n  }\n]',
    '{"took":3,"hits":{"total":2,"hits":[{"_source":{"@timestamp":"2025-03-03T08:15:02Z","host":{"name":"db1"}}},{"_source":{"@timestamp":"2025-03-03T08:15:09Z"}}]}}',
  ],
  detect: (sample) => (hasTime(sampleJson(sample, wrapperKey(sample))) ? 0.55 : 0),
  async *read(context) {
    const sample = await sampleOf(context.origin.name, context.content);
    const key = wrapperKey(sample);
    yield* timedRecords(context, sampleJson(sample, key), (pass) => readJson(pass, () => undefined, key));
  },
  fieldsOf: jsonFields,
};
