import type { Value } from './value.js';

/** The places that a value may be at. A number in a Json path is an array's index, or an object's key. */
export function placesOf(value: Value): Value[] {
  if (!value.jsonPath) return [value];
  const paths = value.jsonPath.reduce(
    (starts: (string | number)[][], key) =>
      starts.flatMap((start) => [...new Set([key, String(key)])].map((step) => [...start, step])),
    [[]],
  );
  return paths.length > 1 ? paths.map((path) => at(value, path)) : [value];
}

function at(value: Value, jsonPath: Value['jsonPath']): Value {
  const { derivation } = value;
  return derivation?.kind === 'lowercase'
    ? { ...value, jsonPath, derivation: { ...derivation, of: at(derivation.of, jsonPath) } }
    : { ...value, jsonPath };
}
