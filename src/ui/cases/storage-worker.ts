export const startStorageWorker = (): Worker =>
  new Worker(new URL('../../../workers/storage.worker.ts', import.meta.url), { type: 'module' });
