import type { Backend, Dimension, Family, Grouping } from '../backends/backend.js';
import type { Rule } from '../backends/choice.js';
import { OTHERWISE } from '../backends/choice.js';
import { nodeBeyondD1 } from '../backends/d1-limits.js';
import { foreignKeyOf } from '../backends/family.js';
import { nodeBeyondPrisma, termBeyondPrisma } from '../backends/prisma/beyond-prisma.js';
import { holdsWildcard } from '../backends/prisma/column-filters.js';
import { canGroupTop } from '../backends/prisma/group-by.js';
import type { Paging } from '../core/check/check-paging.js';
import type { Condition } from '../core/condition/condition.js';
import {
  firstIn,
  hasLookup,
  hasTooManyLookups,
  meetsRowsAgain,
  someNode,
} from '../core/condition/inspect.js';
import { isOnColumns, tenantParts, tenantStep } from '../core/condition/narrowing.js';
import type { Target } from '../core/model/model.js';
import { FineTime } from '../core/order/fine-time.js';
import type { Term } from '../core/order/order-term.js';
import { hasMicroseconds, movesMissingRows } from '../core/order/order-term.js';

/** What one read asks of a back end. */
export interface Demand {
  readonly condition: Condition;
  readonly order?: readonly Term[];
  /** Set for a page with cursors. */
  readonly paging?: Paging | undefined;
  /** Set for counts, facets and totals. */
  readonly grouping?: Omit<Grouping, 'where'>;
  /** Set where it serves several parents at once. */
  readonly family?: Family | undefined;
}

/** Something that only SQL can do. `what` names it for the caller, who is refused where there is no SQL. */
export interface Need {
  readonly reason: string;
  readonly argument: (demand: Demand) => string;
  readonly what: (facts: Facts) => string | undefined;
}

export const NEEDS: readonly Need[] = [
  {
    reason: 'filterBeyondPrisma',
    argument: () => 'filter',
    what: ({ condition }) => firstIn(condition, nodeBeyondPrisma),
  },
  {
    reason: 'filterBeyondD1',
    argument: () => 'filter',
    what: ({ condition, dialect }) => {
      const unsent = dialect.isD1 ? firstIn(condition, nodeBeyondD1) : undefined;
      return unsent && `On D1, ${unsent}`;
    },
  },
  {
    reason: 'sortBeyondPrisma',
    argument: () => 'sort',
    what: ({ order }) => order?.map(termBeyondPrisma).find(Boolean),
  },
  {
    reason: 'cursorOfSql',
    argument: ({ paging }) => (paging?.after ? 'after' : 'before'),
    what: ({ order = [], paging }) => {
      const isOfSql = (value: unknown, index: number): unknown =>
        value instanceof FineTime || order[index]?.column.derivation;
      return cursorValues(paging).some((values) => values.some(isOfSql)) ? 'This cursor' : undefined;
    },
  },
  {
    reason: 'groupsBeyondPrisma',
    argument: () => 'facets',
    what: ({ grouping }) =>
      grouping && (grouping.within || [...grouping.by, ...grouping.measures].some(isBeyondGroupBy))
        ? 'This facet or total'
        : undefined,
  },
];

export interface Facts extends Demand, Target {}

const inFilter =
  (test: (node: Condition, facts: Facts) => boolean) =>
  (facts: Facts): boolean =>
    someNode(facts.condition, (node) => test(node, facts));

