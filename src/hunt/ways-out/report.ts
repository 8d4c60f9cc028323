/** The case as one HTML file that has no script and loads nothing. */
import { isoTime } from '../../exchange/ways-out/entities.ts';
import { escapeHtml } from '../../exchange/ways-out/html.ts';
import type { Source } from '../../store/source.ts';
import { FINDINGS_DOCUMENT, readFindings, type Finding } from '../explore/findings.ts';
import type { HuntSession } from '../hunt-session.ts';
import { NOTEBOOK_DOCUMENT, parseNotebook } from '../notebook/document.ts';
import { staleReasons } from '../notebook/staleness.ts';
import { dataStampOf } from '../notebook/stored-outputs.ts';
import { cellHtml, count, note, tableHtml } from './report-cells.ts';
import { REPORT_STYLE } from './report-style.ts';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

function findingHtml({ isStarred, tags, note: text, title, time, location }: Finding): string {
  const heading = [
    `<time>${time === null ? 'No time' : isoTime(time)}</time>`,
    isStarred ? '<span class="star" role="img" aria-label="Starred">★</span>' : '',
    ...tags.map((tag) => `<span class="tag">${escapeHtml(tag)}</span>`),
    `<span class="muted">${escapeHtml(location)}</span>`,
  ];
  return `<li><p>${heading.join(' ')}</p><pre>${escapeHtml(title)}</pre>${text && `<p class="remark">${escapeHtml(text)}</p>`}</li>`;
}

function evidenceHtml(sources: readonly Source[]): string {
  const rows = sources.map((source) => [
    source.name,
    source.format || 'not a log',
    source.bytes,
    source.records,
    source.unparsed,
    source.first,
    source.last,
  ]);
  const remarks = sources.flatMap(({ name, assumptions, warnings }) =>
    [...assumptions.map(({ message }) => message), ...warnings].map(
      (message) => `<li><b>${escapeHtml(name)}</b>: ${escapeHtml(message)}</li>`,
    ),
  );
  return [
    tableHtml(['File', 'Format', 'Bytes', 'Records', 'Unparsed', 'First', 'Last'], rows),
    '<h3>SHA-256 of each file, after unpacking</h3>',
    `<pre>${sources.map(({ sha256, name }) => escapeHtml(`${sha256}  ${name.replaceAll('\n', '\\n')}`)).join('\n')}</pre>`,
    remarks.length > 0 ? `<h3>Assumptions and warnings</h3><ul>${remarks.join('')}</ul>` : '',
  ].join('\n');
}

export async function report(hunt: HuntSession, title: string): Promise<Blob> {
  const { cells } = parseNotebook(await hunt.readDocument(NOTEBOOK_DOCUMENT));
  const findings = readFindings(await hunt.readDocument(FINDINGS_DOCUMENT));
  const sources = hunt.store.sources();
  const stale = staleReasons(cells, {
    dataStamp: await dataStampOf(hunt.store),
    variables: hunt.interpreter.variables(),
  });
  const records = sources.reduce((sum, source) => sum + source.records, 0);
  const parts = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(title)}</title><style>${REPORT_STYLE}</style></head><body><main>`,
    `<h1>${escapeHtml(title)}</h1>`,
    note(
      `A Windhover report. Files: ${count(sources.length)}. Records: ${count(records)}. Times are in UTC.`,
    ),
    '<h2>Findings</h2>',
    findings.length > 0
      ? `<ol class="findings">${findings.map(findingHtml).join('\n')}</ol>`
      : note('There are none.'),
    '<h2>Notebook</h2>',
    ...(cells.length > 0 ? cells.map((cell) => cellHtml(cell, stale.get(cell.id))) : [note('It is empty.')]),
    '<h2>Evidence</h2>',
    evidenceHtml(sources),
    '</main></body></html>',
  ];
  return new Blob(
    parts.map((part) => `${part}\n`),
    { type: 'text/html' },
  );
}
