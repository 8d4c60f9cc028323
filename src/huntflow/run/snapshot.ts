import * as v from 'valibot';
import { jsonBlob } from '../../store/directory.ts';
import { decode, shownKind } from '../compile/expression.ts';
import type { Context, Frame } from '../compile/frame.ts';
import { frameFromRows } from '../compile/rows.ts';
import type { Value } from '../output.ts';
import { sql } from '../sql/fragment.ts';
import { parsePath, type Path } from '../syntax/path.ts';

const PathSchema = v.object({ text: v.string(), steps: v.array(v.string()) });
const SnapshotSchema = v.object({
  columns: v.array(
    v.object({ path: PathSchema, kind: v.picklist(['plain', 'field']), isLeading: v.optional(v.boolean()) }),
  ),
  projection: v.optional(v.array(PathSchema)),
  emptied: v.optional(v.array(v.string())),
  /** Each is an origin and then the columns. */
  rows: v.array(v.custom<Value[]>(Array.isArray)),
});
type StoredPath = v.InferOutput<typeof PathSchema>;

const storedPath = ({ text, steps }: Path): StoredPath => ({ text, steps });
const restoredPath = ({ text, steps }: StoredPath): Path => ({
  ...parsePath(text),
  steps,
  key: steps.join('.'),
});

/** The rows of a frame that has no entities. */
export function takeSnapshot({ db, catalog }: Context, frame: Frame): Blob {
  const { columns, projection, emptied } = frame;
  const rows = db
    .all(sql`SELECT * FROM ${frame.table} ORDER BY rowid`)
    .map(([, , origin = null, ...cells]) => [
      String(origin),
      ...columns.map(({ kind }, index) => decode(catalog.store, cells[index] ?? null, kind)),
    ]);
  return jsonBlob({
    columns: columns.map(({ path, kind, isLeading }) => ({
      path: storedPath(path),
      kind: shownKind(kind),
      isLeading,
    })),
    projection: projection?.map(storedPath),
    emptied,
    rows,
  });
}

export async function restoreSnapshot(context: Context, type: string, snapshot: Blob): Promise<Frame> {
  const { columns, projection, emptied, rows } = v.parse(SnapshotSchema, JSON.parse(await snapshot.text()));
  const restored = columns.map((column) => ({ ...column, path: restoredPath(column.path) }));
  return {
    ...frameFromRows(context, type, restored, rows),
    projection: projection?.map(restoredPath),
    emptied,
  };
}
