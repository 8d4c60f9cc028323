import type { HuntSession } from '../hunt/hunt-session.ts';
import type { ImportProgress, WorkOptions } from '../store/source.ts';

export class ExchangeApi {
  constructor(
    private readonly hunt: HuntSession,
    private readonly work: (onProgress?: (progress: ImportProgress) => void) => WorkOptions,
  ) {}

  async check(): Promise<void> {
    await this.hunt.getVariableNames();
  }

  async exportBundle(
    options: { name?: string; passphrase?: string },
    onProgress?: (progress: ImportProgress) => void,
  ): Promise<Blob> {
    const { writeBundle } = await import('../exchange/bundle/index.ts');
    return this.hunt.exclusive(() =>
      writeBundle(this.hunt.runtimeDirectory, { ...options, ...this.work(onProgress) }),
    );
  }
}
