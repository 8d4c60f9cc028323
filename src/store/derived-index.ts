/** `derived/index.json`: which stored pages make up the database. */
import type { ChunkEntry } from './media/medium.ts';
import type { Leaves } from './pages/leaves.ts';
import { FIXED_TYPES, SCHEMA_VERSION, type TableName } from './schema.ts';

export const INDEX_FILE = 'derived/index.json';
export const chunkFile = (slot: number): string => `derived/pages/${slot}`;
export const textFile = (sourceId: number): string => `derived/text/${sourceId}`;

/** Rows of one table with ids in one lane, from one import. Runs never overlap. */
export interface Run extends Leaves {
  table: TableName;
  /** The first id of the lane. */
  lane: number;
  slots: number[];
  /** For entities: the attributes that occur, each with the type codes that it refers to. */
  attributes: [name: string, targetCodes: number[]][];
}

/** What came of replaying some sources together. It is replaced whole or not at all. */
export interface Segment {
  sourceIds: number[];
  /** Collectors and hosts' processes that occur in it. Segments that share one must be one. */
  ties: string[];
  runs: Run[];
}

export interface DerivedIndex {
  schemaVersion: number;
  /** Of the `sources.json` that this was derived from. */
  generation: number;
  types: string[];
  segments: Segment[];
  /** Entities that every segment refers to, such as addresses: one run for each type. */
  shared: Run[];
  /** By slot. */
  chunks: Record<number, ChunkEntry>;
  /** The sources whose UTF-8 text differs from their evidence. */
  transcoded: number[];
}

export const emptyIndex = (): DerivedIndex => ({
  schemaVersion: SCHEMA_VERSION,
  generation: 0,
  types: [...FIXED_TYPES],
  segments: [],
  shared: [],
  chunks: {},
  transcoded: [],
});

export const runsOf = (index: DerivedIndex): Run[] => [
  ...index.shared,
  ...index.segments.flatMap((segment) => segment.runs),
];

export const slotsOf = (index: DerivedIndex): number[] => runsOf(index).flatMap((run) => run.slots);

export const lastIdOf = (run: Run): number => run.lastIds.at(-1) ?? run.lane;

export function leavesOf(index: DerivedIndex, table: TableName): Leaves {
  const runs = runsOf(index)
    .filter((run) => run.table === table)
    .sort((a, b) => lastIdOf(a) - lastIdOf(b));
  return { pages: runs.flatMap((run) => run.pages), lastIds: runs.flatMap((run) => run.lastIds) };
}
