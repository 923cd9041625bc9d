// Objects whose keys come from outside, and so may be `__proto__` or `constructor`.
export type Fields = Record<string, unknown>;

export function getField(fields: Readonly<Fields>, name: string): unknown {
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}

export function setField(fields: Fields, name: string, value: unknown): void {
  // An assignment would call an inherited setter, or fail if `Object.prototype` is frozen.
  if (name in fields && !Object.hasOwn(fields, name))
    Object.defineProperty(fields, name, { value, writable: true, enumerable: true, configurable: true });
  else fields[name] = value;
}
