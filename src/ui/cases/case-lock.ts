/** A page that is being reloaded lets go of its locks a moment after its successor starts. */
const PATIENCE_MS = 1000;

export type Release = () => void;

/**
 * Makes this tab the only one with the case open. Resolves to undefined when another tab holds it.
 * Web Locks need a secure context; without them the library's writer token still protects the case.
 */
export function lockCase(
  id: string,
  { steal = false, onLost }: { steal?: boolean; onLost?: () => void } = {},
): Promise<Release | undefined> {
  const unlocked: Release = () => undefined;
  if (!('locks' in navigator)) return Promise.resolve(unlocked);
  return new Promise((resolve) => {
    let isHeld = false;
    const options = steal ? { steal } : { signal: AbortSignal.timeout(PATIENCE_MS) };
    navigator.locks
      .request(`windhover-case-${id}`, options, () => {
        isHeld = true;
        return new Promise<void>((release) => resolve(release));
      })
      .catch((error: Error) => {
        if (isHeld) onLost?.();
        else resolve(error.name === 'SecurityError' ? unlocked : undefined);
      });
  });
}
