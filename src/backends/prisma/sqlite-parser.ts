import { isList, isRecord, type UnknownRecord as Where } from '../../support/records.js';

// SQLite before 3.46, which libsql is built on, parses with a stack of 100 entries. Every version
// allows an expression 1,000 levels high. These leave room for the query around the `where`.
const MAX_STACK = 72;
const MAX_HEIGHT = 960;
/** D1 allows 100 levels. Heights here are upper bounds, so one above this is reshaped, and D1 has the last word. */
const D1_HEIGHT = 90;

/** The parser entries that stay open inside each construct that Prisma writes. */
const STACK_COST = { firstPart: 1, laterPart: 3, NOT: 2, is: 1, some: 8, none: 10 };
const RELATION_FILTERS: readonly ('is' | 'some' | 'none')[] = ['is', 'some', 'none'];
const LEAF_HEIGHT = 5;
const LONGEST_CHAIN = 24;

interface Measured {
  readonly where: Where;
  readonly stack: number;
  readonly height: number;
  /** SQLite counts a subquery's height again at each level that encloses it. */
  readonly subqueryHeight: number;
}

/** The same `where`, reshaped if that is what makes it fit, or undefined if nothing does. */
export function fitSqliteParser(
  where: Where,
  { nodes, subqueries }: { nodes: number; subqueries: number },
  isD1: boolean,
): Where | undefined {
  // Most filters are too small to be worth measuring. A leaf costs no more than a subquery.
  if (nodes * STACK_COST.laterPart + (subqueries + 1) * STACK_COST.none <= MAX_STACK) return where;
  const fits = ({ stack, height, subqueryHeight }: Measured): boolean =>
    stack <= MAX_STACK && height + subqueryHeight <= MAX_HEIGHT;
  const given = measure(where, false);
  if (fits(given) && !(isD1 && given.height + given.subqueryHeight > D1_HEIGHT)) return where;
  const reshaped = measure(where, true);
  return fits(reshaped) ? reshaped.where : undefined;
}

function measure(where: Where, reshapes: boolean): Measured {
  for (const key in where) {
    const value = where[key];
    if ((key === 'AND' || key === 'OR') && isList(value))
      return measureGroup(key, value.filter(isRecord), reshapes);
    if (!isRecord(value)) break;
    const filter = key === 'NOT' ? key : RELATION_FILTERS.find((name) => name in value);
    const content = filter === 'NOT' ? value : filter && value[filter];
    if (!filter || !isRecord(content)) break;
    const inner = measure(content, reshapes);
    const isSubquery = filter === 'some' || filter === 'none';
    return {
      where: { [key]: filter === 'NOT' ? inner.where : { [filter]: inner.where } },
      stack: inner.stack + STACK_COST[filter],
      height: inner.height + LEAF_HEIGHT,
      subqueryHeight: inner.subqueryHeight + (isSubquery ? inner.height + LEAF_HEIGHT : 0),
    };
  }
  return { where, stack: 0, height: LEAF_HEIGHT, subqueryHeight: 0 };
}

function measureGroup(operator: 'AND' | 'OR', given: readonly Where[], reshapes: boolean): Measured {
  const measured = flatten(operator, given).map((part) => measure(part, reshapes));
  const parts = reshapes ? reshape(operator, measured) : measured;
  let [stack, height, subqueryHeight] = [0, 0, 0];
  parts.forEach((part, index) => {
    stack = Math.max(stack, part.stack + (index === 0 ? STACK_COST.firstPart : STACK_COST.laterPart));
    height = Math.max(height, part.height + parts.length - index);
    subqueryHeight = Math.max(subqueryHeight, part.subqueryHeight);
  });
  return { where: { [operator]: parts.map((part) => part.where) }, stack, height, subqueryHeight };
}

/** The first part of a chain costs the least stack. A long chain is high, so it is cut into short ones. */
function reshape(operator: 'AND' | 'OR', given: readonly Measured[]): Measured[] {
  const parts = given.toSorted((a, b) => b.stack - a.stack);
  if (parts.length <= LONGEST_CHAIN) return parts;
  const chains = parts.slice(0, 1);
  for (let start = 1; start < parts.length; start += LONGEST_CHAIN) {
    const chain = { [operator]: parts.slice(start, start + LONGEST_CHAIN).map((part) => part.where) };
    // Two NOTs are the only brackets that Prisma does not flatten away.
    chains.push(measure({ NOT: { NOT: chain } }, false));
  }
  return chains;
}

/** Prisma writes a group inside one of the same kind as a single chain. */
function flatten(operator: 'AND' | 'OR', parts: readonly Where[]): readonly Where[] {
  if (!parts.some((part) => operator in part)) return parts;
  return parts.flatMap((part) => {
    const inner = part[operator];
    return isList(inner) ? flatten(operator, inner.filter(isRecord)) : [part];
  });
}
