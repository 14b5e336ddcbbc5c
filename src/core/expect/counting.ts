let counter: (() => void) | undefined;

/** Jest and Vitest count a test's assertions, and their entry points add our checks to that. */
export function onEachCheck(listener: () => void): void {
  counter = listener;
}

export function countCheck(): void {
  counter?.();
}
