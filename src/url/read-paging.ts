import { checkSizes } from '../core/check/check-paging.js';
import { looseName, quote, unknownName } from '../support/names.js';
import type { Key } from './options.js';
import type { Reading } from './read-operand.js';
import { isBlank, type Routed, reportParameter } from './route-parameters.js';

export const PAGING_KEYS: readonly Key[] = ['page', 'perPage', 'limit', 'offset'];

/** What a query string can say about its page. */
type Slot = 'size' | 'number' | 'after' | 'before' | 'first' | 'last' | 'limit' | 'offset';

const UNDER_PAGE: readonly Slot[] = ['size', 'number', 'after', 'before', 'first', 'last'];

interface Given {
  readonly text: string;
  readonly written: string;
}

export interface ReadPaging {
  /** `limit` and `offset` for numbered pages, and Relay's arguments otherwise. */
  readonly input: Record<string, number | string>;
  readonly written: Readonly<Record<string, string>>;
}

export function readPaging(routed: Routed, reading: Reading): ReadPaging {
  const { inspection } = reading;
  const { size, number, after, before, first, last, limit, offset } = readSlots(routed, reading);
  const input: ReadPaging['input'] = {};
  const written: Record<string, string> = {};
  const put = (key: string, given: Given | undefined, value: number | string | undefined): void => {
    if (!given || value === undefined) return;
    if (key in input && input[key] !== value)
      reportParameter(inspection, 'CONFLICT', given.written, `It disagrees with ${written[key]}.`);
    input[key] = value;
    written[key] = given.written;
  };
  const putCount = (key: string, given: Given | undefined): void =>
    put(key, given, given && countIn(given, 0, reading));

  const relayOnly = after ?? before ?? first ?? last;
  const isNumbered = !relayOnly && (number ?? limit ?? offset) !== undefined;
  const sizeKey = isNumbered ? 'limit' : before && !after ? 'last' : 'first';
  putCount(sizeKey, size);
  putCount(sizeKey, limit);
  putCount('first', first);
  putCount('last', last);
  putCount('offset', offset);
  put('after', after, after?.text);
  put('before', before, before?.text);

  const rival = relayOnly ?? offset;
  if (number && rival)
    reportParameter(
      inspection,
      'CONFLICT',
      number.written,
      `A page number cannot be combined with ${rival.written}.`,
    );
  else if (number) {
    const page = countIn(number, 1, reading);
    const pageSize = Number(input.limit ?? inspection.limits.defaultPageSize);
    put('limit', size ?? limit ?? number, pageSize);
    put('offset', number, page && (page - 1) * pageSize);
  }

  // Checked here too, since a number past 32 bits would not get through GraphQL to be refused there.
  inspection.forParameter(
    ({ path }) => written[String(path[0])],
    () => checkSizes(input, inspection),
  );
  return { input, written };
}

function readSlots(
  routed: Routed,
  { inspection, otherPageNames = [] }: Reading,
): Partial<Record<Slot, Given>> {
  const slots: Partial<Record<Slot, Given>> = {};
  for (const key of PAGING_KEYS) {
    for (const { segments, value, written } of routed[key] ?? []) {
      // A framework hands a repeated key over as a list.
      const [segment, ...further] = segments.at(-1) === '' ? segments.slice(0, -1) : segments;
      const named = key === 'page' ? UNDER_PAGE : [];
      const plain = key === 'page' ? 'number' : key === 'offset' ? 'offset' : 'limit';
      const slot = segment === undefined ? plain : named.find((name) => name === looseName(segment));
      if (!slot || further.length > 0) {
        const allowed = key === 'page' ? [...named, ...otherPageNames] : [];
        reportParameter(
          inspection,
          'UNKNOWN_NAME',
          written,
          unknownName('name', segments.join('.'), allowed),
        );
      } else if (isBlank(value)) continue;
      else if (slots[slot] && slots[slot].text !== value.trim())
        reportParameter(inspection, 'CONFLICT', written, `It disagrees with ${slots[slot].written}.`);
      else slots[slot] = { text: value.trim(), written };
    }
  }
  return slots;
}

export function countIn(
  { text, written }: Given,
  least: number,
  { inspection }: Reading,
): number | undefined {
  if (/^\d{1,100}$/.test(text) && Number(text) >= least) return Number(text);
  return reportParameter(
    inspection,
    'INVALID_VALUE',
    written,
    `Expected a whole number of ${least} or more, not ${quote(text)}.`,
  );
}
