/** What the index says of a stored chunk of pages. */
export interface ChunkEntry {
  readonly checksum: string;
  readonly length: number;
  /** Its place in the page file. Absent for a chunk that is a blob of the directory. */
  offset?: number;
}

/** Where chunks are kept. */
export interface Medium {
  /** Reading a chunk in costs nothing more, so it may as well be checked on opening. */
  readonly isInMemory: boolean;
  /** Makes a stored chunk readable. False when it is not there. */
  load(slot: number, entry: ChunkEntry): Promise<boolean>;
  /** Copies the bytes, and notes on the entry where they went. */
  put(slot: number, entry: ChunkEntry, bytes: Uint8Array<ArrayBuffer>): void;
  /** The chunk from `start`: at least a page of it, valid until the next read. */
  read(slot: number, start: number): Uint8Array;
  /** Once it resolves with `isFinal`, every chunk is on disk. */
  save(isFinal: boolean): Promise<void>;
  /** Gives up every other chunk. If it moves any, it calls `saveEntries` before their old places go. */
  keepOnly(slots: ReadonlySet<number>, saveEntries: () => Promise<void>): Promise<void>;
  /** Those that it reads through the blob cache. */
  blobs(): Blob[];
  close(): void;
}
