import { fromBase64, toBase64Url } from '../../support/base64.js';
import { isList } from '../../support/records.js';
import type { Dialect } from '../model/dialects.js';
import { type Column, enumValuesOf, type Model } from '../model/model.js';
import { isStorableDate } from '../operand/dates.js';
import { bigInt, float, int, smallInt } from '../operand/numbers.js';
import { Invalid, UTC_READER } from '../operand/operand.js';
import { untrimmedText, uuid } from '../operand/texts.js';
import type { Keyset } from './keyset.js';
import { type ColumnTerm, hasMicroseconds, isColumnTerm, type OrderTerm, pathOf } from './order-term.js';
import type { StoredValue } from './sort-values.js';

/** A row's index from one end of the list, for orders that cannot be sought. */
export interface Position {
  readonly index: number;
  readonly fromEnd: boolean;
}

export type Cursor = Keyset | Position;

const FORMAT = 1;
const MAX_LENGTH = 1 << 20;
const DECIMAL = /^-?\d{1,200}(\.\d{1,200})?(e[+-]\d{1,3})?$/;
const DAMAGED = new Invalid('This is not a cursor that this server issued, or it is damaged.');
const OTHER_SORT = new Invalid('This cursor belongs to another sort. Start again without it.');

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** The same order, if a row's values are enough to find the rows after it. */
export function seekable(order: readonly OrderTerm[], model: Model): readonly ColumnTerm[] | undefined {
  if (!order.every(isColumnTerm) || order.some((term) => term.key.column.type === 'Bytes')) return undefined;
  const isKey = (term: ColumnTerm): boolean =>
    term.relations.length === 0 && model.key.some(({ name }) => name === term.key.column.name);
  // Two keys within one millisecond would look alike.
  return order.some((term) => hasMicroseconds(term) && isKey(term)) ? undefined : order;
}

/** Names an order in its cursors. Stored cursors depend on this staying as it is. */
export function signatureOf(order: readonly OrderTerm[], model: Model): string {
  const terms = order.map(
    (term) => `${pathOf(term)} ${term.descending ? 'desc' : 'asc'} ${term.nulls ?? ''}`,
  );
  return checksum(`${model.name}:${terms.join()}`);
}

export function encodeKeyset(signature: string, values: readonly StoredValue[], tied: boolean): string {
  return seal([FORMAT, signature, tied ? 'T' : 'K', ...values]);
}

export function encodePosition(signature: string, { index, fromEnd }: Position): string {
  return seal([FORMAT, signature, fromEnd ? 'E' : 'S', index]);
}

export function decodeCursor(
  text: unknown,
  order: readonly OrderTerm[],
  model: Model,
  dialect: Dialect,
): Cursor | Invalid {
  const [format, signature, kind, ...stored] = unseal(text);
  if (format !== FORMAT) return DAMAGED;
  if (signature !== signatureOf(order, model)) return OTHER_SORT;
  if (kind === 'S' || kind === 'E') {
    const [index] = stored;
    const isIndex = typeof index === 'number' && Number.isSafeInteger(index) && index >= 0;
    return isIndex && stored.length === 1 ? { index, fromEnd: kind === 'E' } : DAMAGED;
  }
  const terms = seekable(order, model);
  if ((kind !== 'K' && kind !== 'T') || terms?.length !== stored.length) return DAMAGED;
  const values = terms.map((term, index) => {
    if (stored[index] === null) return term.nulls ? null : DAMAGED;
    return revive(stored[index], term.key.column, dialect);
  });
  return values.some((value) => value instanceof Invalid) ? DAMAGED : { values, tied: kind === 'T' };
}

/** Anyone can forge a checksum, so each value must be one that its column could hold. */
function revive(stored: unknown, column: Column, { hasStrictValues }: Dialect): unknown {
  const accept = (isValid: boolean): unknown => (isValid ? stored : DAMAGED);
  switch (column.type) {
    case 'String':
      if (!hasStrictValues) return accept(typeof stored === 'string');
      return (column.native === 'uuid' ? uuid : untrimmedText).parse(stored, UTC_READER);
    case 'Int':
      if (!hasStrictValues) return accept(Number.isSafeInteger(stored));
      return (column.native === 'smallint' ? smallInt : int).parse(stored, UTC_READER);
    case 'BigInt':
      return bigInt.parse(stored, UTC_READER);
    case 'Float':
      return float.parse(stored, UTC_READER);
    case 'Decimal':
      return accept(typeof stored === 'string' && DECIMAL.test(stored));
    case 'Boolean':
      return accept(typeof stored === 'boolean');
    case 'Enum':
      return accept(typeof stored === 'string' && enumValuesOf(column).includes(stored));
    case 'DateTime': {
      const date = typeof stored === 'number' && new Date(stored);
      return isStorableDate(date) ? date : DAMAGED;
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
