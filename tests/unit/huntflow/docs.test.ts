import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sampleIncident } from '../../../src/hunt/sample/incident.ts';
import { huntOn } from './hunts.ts';

test('every example of the reference runs on the sample incident, finds something and gives no warning', async () => {
  const examples = [...readFileSync('docs/huntflow.md', 'utf8').matchAll(/```huntflow\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(5);
  const hunt = await huntOn(sampleIncident().files);
  for (const [, code] of examples) {
    expect(hunt.interpreter.check(code)).toEqual([]);
    for (const { statement, warnings, total, entities } of await hunt.execute(code)) {
      expect(warnings, statement).toEqual([]);
      expect(total ?? entities, statement).not.toBe(0);
    }
  }
});
