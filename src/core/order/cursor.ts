import { fromBase64, toBase64Url } from '../../support/base64.js';
import { firstOf, groupBy } from '../../support/lists.js';
import { isList } from '../../support/records.js';
import type { Value } from '../condition/value.js';
import type { Dialect } from '../model/dialects.js';
import type { Target } from '../model/model.js';
import { enumValuesOf, type Model } from '../model/model.js';
import { isStorableDate } from '../operand/dates.js';
import { bigInt, float, int, unsignedBigInt } from '../operand/numbers.js';
import { Invalid, UTC_READER } from '../operand/operand.js';
import { untrimmedText, uuid } from '../operand/texts.js';
import { valueTypeOf } from '../operand/value-types.js';
import { FineTime } from './fine-time.js';
import type { Keyset } from './keyset.js';
import {
  hasMicroseconds,
  identityOfTerm,
  movesMissingRows,
  nativeNulls,
  type OrderTerm,
  pathOf,
} from './order-term.js';

/** A row's index from one end of the list, for orders that cannot be sought. */
export interface Position {
  readonly index: number;
  readonly fromEnd: boolean;
}

export type Cursor = Keyset | Position;

type StoredValue = string | number | boolean | null;

const MAX_LENGTH = 1 << 20;
const DECIMAL = /^-?\d{1,200}(\.\d{1,200})?(e[+-]\d{1,3})?$/;
const DAMAGED = new Invalid('This is not a cursor that this server issued, or it is damaged.');
const OTHER_SORT = new Invalid('This cursor belongs to another sort. Start again without it.');

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Whether a row's values are enough to find the rows after it. */
export function isSeekable(order: readonly OrderTerm[], model: Model): boolean {
  const isKey = ({ relations, column }: OrderTerm): boolean =>
    relations.length === 0 && model.key.some(({ name }) => name === column.name);
  return !order.some(
    // Two keys within one millisecond would look alike.
    (term) =>
      term.column.type === 'Bytes' ||
      term.column.type === 'Json' ||
      term.column.derivation?.kind === 'relevance' ||
      (hasMicroseconds(term) && isKey(term)),
  );
}

/** A sort value as JSON that loses nothing. */
export function toStored(value: unknown): StoredValue {
  if (value instanceof Date) return value.getTime();
  // JSON would write Infinity as null, which is a place in the order.
  if (value === null || typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value)))
    return value;
  return String(value);
}

/** Names an order in its cursors. Stored cursors depend on this staying as it is. */
function signatureOf(order: readonly OrderTerm[], model: Model): string {
  const terms = order.map((term) => {
    const nulls = term.nullsIfHidden ? undefined : term.nulls;
    return `${identityOfTerm(term)} ${term.descending ? 'desc' : 'asc'} ${nulls ?? ''}`;
  });
  return checksum(`${model.name}:${terms.join()}`);
}

/** The format and the signature that start the cursors of an order. */
export type Heading = readonly [format: number, signature: string];

/** A later format is only for what the earlier ones cannot say, so that two releases can serve one walk. */
export function headingOf(
  order: readonly OrderTerm[],
  { model, dialect }: Target,
  needsSql = false,
): Heading {
  const isBeyondFirst = needsSql || order.some((term) => movesMissingRows(term, dialect));
  return [order.some((term) => term.variant) ? 3 : isBeyondFirst ? 2 : 1, signatureOf(order, model)];
}

/**
 * The order in which a cursor's walk began. Before format 3, a path is sorted by only once. In format 1, the
 * database places the rows that lack a relation.
 */
export function orderOfCursor<T extends OrderTerm>(
  text: unknown,
  order: readonly T[],
  dialect: Dialect,
): readonly T[] {
  if (!order.some((term) => term.variant || movesMissingRows(term, dialect))) return order;
  const [format] = unseal(text);
  if (format !== 1 && format !== 2) return order;
  return Array.from(groupBy(order, (term) => [pathOf(term)]).values(), firstOf).map((term) => ({
    ...term,
    variant: undefined,
    nulls:
      format === 1 && movesMissingRows(term, dialect) ? nativeNulls(term.descending, dialect) : term.nulls,
  }));
}

