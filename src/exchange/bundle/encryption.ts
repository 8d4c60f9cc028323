import { streamOf } from '../../input/blob-streams.ts';
import type { WorkOptions } from '../../store/source.ts';
import { BundleError, damaged } from './manifest.ts';
import { BlobSink, PartMeter } from './streams.ts';

/** The bundle is encrypted, and the passphrase is missing or wrong. */
export class PassphraseError extends Error {
  override readonly name = 'PassphraseError';
}

function metered(blob: Blob, label: string, work: WorkOptions): ReadableStream<Uint8Array> {
  const meter = new PartMeter('unpacking', blob.size, work);
  return streamOf(blob, (chunk) => meter.advance(label, chunk.length));
}

export async function encrypt(zip: Blob, passphrase: string, work: WorkOptions): Promise<Blob> {
  const { Encrypter } = await import('age-encryption');
  const encrypter = new Encrypter();
  encrypter.setPassphrase(passphrase);
  const sink = new BlobSink();
  await (await encrypter.encrypt(metered(zip, 'encryption', work))).pipeTo(sink.writable);
  return sink.blob('application/octet-stream');
}

export async function decrypt(
  bundle: Blob,
  passphrase: string | undefined,
  work: WorkOptions,
): Promise<Blob> {
  if (!(await bundle.slice(0, 64).text()).includes('\n-> scrypt ')) {
    throw new BundleError(
      'The file is encrypted to an age key, not a passphrase. Decrypt it with age first.',
    );
  }
  if (!passphrase) throw new PassphraseError('The bundle is encrypted. Give its passphrase.');
  const { Decrypter } = await import('age-encryption');
  const decrypter = new Decrypter();
  decrypter.addPassphrase(passphrase);
  const sink = new BlobSink();
  try {
    await (await decrypter.decrypt(metered(bundle, 'decryption', work))).pipeTo(sink.writable);
  } catch (error) {
    work.signal?.throwIfAborted();
    const reason = error instanceof Error ? error.message : String(error);
    if (reason.includes('no identity matched')) throw new PassphraseError('The passphrase is wrong.');
    throw damaged(`it cannot be decrypted (${reason})`);
  }
  return sink.blob();
}
