const RELEASE_AFTER_MS = 60_000;

/** Hands `content` to the browser as a file. The name may come from a log. */
export function download(name: string, content: Blob | string): void {
  const link = document.createElement('a');
  // An opaque type, so that a browser never opens the content as a page of this origin.
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name.replace(/[\p{Cc}\p{Cf}\\/:*?"<>|]/gu, '_').replace(/^\.+/, '') || 'download';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), RELEASE_AFTER_MS);
}
