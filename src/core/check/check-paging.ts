import { quote } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import { Invalid } from '../operand/operand.js';
import { type Cursor, decodeCursor } from '../order/cursor.js';
import type { OrderTerm } from '../order/order-term.js';
import type { Inspection } from './inspection.js';

/** Which rows of the ordered list are wanted. */
export interface Paging {
  readonly size: number;
  readonly offset: number;
  /** Whether the page is the last rows of its window, and not the first. */
  readonly backward: boolean;
  /** Relay's `last` where `first` is given too: it shortens the page from its start. */
  readonly keepLast: number | undefined;
  readonly after: Cursor | undefined;
  readonly before: Cursor | undefined;
}

/** The first rows of a list. */
export function firstRows(size: number): Paging {
  return { size, offset: 0, backward: false, keepLast: undefined, after: undefined, before: undefined };
}

type Sizes = Record<'limit' | 'first' | 'last' | 'offset', number | undefined>;

export function checkSizes(input: UnknownRecord, inspection: Inspection): Sizes {
  const { maxPageSize, maxOffset } = inspection.limits;
  return {
    limit: checkCount(input.limit, 'limit', maxPageSize, inspection),
    first: checkCount(input.first, 'first', maxPageSize, inspection),
    last: checkCount(input.last, 'last', maxPageSize, inspection),
    offset: checkCount(input.offset, 'offset', maxOffset, inspection),
  };
}

/** `order` is undefined where the sort was refused, and no cursor can be judged. */
export function checkPaging(
  input: UnknownRecord,
  order: readonly OrderTerm[] | undefined,
  takesCursors: boolean,
  inspection: Inspection,
): Paging {
  const { limit, first = limit, last, offset = 0 } = checkSizes(input, inspection);
  if (limit !== undefined && first !== limit)
    inspection.report('CONFLICT', ['first'], 'Give "first" or "limit", not both.');
  for (const key of takesCursors ? [] : ['after', 'before', 'last']) {
    if (input[key] != null)
      inspection.report('UNSUPPORTED', [key], `This list pages by limit and offset, and takes no "${key}".`);
  }

  const after = takesCursors && order ? checkCursor(input.after, 'after', order, inspection) : undefined;
  const before = takesCursors && order ? checkCursor(input.before, 'before', order, inspection) : undefined;
  const backward =
    first === undefined && (last !== undefined || (before !== undefined && after === undefined));
  if (backward && offset > 0)
    inspection.report('CONFLICT', ['offset'], 'An offset counts from the start, so it needs "first".');
  if (!canCombine(after, before, backward)) {
    inspection.report(
      'CONFLICT',
      [after ? 'after' : 'before'],
      'This cursor holds a position, and cannot bound a page that is counted from the other end.',
    );
  }
  const size = first ?? last ?? inspection.limits.defaultPageSize;
  return { size, offset, backward, keepLast: first === undefined ? undefined : last, after, before };
}

function checkCount(input: unknown, key: string, limit: number, inspection: Inspection): number | undefined {
  if (input === undefined || input === null) return undefined;
  const noun = key === 'offset' ? 'offset' : 'page size';
  if (typeof input !== 'number' || !Number.isInteger(input) || input < 0) {
    return inspection.report(
      'INVALID_VALUE',
      [key],
      `Expected the ${noun} as a whole number from 0 to ${limit}, not ${quote(input)}.`,
    );
  }
  return input <= limit
    ? input
    : inspection.report('LIMIT_EXCEEDED', [key], `The ${noun} is more than the limit of ${limit}.`);
}

function checkCursor(
  input: unknown,
  key: string,
  order: readonly OrderTerm[],
  inspection: Inspection,
): Cursor | undefined {
  if (input === undefined || input === null) return undefined;
  const { limits } = inspection;
  const cursor = decodeCursor(input, order, inspection.request.root);
  if (cursor instanceof Invalid) return inspection.report('INVALID_CURSOR', [key], cursor.hint);
  if ('values' in cursor || cursor.index <= limits.maxOffset) return cursor;
  return inspection.report(
    'LIMIT_EXCEEDED',
    [key],
    `The cursor's position is more than the offset limit of ${limits.maxOffset}.`,
  );
}

/** A position counts from one end of the list, and says nothing about the distance to the other. */
function canCombine(after: Cursor | undefined, before: Cursor | undefined, backward: boolean): boolean {
  const originOf = (cursor: Cursor): boolean | undefined => ('index' in cursor ? cursor.fromEnd : undefined);
  if (after && before) return originOf(after) === originOf(before);
  const farBound = backward ? after : before;
  return !farBound || originOf(farBound) !== !backward;
}
