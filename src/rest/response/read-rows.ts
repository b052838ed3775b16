import { isList, isObject } from '../../support/records.js';
import type { Shape } from '../resources.js';
import { readResult } from '../result-unions.js';

/** The rows in a field's result, with each connection made a plain list and each union its result. */
export function readRows(shape: Shape, result: unknown): unknown {
  const rows = shape.refined?.shape === 'connection' && isObject(result) ? result.nodes : result;
  return hasPlainRows(shape) ? rows : readRow(shape, rows);
}

function readRow(shape: Shape, given: unknown): unknown {
  if (isList(given)) return given.map((row) => readRow(shape, row));
  if (!isObject(given)) return given;
  const row = { ...given };
  for (const { name, unions } of shape.fields.values())
    if (Object.hasOwn(row, name)) row[name] = readResult(unions, row[name]);
  for (const included of shape.includes.values()) {
    const { name, unions } = included.field;
    if (Object.hasOwn(row, name)) row[name] = readRows(included, readResult(unions, row[name]));
  }
  return row;
}

function hasPlainRows({ fields, includes }: Shape): boolean {
  return (
    [...fields.values()].every(({ unions }) => unions.length === 0) &&
    [...includes.values()].every(
      (shape) =>
        shape.refined?.shape !== 'connection' && shape.field.unions.length === 0 && hasPlainRows(shape),
    )
  );
}
