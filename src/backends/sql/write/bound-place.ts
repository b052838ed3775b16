import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Sql } from '@prisma/client-runtime-utils';
import { fractionIn, referenced } from '../../../core/condition/app-sql.js';

const CAST = [/\bCAST\s*\(\s*$/i, /^\s*::/];
const SIGN_BEFORE = /(?<![-#|<>@&])(<>|!=|<=|>=|=|<|>|\bIN\s*\(|\bFROM)\s*$/i;
const SIGN_AFTER = /^\s*(<>|!=|<=|>=|=|<|>)(?![<>@])/;
/** What may stand beside the whole of one side of a comparison. */
const ENDS = /^\s*($|[),]|--|(?:AND|OR|THEN|ELSE|END|WHEN|IS)\b)/i;
const STARTS = /(^|[(,]|\b(?:AND|OR|NOT|WHEN|THEN|ELSE))\s*$/i;

/**
 * Whether the SQL around a bound value gives it a type, which may be one that its own cannot be compared with:
 * `code = 5` on a text column, or `price > 5` on money. A fraction is never left to an integer's type.
 */
export function isTypedByPlace({ strings, values }: Sql, index: number): boolean {
  const [before = '', after = ''] = strings.slice(index, index + 2);
  if (CAST[0]?.test(before) || CAST[1]?.test(after)) return true;
  // A member of a list is as the first.
  if (index > 0 && before.trim() === ',' && !referenced(values[index - 1]))
    return isInList(strings, index) && !isFraction(values[index]);

  const [left, right] = [SIGN_BEFORE.exec(before), SIGN_AFTER.exec(after)];
  const sign =
    (left && ENDS.test(after) ? left : undefined) ?? (right && STARTS.test(before) ? right : undefined);
  if (!sign || /FROM/i.test(sign[0]) !== /DISTINCT\s+FROM\s*$/i.test(before)) return false;
  const isBeside = sign.input.trim() === sign[0].trim();
  const other = isBeside ? values[sign === left ? index - 1 : index + 1] : undefined;
  const column = referenced(other)?.column;
  if (other !== undefined && !column) return false;
  if (
    column &&
    column.type !== 'Int' &&
    column.type !== 'BigInt' &&
    standsAlone(strings, sign === left ? index - 1 : index + 2, sign === left)
  )
    return true;
  return !/^[<>]=?$/.test(sign[1] ?? '') && !isFraction(values[index]);
}

function isInList(strings: readonly string[], index: number): boolean {
  const start = strings.slice(0, index).findLast((text) => text.trim() !== ',');
  return /\bIN\s*\(\s*$/i.test(start ?? '');
}

/** Whether the other side is that column, and no expression that ends or starts with it. */
function standsAlone(strings: readonly string[], index: number, isBefore: boolean): boolean {
  return (isBefore ? STARTS : ENDS).test(strings[index] ?? '');
}

function isFraction(value: unknown): boolean {
  return typeof value === 'number'
    ? (value | 0) !== value
    : fractionIn(value) !== undefined || Decimal.isDecimal(value);
}
