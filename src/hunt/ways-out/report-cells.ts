import { chartSvg } from '../../analytics/chart-svg.ts';
import { escapeHtml } from '../../exchange/ways-out/html.ts';
import { markdownHtml } from '../../exchange/ways-out/markdown.ts';
import type { Value } from '../../huntflow/output.ts';
import type { Cell, StoredOutput } from '../notebook/document.ts';

export const count = (amount: number): string => amount.toLocaleString('en-US');
export const note = (text: string, tone = 'muted'): string => `<p class="${tone}">${escapeHtml(text)}</p>`;

function valueHtml(value: Value): string {
  if (typeof value === 'number') return `<td class="number">${value}</td>`;
  const text = typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
  return `<td>${escapeHtml(text)}</td>`;
}

export function tableHtml(columns: readonly string[], rows: readonly Value[][]): string {
  const head = columns.map((name) => `<th scope="col">${escapeHtml(name)}</th>`).join('');
  const body = rows.map((row) => `<tr>${row.map(valueHtml).join('')}</tr>`).join('\n');
  return `<div class="table" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function outputHtml(output: StoredOutput): string {
  switch (output.kind) {
    case 'table': {
      const { columns, rows, total } = output;
      if (total === 0) return note('No rows.');
      const kept = rows.length < total ? `, of which the first ${count(rows.length)} are here` : '';
      return tableHtml(columns, rows) + note(`Rows: ${count(total)}${kept}.`);
    }
    case 'fields':
      return tableHtml(['Name', 'Value'], output.fields);
    case 'variable': {
      const { name, type, entities, records, range } = output;
      const searched = range ? `, searched from ${range.start} to ${range.stop}` : '';
      return note(`${name} (${type}): entities ${count(entities)}, records ${count(records)}${searched}`);
    }
    case 'file':
      return note(`Saved ${count(output.rows)} rows to ${output.name}.`);
    case 'chart':
      return `<figure>${chartSvg(output.chart)}</figure>`;
  }
}

export function cellHtml({ kind, text, run }: Cell, staleReason: string | undefined): string {
  if (kind === 'markdown') return `<section class="prose">${markdownHtml(text)}</section>`;
  // Outputs stand under the text that gave them, never under a later edit.
  const parts = [`<pre class="code">${escapeHtml(run?.text ?? text)}</pre>`];
  if (!run) parts.push(note('Not run.'));
  if (staleReason) parts.push(note(`Out of date. ${staleReason}`, 'warning'));
  for (const output of run?.outputs ?? []) {
    parts.push(outputHtml(output), ...output.warnings.map((warning) => note(warning, 'warning')));
  }
  if (run?.error) parts.push(note(run.error.message, 'warning'));
  return `<section class="cell">${parts.join('\n')}</section>`;
}