/** Where both can serve. SQL costs a second query for the rows, so Prisma keeps what it serves well. */
export const PREFERENCES: readonly Rule<Facts, Backend['kind']>[] = [
  {
    reason: 'literalWildcard',
    because: 'Prisma cannot match a % or a _ on SQLite.',
    shape: 'sql',
    when: inFilter(
      (node, { dialect }) =>
        node.kind === 'pattern' && !dialect.likeEscape && node.pieces.some(holdsWildcard),
    ),
  },
  {
    reason: 'roundedByD1',
    because: 'D1 would round a BigInt above 2^53 on its way to Prisma.',
    shape: 'sql',
    when: ({ dialect, order = [], paging, grouping }) =>
      dialect.isD1 &&
      [...(paging ? order : []), ...(grouping?.by ?? []), ...(grouping?.measures ?? [])].some(
        ({ column }) => column.type === 'BigInt',
      ),
  },
  {
    reason: 'walkByMillisecond',
    because: 'A walk that began in order of milliseconds ends so.',
    shape: 'prisma',
    when: ({ order = [], paging }) =>
      cursorValues(paging).some((values) =>
        order.some((term, index) => hasMicroseconds(term) && values[index] instanceof Date),
      ),
  },
  {
    reason: 'keyWithMicroseconds',
    because: 'Prisma could not tell apart the keys that SQL found within one millisecond.',
    shape: 'prisma',
    when: ({ order = [], model }) =>
      order.length > 0 && model.key.some((column) => column.native === 'timestamp(6)'),
  },
  {
    reason: 'severalParents',
    because: 'Prisma has no limit for each parent, and groups only by the children’s own columns.',
    shape: 'sql',
    when: ({ family, grouping }) => family !== undefined && (!grouping || !foreignKeyOf(family)),
  },
  {
    reason: 'facetOfWholeList',
    because: 'Prisma casts an enum’s operand anew for each row, which slows a scan of the whole list.',
    shape: 'sql',
    when: ({ family, grouping }) =>
      !family && grouping !== undefined && grouping.by.length + grouping.measures.length > 0,
  },
  {
    reason: 'orderOfBuckets',
    because: 'Prisma would have to read every bucket, to sort or to count them.',
    shape: 'sql',
    when: ({ grouping }) => grouping?.top !== undefined && !canGroupTop(grouping.top),
  },
  {
    reason: 'inexactSum',
    because: 'Prisma’s sum of floats, of money or of SQLite’s decimals would not be exact.',
    shape: 'sql',
    when: ({ grouping, dialect }) =>
      (grouping?.measures ?? []).some(
        ({ column: { type, roundsTo } }) =>
          type === 'Float' || (type === 'Decimal' && (dialect.decimals === 'float' || roundsTo)),
      ),
  },
  {
    reason: 'flags',
    because: 'Prisma has no test of bits, and would list the values.',
    shape: 'sql',
    when: inFilter((node) => node.kind === 'bits'),
  },
  {
    reason: 'negatedJson',
    because: 'Prisma makes a Json value of another type fail both a test and its negation.',
    shape: 'sql',
    when: inFilter(
      (node) =>
        node.kind === 'not' &&
        someNode(node.part, (leaf) => 'column' in leaf && leaf.column.jsonPath !== undefined),
    ),
  },
  {
    reason: 'rowsMetAgain',
    because: 'The filter passes through rows that many share, whose lists Prisma would read again for each.',
    shape: 'sql',
    when: inFilter((node) => node.kind === 'related' && meetsRowsAgain(node)),
  },
  {
    reason: 'tenantBehindRelation',
    because:
      'The scope names the tenant through a relation, and Prisma’s query may pass over everyone’s rows.',
    shape: 'sql',
    when: ({ condition, model }) =>
      tenantStep(condition, model) !== undefined ||
      someNode(
        condition,
        (node) => node.kind === 'related' && node.relation.many && !tenantParts(node).every(isOnColumns),
      ),
  },
  {
    reason: 'searchForEachRow',
    because: 'SQLite would search for each row, where a step has no index or there are many steps.',
    shape: 'sql',
    when: ({ condition, dialect }) =>
      dialect.searchesForEachRow &&
      (hasTooManyLookups(condition) ||
        someNode(condition, (node) => node.kind === 'related' && !hasLookup(node.relation))),
  },
  {
    reason: 'missingRowsMoved',
    because: 'Prisma cannot place the rows that lack a relation.',
    shape: 'sql',
    when: ({ order = [], dialect }) => order.some((term) => movesMissingRows(term, dialect)),
  },
  {
    reason: 'cursorMisread',
    because: 'A cursor that is made from Prisma’s row would not hold the true value.',
    shape: 'sql',
    when: ({ order = [], paging }) => paging !== undefined && order.some(isMisread),
  },
  { reason: 'prismaServes', because: 'Prisma reads these rows well.', shape: 'prisma', when: OTHERWISE },
];

function isBeyondGroupBy({ steps, column, period, edges }: Dimension): boolean {
  return steps.length > 0 || column.isList || (column.derivation ?? period ?? edges) !== undefined;
}

function isMisread({ steps, column }: Term): boolean {
  // With `relationJoins`, a related row's decimals pass through floats.
  const isRelatedDecimal = steps.length > 0 && column.type === 'Decimal';
  return (
    column.derivation?.kind === 'aggregate' ||
    column.native === 'timestamp(6)' ||
    column.quirk === 'lossy' ||
    isRelatedDecimal
  );
}

function cursorValues(paging: Paging | undefined): (readonly unknown[])[] {
  return [paging?.after, paging?.before].flatMap((cursor) =>
    cursor && 'values' in cursor ? [cursor.values] : [],
  );
}
