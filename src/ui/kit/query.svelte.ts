import { messageOf } from './format.ts';

/**
 * The latest answer of `load`, which runs again when any state that it read before its first
 * `await` changes. Answers that were overtaken are dropped. Create it while a component starts.
 */
export class Query<T> {
  /** Kept while a newer answer is on its way. */
  value = $state.raw<T>();
  error = $state<string>();
  isLoading = $state(true);
  private attempt = $state(0);

  constructor(load: () => Promise<T>) {
    $effect(() => {
      void this.attempt;
      let isCurrent = true;
      const settle = (value: T | undefined, error: string | undefined): void => {
        if (!isCurrent) return;
        this.value = value;
        this.error = error;
        this.isLoading = false;
      };
      this.isLoading = true;
      new Promise<T>((resolve) => resolve(load())).then(
        (value) => settle(value, undefined),
        (error: unknown) => settle(undefined, messageOf(error)),
      );
      return () => {
        isCurrent = false;
      };
    });
  }

  readonly retry = (): void => {
    this.attempt++;
  };
}
