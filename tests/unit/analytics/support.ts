import { onTestFinished } from 'vitest';
import { HuntSession } from '../../../src/hunt/hunt-session.ts';

export async function openHunt(files = {}) {
  const hunt = await HuntSession.open();
  onTestFinished(() => hunt.close());
  await hunt.addSources(Object.entries(files).map(([name, content]) => new File([content], name)));
  return hunt;
}

export const rowsOf = async (hunt, code) => (await hunt.execute(code)).at(-1).rows;

/** Applies `statement` to a variable `v` of these objects, and gives them back in order with the outputs. */
export async function applied(type, objects, statement, files = {}) {
  const hunt = await openHunt(files);
  await hunt.createVariable(
    'v',
    objects.map((object, n) => ({ ...object, n })),
    type,
  );
  const outputs = await hunt.execute(statement);
  const rows = (await hunt.getVariable('v')).toSorted((a, b) => a.n - b.n);
  return {
    hunt,
    rows,
    column: (name) => rows.map((row) => row[name] ?? null),
    warnings: outputs.flatMap((output) => output.warnings),
    charts: outputs.filter((output) => output.kind === 'chart').map((output) => output.chart),
  };
}

export const range = (length) => Array.from({ length }, (_, index) => index);
export const timeAt = (seconds) => new Date(Date.UTC(2025, 0, 6) + Math.round(seconds * 1000)).toISOString();
export const encodedCommand = (script) => Buffer.from(script, 'utf16le').toString('base64');
