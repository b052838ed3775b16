import { type RefinerInput, sql } from 'pothos-plugin-refiner';
import { expectTypeOf } from 'vitest';
import type { Prisma, PrismaClient } from '../tenants/generated/postgresql/client/client.js';
import { createRefiners } from '../tenants/generated/postgresql/refiner.js';
import { createRefiners as createTyped } from '../typed/generated/postgresql/refiner.js';

declare const prisma: PrismaClient;
const { refiner } = createRefiners({ sql: true });

export const orders = refiner('Order', {
  definitions: (r) => ({ total: r.column('total', { filter: true }) }),
});
export const customers = refiner('Customer', {
  definitions(r) {
    const spent = r.sum('orders.lines', {
      type: 'Decimal',
      sql: (c) => sql`${c.price} * ${c.quantity}`,
      argument: 'orders',
      filter: true,
    });
    // @ts-expect-error The expression is over a line.
    r.sum('orders.lines', { type: 'Int', sql: (c) => sql`${c.total}` });
    // @ts-expect-error The argument is a step of the path.
    r.sum('orders.total', { argument: 'sales' });
    // @ts-expect-error Only a distinct count ends at a column.
    r.count('orders.total');
    return {
      spent,
      name: r.column('name', { sort: true }),
      statuses: r.count('orders.status', { distinct: true, sort: true }),
      share: r.computed({ type: 'Float', sql: () => sql`${spent} / 100` }),
      distance: r.computed({
        type: 'Float',
        nullable: false,
        argument: { fields: { x: 'Float' } },
        requiresArgument: true,
        sql: (c, _, { x }) => sql`abs(${c.id} - ${x})`,
      }),
    };
  },
});

type Input = RefinerInput<typeof customers, typeof orders>;
export const right: Input = {
  using: { spent: { total: { gt: 1 } }, distance: { x: 1 } },
  filter: { spent: { gt: '9.99' } },
};
// @ts-expect-error
export const noArgument: Input = { using: { statuses: {} } };
// @ts-expect-error
export const wrongFilter: Input = { using: { spent: { name: {} } } };
// @ts-expect-error
export const wrongOperand: Input = { using: { distance: 1 } };

const [row] = await customers.findMany(
  prisma,
  {},
  {},
  { select: { name: true }, values: ['spent', 'share', 'distance'] },
);
expectTypeOf({ ...row }).toEqualTypeOf<{
  name: string;
  spent: Prisma.Decimal;
  share: number | null;
  distance: number;
}>();
// @ts-expect-error A column is no value.
await customers.findMany(prisma, {}, {}, { values: ['name'] });
const one = await customers.findUnique(
  prisma,
  { id: 1 },
  {},
  { values: ['statuses'], using: { distance: { x: 2 } } },
);
expectTypeOf(one?.statuses).toEqualTypeOf<number | undefined>();

createTyped({ sql: true }).refiner('Item', {
  definitions: (r) => ({
    span: r.computed({ type: 'Int', sql: (c) => sql`${c.span} + ${c.legacy}` }),
    n: r.json('meta', { path: ['n'], type: 'Int', sort: true, totals: true }),
  }),
  defaultSort: [{ n: 'ASC' }],
});
