/** Takes unpacked bytes. It throws to stop the work. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Writes all that it can, and then throws if the data is cut off or damaged. */
export type Decompressor = (blob: Blob, write: ByteSink) => Promise<void>;

export interface ArchiveEntry {
  path: string;
  lastModified: number;
  /** The bytes where the archive holds them as they are, else how to unpack them. */
  content: Blob | ((write: ByteSink) => Promise<void>);
  /** What is known to be wrong with it. */
  damage?: string;
}

/** Gives all the entries that it can, and then throws if the archive is cut off or damaged. */
export type ArchiveReader = (blob: Blob) => AsyncIterable<ArchiveEntry>;

/** Not damage: the file is declined, and nothing of it is read. */
export class Refusal extends Error {}

/** A stated limit was passed, which ends the work on the whole dropped file. */
export class LimitError extends Refusal {}
