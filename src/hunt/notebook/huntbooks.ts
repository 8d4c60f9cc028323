/** Notebooks as files: a huntflow (`.hf`), or a Jupyter notebook for Kestrel's kernel (`.ipynb`). */
import * as v from 'valibot';
import type { CellKind, CellText } from './document.ts';

export type HuntbookFormat = 'hf' | 'ipynb';

const MAX_FILE_BYTES = 50_000_000;
const MAX_CELLS = 1000;
const MAX_CELL_CHARACTERS = 1_000_000;

/** The cell marks of Jupytext and most editors. They are comments, so Kestrel runs the file as it is. */
const CELL_MARK = /^# %%(?: \[(markdown|sql)\])?$/;
const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);

function commented(line: string): string {
  return line === '' || CELL_MARK.test(`# ${line}`) ? `#${line}` : `# ${line}`;
}

function writeHuntflow(cells: readonly CellText[]): string {
  const blocks = cells.map(({ kind, text }) =>
    kind === 'huntflow' ? `# %%\n${text}\n` : `# %% [${kind}]\n${linesOf(text).map(commented).join('\n')}\n`,
  );
  return blocks.join('\n');
}

function readHuntflow(text: string): CellText[] {
  const blocks: { kind: CellKind; lines: string[] }[] = [{ kind: 'huntflow', lines: [] }];
  for (const line of linesOf(text)) {
    const mark = CELL_MARK.exec(line);
    const block = blocks.at(-1);
    if (mark) blocks.push({ kind: (mark[1] ?? 'huntflow') as CellKind, lines: [] });
    else block?.lines.push(block.kind === 'huntflow' ? line : line.replace(/^# ?/, ''));
  }
  return blocks
    .map(({ kind, lines }) => ({ kind, text: lines.join('\n').trimEnd() }))
    .filter((cell) => cell.text !== '');
}

const JUPYTER_TYPES = { huntflow: 'code', markdown: 'markdown', sql: 'raw' } as const;

function writeJupyter(cells: readonly CellText[]): string {
  const notebook = {
    cells: cells.map(({ kind, text }, index) => ({
      cell_type: JUPYTER_TYPES[kind],
      id: `cell-${index + 1}`,
      metadata: kind === 'sql' ? { windhover: { kind } } : {},
      source: text.split(/(?<=\n)/),
      ...(kind === 'huntflow' && { execution_count: null, outputs: [] }),
    })),
    metadata: {
      kernelspec: { display_name: 'Kestrel', language: 'kestrel', name: 'kestrel' },
      language_info: { file_extension: '.hf', name: 'kestrel' },
    },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

const jupyterSchema = v.object({
  nbformat: v.literal(4, 'only version 4 notebooks can be opened'),
  metadata: v.optional(v.object({ kernelspec: v.optional(v.object({ language: v.optional(v.string()) })) })),
  cells: v.array(
    v.object({
      cell_type: v.string(),
      source: v.union([v.string(), v.array(v.string())]),
      metadata: v.optional(v.object({ windhover: v.optional(v.object({ kind: v.string() })) })),
    }),
  ),
});

function readJupyter(text: string): CellText[] {
  const result = v.safeParse(jupyterSchema, JSON.parse(text), { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw new Error(
      `it is not a Jupyter notebook. At ${v.getDotPath(issue) ?? 'its start'}: ${issue.message}`,
    );
  }
  const language = result.output.metadata?.kernelspec?.language ?? 'kestrel';
  if (language.toLowerCase() !== 'kestrel')
    throw new Error(`its cells are ${language}, not Kestrel huntflows`);
  return result.output.cells
    .map(({ cell_type, source, metadata }): CellText => {
      const other = metadata?.windhover?.kind === 'sql' ? 'sql' : 'markdown';
      return {
        kind: cell_type === 'code' ? 'huntflow' : other,
        text: linesOf([source].flat().join('')).join('\n'),
      };
    })
    .filter((cell) => cell.text.trim() !== '');
}

export const writeHuntbook = (cells: readonly CellText[], format: HuntbookFormat): string =>
  format === 'hf' ? writeHuntflow(cells) : writeJupyter(cells);

async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw new Error('it is not text');
  return text;
}

/** The file's cells, without outputs. */
export async function readHuntbook(file: File): Promise<CellText[]> {
  try {
    if (file.size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES / 1e6} MB`);
    const text = await textOf(file);
    const cells = /\.ipynb$/i.test(file.name) || /^\s*\{/.test(text) ? readJupyter(text) : readHuntflow(text);
    if (cells.length === 0) throw new Error('it has no cells');
    if (cells.length > MAX_CELLS) throw new Error(`it has more than ${MAX_CELLS} cells`);
    const long = cells.findIndex((cell) => cell.text.length > MAX_CELL_CHARACTERS);
    if (long >= 0) throw new Error(`cell ${long + 1} is longer than ${MAX_CELL_CHARACTERS} characters`);
    return cells;
  } catch (error) {
    throw new Error(`${file.name} cannot be opened: ${(error as Error).message}.`, { cause: error });
  }
}
