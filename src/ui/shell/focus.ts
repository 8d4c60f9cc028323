const PATIENCE_MS = 2000;

/** A dialog or an open panel has the keys to itself. */
export const isInOverlay = (): boolean => document.querySelector('dialog[open], :popover-open') !== null;

/** The event belongs to a control that takes text, in a shadow root too, or to an overlay. */
export function isTyping(event: Event): boolean {
  const [target] = event.composedPath();
  const takesText =
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('input:not([type=checkbox], [type=file]), textarea, select'));
  return takesText || isInOverlay();
}

/** Focuses an element of a view whose code may still be on its way. */
export function focusSoon(selector: string, deadline = performance.now() + PATIENCE_MS): void {
  const element = document.querySelector<HTMLElement>(selector);
  if (element) element.focus();
  else if (performance.now() < deadline) requestAnimationFrame(() => focusSoon(selector, deadline));
}

/** An attachment for a side panel: when it goes while it has the focus, what opened it gets it back. */
export function returnsFocus(panel: HTMLElement): () => void {
  let opener = document.activeElement;
  const remember = ({ relatedTarget }: FocusEvent): void => {
    if (relatedTarget instanceof Element && !panel.contains(relatedTarget)) opener = relatedTarget;
  };
  panel.addEventListener('focusin', remember);
  return () =>
    queueMicrotask(() => {
      if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
    });
}
