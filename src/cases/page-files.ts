/**
 * Each case's database is a file in the origin's private file system, where a worker writes and
 * reads it many times faster than Blobs. It can be rebuilt, so nothing here fails for want of it.
 */
import type { SyncFile } from '../store/media/file-medium.ts';
import { isNamed } from './rpc.ts';

interface WorkerFileHandle extends FileSystemFileHandle {
  createSyncAccessHandle(options: { mode: string }): Promise<SyncFile>;
}

/** A worker that was ended in the middle of a query may hold its file for some seconds more. */
const LOCK_PATIENCE_MS = 5000;
const RETRY_MS = 50;

const folder = async (): Promise<FileSystemDirectoryHandle> =>
  (await navigator.storage.getDirectory()).getDirectoryHandle('windhover', { create: true });

async function orNothing<T>(work: (folder: FileSystemDirectoryHandle) => Promise<T>): Promise<T | undefined> {
  for (const deadline = performance.now() + LOCK_PATIENCE_MS; ;) {
    try {
      return await work(await folder());
    } catch (error) {
      if (!isNamed(error, 'NoModificationAllowedError') || performance.now() > deadline) return undefined;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

export const openPageFile = (caseId: string): Promise<SyncFile | undefined> =>
  orNothing(async (files) => {
    const handle = (await files.getFileHandle(caseId, { create: true })) as WorkerFileHandle;
    // Where the browser knows this mode, a new worker need not wait for the lock of the last.
    return handle.createSyncAccessHandle({ mode: 'readwrite-unsafe' });
  });

export const pageFileBytes = async (caseId: string): Promise<number> =>
  (await orNothing(async (files) => (await (await files.getFileHandle(caseId)).getFile()).size)) ?? 0;

export const pageFileCaseIds = async (): Promise<string[]> =>
  (await orNothing(async (files) => {
    const ids: string[] = [];
    for await (const id of files.keys()) ids.push(id);
    return ids;
  })) ?? [];

export const copyPageFile = (caseId: string, copyId: string): Promise<void> =>
  orNothing(async (files) => {
    const original = await (await files.getFileHandle(caseId)).getFile();
    const copy = await (await files.getFileHandle(copyId, { create: true })).createWritable();
    await copy.write(original);
    await copy.close();
  });

export const removePageFile = (caseId: string): Promise<void> =>
  orNothing((files) => files.removeEntry(caseId));
