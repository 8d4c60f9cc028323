import type { Assumption, FieldRoles, SourceSettings } from '../formats/record.ts';

export interface SourceReport {
  /** Its number in the case; absent for a file that was not kept. */
  id?: number;
  name: string;
  /** Empty for a file that is not a log. */
  format: string;
  bytes: number;
  sha256: string;
  status: 'read' | 'skipped' | 'duplicate' | 'failed';
  reason?: string;
  /** All but blank lines and headers. */
  records: number;
  unparsed: number;
  /** The earliest and latest record, outliers too, as ISO times in UTC. */
  first: string | null;
  last: string | null;
  /** By collector, counted where their first record is. */
  sessions: Record<string, number>;
  warnings: string[];
  assumptions: Assumption[];
  settings: SourceSettings;
  /** For a generic format, which field was taken for what. */
  roles: FieldRoles;
  /** The original fields that were seen, from a sample when the source is large. */
  fields: string[];
}

/** A source that the case keeps: a log, or a file for LOAD. */
export interface Source extends SourceReport {
  id: number;
}

export interface ImportProgress {
  phase: 'unpacking' | 'reading' | 'storing';
  /** The file in hand. */
  name: string;
  bytes: number;
  totalBytes: number;
  records: number;
}

export interface WorkOptions {
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

/** A record as the views show it. The source's hash and `line` name it across rebuilds. */
export interface StoredRecord {
  id: number;
  sourceId: number;
  line: number;
  time: number | null;
  text: string;
  isUnparsed: boolean;
  isOutlier: boolean;
}
