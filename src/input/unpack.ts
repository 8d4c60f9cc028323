import { BlobBuilder, hasMagic, littleEndian, readBytes } from './chunks.ts';
import {
  type ArchiveReader,
  type ByteSink,
  type Decompressor,
  LimitError,
  Refusal,
} from './containers/container.ts';
import { isTarHeader, readEntries as readTar } from './containers/tar.ts';
import { describeBytes, LIMITS } from './limits.ts';

export interface UnpackedFile {
  /** A path through the archives that hold it, without the extensions of compression. */
  name: string;
  blob: Blob;
  lastModified: number;
  warnings: string[];
  /** Why there is nothing to read. */
  failure?: string;
}

const loadGzip = async (): Promise<Decompressor> => (await import('./containers/gzip.ts')).decompress;
const loadZstd = async (): Promise<Decompressor> => (await import('./containers/zstd.ts')).decompress;
const loadXz = async (): Promise<Decompressor> => (await import('./containers/xz.ts')).decompress;
const loadBzip2 = async (): Promise<Decompressor> => (await import('./containers/bzip2.ts')).decompress;

const GZIP_MAGIC = '\x1f\x8b\x08';
const COMPRESSIONS: [magic: string, load: () => Promise<Decompressor>][] = [
  [GZIP_MAGIC, loadGzip],
  ['\x28\xb5\x2f\xfd', loadZstd],
  // The skippable frame with which pzstd starts a file.
  ['\x50\x2a\x4d\x18', loadZstd],
  ['\xfd7zXZ\0', loadXz],
  ...[...'123456789'].map((level): [string, typeof loadBzip2] => [`BZh${level}`, loadBzip2]),
];
/** Documents and programs that happen to be zips. */
const NOT_AN_ARCHIVE = /\.(?:docx|xlsx|pptx|od[tsp]|jar|war|apk)$/i;
/** Archivers that want the same bytes each time write 1970 or 1980 as the date. */
const EARLIEST_REAL_DATE = Date.UTC(1981, 0);

/** The date that a container gives for its content, if it is believable. */
function innerDate(inner: number, outer: number): number {
  return inner >= EARLIEST_REAL_DATE && !(inner > outer && outer >= EARLIEST_REAL_DATE) ? inner : outer;
}

function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function damageNote(name: string, cause: string): string {
  return `${name} is truncated or damaged (${cause}).`;
}

function failed(file: UnpackedFile, failure: string): UnpackedFile {
  return { ...file, blob: new Blob(), failure };
}

function warned(file: UnpackedFile, note: string): UnpackedFile {
  return { ...file, warnings: [...file.warnings, `${note} What could be unpacked was read.`] };
}

/** The work on one dropped file, whose limits hold across all that is nested in it. */
class Unpacking {
  private entries = 0;
  private bytes = 0;
  private readonly mostBytes: number;

  constructor(
    fileBytes: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.mostBytes = Math.min(
      LIMITS.unpackedBytes,
      Math.max(LIMITS.ratioFreeBytes, fileBytes * LIMITS.unpackedRatio),
    );
  }

  /** `archiveName` keeps the extensions that `file.name` has lost, as in `logs.tar.gz`. */
  async *open(file: UnpackedFile, depth: number, archiveName = file.name): AsyncGenerator<UnpackedFile> {
    this.signal?.throwIfAborted();
    const head = await readBytes(file.blob, 0, 512);
    const load = COMPRESSIONS.find(([magic]) => hasMagic(head, magic))?.[1];
    const isZip =
      (hasMagic(head, 'PK\x03\x04') || hasMagic(head, 'PK\x05\x06')) && !NOT_AN_ARCHIVE.test(file.name);
    if (!load && !isZip && !isTarHeader(head)) {
      yield file;
    } else if (depth === LIMITS.archiveDepth) {
      yield failed(file, `Archives are nested deeper than the limit of ${LIMITS.archiveDepth}.`);
    } else if (load) {
      const decompress = await load();
      const name = file.name.replace(/(?<=[^/])\.(?:gz|gzip|zst|zstd|xz|bz2)$/i, '');
      const stated = hasMagic(head, GZIP_MAGIC) ? littleEndian(head.subarray(4, 8)) * 1000 : 0;
      const inner = await this.gather(file, (write) => decompress(file.blob, write));
      if (inner.failure) yield inner;
      else
        yield* this.open(
          { ...inner, name, lastModified: innerDate(stated, file.lastModified) },
          depth + 1,
          archiveName,
        );
    } else {
      const read = isZip ? (await import('./containers/zip.ts')).readEntries : readTar;
      yield* this.openArchive({ ...file, name: archiveName }, read, depth + 1);
    }
  }

