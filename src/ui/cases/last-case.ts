const KEY = 'windhover.case';

/** This tab's case after a reload; in a new tab, the case that was opened last in any. */
export function lastCaseId(): string | undefined {
  try {
    return (sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY)) || undefined;
  } catch {
    return undefined;
  }
}

export function rememberCase(id: string | undefined): void {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, id ?? '');
  } catch {
    // A browser that blocks storage has no cases to return to.
  }
}
