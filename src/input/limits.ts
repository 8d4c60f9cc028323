const MIB = 2 ** 20;

/** What one file may ask of the readers. docs/formats.md states the same figures. */
export const LIMITS = {
  /** One line, JSON record or table row. */
  recordBytes: 16 * MIB,
  rowLines: 20_000,
  jsonDepth: 100,
  /** Containers inside containers; a `.tar.gz` is two. */
  archiveDepth: 8,
  archiveEntries: 50_000,
  unpackedBytes: 8192 * MIB,
  /** Unpacked bytes for each byte of the file, once there are more than `ratioFreeBytes`. */
  unpackedRatio: 1000,
  ratioFreeBytes: 256 * MIB,
  zstdWindowBytes: 128 * MIB,
};

export function describeBytes(bytes: number): string {
  return bytes >= 1024 * MIB ? `${bytes / 1024 / MIB} GiB` : `${bytes / MIB} MiB`;
}