export function encodeKeyset(heading: Heading, values: readonly StoredValue[], tied: boolean): string {
  return seal([...heading, tied ? 'T' : 'K', ...values]);
}

export function encodePosition(heading: Heading, { index, fromEnd }: Position): string {
  return seal([...heading, fromEnd ? 'E' : 'S', index]);
}

export function decodeCursor(
  text: unknown,
  order: readonly OrderTerm[],
  { model, dialect }: Target,
): Cursor | Invalid {
  const [format, signature, kind, ...stored] = unseal(text);
  if (format !== 1 && format !== 2 && format !== 3) return DAMAGED;
  if (signature !== signatureOf(order, model)) return OTHER_SORT;

  if (kind === 'S' || kind === 'E') {
    const [index] = stored;
    const isIndex = typeof index === 'number' && Number.isSafeInteger(index) && index >= 0;
    return isIndex && stored.length === 1 ? { index, fromEnd: kind === 'E' } : DAMAGED;
  }
  if ((kind !== 'K' && kind !== 'T') || order.length !== stored.length || !isSeekable(order, model))
    return DAMAGED;
  const values = order.map((term, index) => {
    if (stored[index] === null) return term.nulls || term.nullsIfHidden ? null : DAMAGED;
    return revive(stored[index], term.column, dialect);
  });
  return values.some((value) => value instanceof Invalid) ? DAMAGED : { values, tied: kind === 'T' };
}

/** Anyone can forge a checksum, so each value must be one that its column could hold. */
function revive(stored: unknown, column: Value, dialect: Dialect): unknown {
  const { hasStrictValues, hasUnsignedIntegers } = dialect;
  const accept = (isValid: boolean): unknown => (isValid ? stored : DAMAGED);
  switch (column.type) {
    case 'String':
      if (!hasStrictValues) return accept(typeof stored === 'string');
      return (column.native === 'uuid' ? uuid : untrimmedText).parse(stored, UTC_READER);
    case 'Int':
      if (!hasStrictValues || column.isUnbounded) return accept(Number.isSafeInteger(stored));
      return (column.native ? valueTypeOf(column, dialect) : int).parse(stored, UTC_READER);
    case 'BigInt':
      if (column.isUnbounded)
        return typeof stored === 'string' && /^-?\d{1,65}$/.test(stored) ? BigInt(stored) : DAMAGED;
      return (hasUnsignedIntegers && !String(stored).startsWith('-') ? unsignedBigInt : bigInt).parse(
        stored,
        UTC_READER,
      );
    case 'Float':
      return float.parse(stored, UTC_READER);
    case 'Decimal':
      return accept(typeof stored === 'string' && DECIMAL.test(stored));
    case 'Boolean':
      return accept(typeof stored === 'boolean');
    case 'Enum':
      return accept(typeof stored === 'string' && enumValuesOf(column).includes(stored));
    case 'DateTime': {
      const fine = typeof stored === 'string' ? FineTime.parse(stored) : undefined;
      const date = typeof stored === 'number' ? new Date(stored) : fine?.date;
      return isStorableDate(date) ? (fine ?? date) : DAMAGED;
    }
    default:
      return DAMAGED;
  }
}

function seal(content: readonly unknown[]): string {
  const json = JSON.stringify(content);
  return toBase64Url(encoder.encode(checksum(json) + json));
}

function unseal(text: unknown): readonly unknown[] {
  const bytes = typeof text === 'string' && text.length <= MAX_LENGTH && fromBase64(text);
  // Base64 has several spellings of the same bytes, and only ours is undamaged.
  if (!bytes || toBase64Url(bytes) !== text) return [];
  const sealed = decoder.decode(bytes);
  const json = sealed.slice(sealed.indexOf('['));
  if (sealed !== checksum(json) + json) return [];
  try {
    const content: unknown = JSON.parse(json);
    return isList(content) ? content : [];
  } catch {
    return [];
  }
}

/** FNV-1a. It catches damage and is no signature. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}
