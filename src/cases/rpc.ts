import { transferHandlers } from 'comlink';

interface Thrown {
  value: unknown;
}

/** An error's name, message, stack and own plain fields, such as `line` and `column`. */
function describeError(thrown: unknown): Record<string, unknown> {
  if (!(thrown instanceof Error)) return { name: 'Error', message: String(thrown) };
  const plain = Object.entries(thrown).filter(([, value]) => Object(value) !== value);
  return { ...Object.fromEntries(plain), name: thrown.name, message: thrown.message, stack: thrown.stack };
}

/** Comlink keeps only an error's name and message. Call this on both sides of a worker. */
export function keepErrorDetails(): void {
  const standard = transferHandlers.get('throw');
  transferHandlers.set('throw', {
    canHandle: (value): value is Thrown => standard?.canHandle(value) ?? false,
    serialize: ({ value }: Thrown) => [describeError(value), []],
    deserialize(fields: Record<string, unknown>) {
      throw Object.assign(new Error(), fields);
    },
  });
}

export const namedError = (name: string, message: string): Error =>
  Object.assign(new Error(message), { name });

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const isNamed = (error: unknown, name: string): boolean =>
  error instanceof Error && error.name === name;
