import { cast } from './cast.js';
import { isObject } from './records.js';

// One program may load the library twice, as ESM and as CommonJS, and hand one copy's refiners to the other.
// Whatever is told apart by identity is declared through this file, so that it is the same to both.

export function sharedSymbol(name: string): symbol {
  return Symbol.for(`pothos-plugin-refiner.${name}`);
}

/** The constant of whichever copy loaded first. */
export function sharedConstant<T extends object>(name: string, own: T): T {
  const key = sharedSymbol(name);
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: own });
  return cast(Reflect.get(globalThis, key));
}

/** Makes `instanceof` hold for every copy's instances. An app's subclass still matches only its own. */
export function shareClass(name: string, own: { readonly prototype: object }): void {
  const brand = sharedSymbol(name);
  Object.defineProperty(own.prototype, brand, { value: true });
  Object.defineProperty(own, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      return this === own
        ? isObject(value) && brand in value
        : Function[Symbol.hasInstance].call(this, value);
    },
  });
}