  private async *openArchive(
    archive: UnpackedFile,
    read: ArchiveReader,
    depth: number,
  ): AsyncGenerator<UnpackedFile> {
    // Damage shows only at the end, so the last file waits to carry the warning.
    let last: UnpackedFile | undefined;
    let stop: { error: unknown } | undefined;
    try {
      for await (const { path, lastModified, content, damage } of await this.list(read, archive.blob)) {
        const entry: UnpackedFile = {
          name: `${archive.name}/${path.replaceAll('\\', '/').replace(/^(?:\.?\/)+/, '')}`,
          blob: content instanceof Blob ? content : new Blob(),
          lastModified: innerDate(lastModified, archive.lastModified),
          warnings: [...archive.warnings],
        };
        let file = typeof content === 'function' ? await this.gather(entry, content) : entry;
        if (damage) file = warned(file, damageNote(entry.name, damage));
        for await (const inner of file.failure ? [file] : this.open(file, depth)) {
          if (last) yield last;
          last = inner;
        }
      }
    } catch (error) {
      stop = { error };
    }
    this.signal?.throwIfAborted();
    const note =
      stop && !(stop.error instanceof LimitError) ? damageNote(archive.name, causeOf(stop.error)) : undefined;
    if (last) yield note ? warned(last, note) : last;
    if (stop?.error instanceof LimitError) throw stop.error;
    if (!last) yield failed(archive, note ?? 'The archive holds no files.');
  }

  /** Counts the entries before any is read, so that too many are refused at once. */
  private async list(read: ArchiveReader, blob: Blob): Promise<ReturnType<ArchiveReader>> {
    const entries = read(blob)[Symbol.asyncIterator]();
    // Damage is met again, and reported, when the entries are read.
    const hasNext = (): Promise<boolean> =>
      entries.next().then(
        ({ done }) => !done,
        () => false,
      );
    while (await hasNext()) {
      this.signal?.throwIfAborted();
      if (++this.entries > LIMITS.archiveEntries) {
        throw new LimitError(
          `It holds more files than the limit of ${LIMITS.archiveEntries.toLocaleString('en')}.`,
        );
      }
    }
    return read(blob);
  }

  /** The file with the content that `produce` writes, or as much of it as there was. */
  private async gather(
    file: UnpackedFile,
    produce: (write: ByteSink) => Promise<void>,
  ): Promise<UnpackedFile> {
    const builder = new BlobBuilder();
    try {
      await produce((bytes) => {
        this.signal?.throwIfAborted();
        this.bytes += bytes.length;
        this.checkSize();
        builder.append(bytes);
      });
      return { ...file, blob: builder.finish() };
    } catch (error) {
      // A library may have wrapped what the sink threw.
      this.signal?.throwIfAborted();
      this.checkSize();
      if (error instanceof Refusal) return failed(file, error.message);
      const note = damageNote(file.name, causeOf(error));
      return builder.size === 0 ? failed(file, note) : warned({ ...file, blob: builder.finish() }, note);
    }
  }

  private checkSize(): void {
    if (this.bytes <= this.mostBytes) return;
    const limit =
      this.mostBytes === LIMITS.unpackedBytes
        ? describeBytes(this.mostBytes)
        : `${LIMITS.unpackedRatio} times its size`;
    throw new LimitError(`It unpacks to more than the limit of ${limit}.`);
  }
}

/** The files within a file, or the file itself. Bad content is reported in the results, never thrown. */
export async function* unpack(file: File, signal?: AbortSignal): AsyncGenerator<UnpackedFile> {
  const name = file.webkitRelativePath || file.name;
  const whole: UnpackedFile = { name, blob: file, lastModified: file.lastModified, warnings: [] };
  try {
    yield* new Unpacking(file.size, signal).open(whole, 0);
  } catch (error) {
    signal?.throwIfAborted();
    yield failed(whole, error instanceof Refusal ? error.message : `It could not be read: ${causeOf(error)}`);
  }
}
