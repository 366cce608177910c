/** The browser's local storage. A browser may refuse it, or it may be full, and then nothing is kept. */
function attempt<T>(action: (storage: Storage) => T): T | undefined {
  try {
    return action(localStorage);
  } catch {
    return undefined;
  }
}

export const storedKeys = (): string[] => attempt((storage) => Object.keys(storage)) ?? [];
export const stored = (key: string): string | undefined =>
  attempt((storage) => storage.getItem(key)) ?? undefined;

export function store(key: string, value: string | undefined): void {
  attempt((storage) => (value === undefined ? storage.removeItem(key) : storage.setItem(key, value)));
}
