export type UnknownRecord = Readonly<Record<string, unknown>>;

/** True for object literals, and false for arrays, dates and other class instances. */
export function isRecord(value: unknown): value is UnknownRecord {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Comparing with Object.prototype would refuse objects from another realm.
  return prototype === null || prototype === Object.prototype || Object.getPrototypeOf(prototype) === null;
}

export function isObject(value: unknown): value is UnknownRecord {
  return typeof value === 'object' && value !== null;
}

/** A column of a row, or an entry of a selection. Every object inherits a `constructor`, which is neither. */
export function entryOf(record: unknown, name: string): unknown {
  const value = isObject(record) ? record[name] : undefined;
  return typeof value === 'function' ? undefined : value;
}

export function definedKeys(record: UnknownRecord): string[] {
  const keys = Object.keys(record);
  const isDefined = (key: string): boolean => record[key] !== undefined;
  return keys.every(isDefined) ? keys : keys.filter(isDefined);
}

export function toArray<T>(value: T | readonly T[]): readonly T[] {
  return isList(value) ? value : [value];
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** An undefined value is dropped from a filter, and with it the restriction that the app meant it to be. */
export function refuseUndefined(value: unknown, path: string): void {
  if (value === undefined) throw new Error(`\`${path}\` is undefined, which would match every row.`);
  if (isPrismaSkip(value)) throw new Error(`\`${path}\` is Prisma.skip, which would match every row.`);
  if (!isRecord(value) && !isList(value)) return;
  for (const [key, inner] of Object.entries(value)) {
    if (typeof inner === 'object' || inner === undefined) refuseUndefined(inner, `${path}.${key}`);
  }
}

/** By shape, since each Prisma runtime has its own copy, under a minified class name. */
export function isPrismaSkip(value: unknown): boolean {
  return isObject(value) && typeof value.ifUndefined === 'function';
}

/** `{ [key]: value }`, which V8 builds five times slower. Never for a key that a caller chose. */
export function keyed(key: string, value: unknown): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  record[key] = value;
  return record;
}

/** `nest(['a', 'b'], 1)` is `{ a: { b: 1 } }`. */
export function nest(keys: readonly string[], leaf: unknown): UnknownRecord {
  const [key = '', ...rest] = keys;
  return keyed(key, rest.length > 0 ? nest(rest, leaf) : leaf);
}

export function mergeDeep(a: UnknownRecord, b: UnknownRecord): UnknownRecord {
  const merged = { ...a };
  for (const [key, value] of Object.entries(b)) {
    const present = merged[key];
    merged[key] = isRecord(present) && isRecord(value) ? mergeDeep(present, value) : value;
  }
  return merged;
}

/** `{ ...base, ...more }`, for code that every request runs. V8 takes six times as long over a spread that adds a key. */
export function extended<Base extends object, More extends object>(base: Base, more: More): Base & More {
  return Object.assign({}, base, more);
}
