import { isNamed, messageOf } from '../../../cases/rpc.ts';

/** What a dialog's button does: whether it is under way, and why it failed. */
export class Attempt {
  isRunning = $state(false);
  error = $state<string>();

  async run(work: () => Promise<unknown>): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    this.error = undefined;
    try {
      await work();
    } catch (error) {
      if (!isNamed(error, 'AbortError')) this.error = messageOf(error);
    } finally {
      this.isRunning = false;
    }
  }
}
