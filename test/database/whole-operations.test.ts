import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { provider } from '../support/database.js';
import { answerOf, operationsOn } from '../tenants/operations.js';
import { openAllTenants, openOneTenant, TENANT } from '../tenants/rows.js';
import { EVERY_SHAPE, turnsOfShapes, withShapes } from '../tenants/shapes.js';
import { describeShop, shopSchema } from '../tenants/shop.js';

// The judge has no hidden rows and no scopes, and is SQLite whichever database is under test.
const [db, alone] = [await openAllTenants(), await openOneTenant()];
const wholeShop = describeShop({ linesHaveScope: true });
const judge = shopSchema(alone, wholeShop);

async function rightAnswerTo(operation) {
  const answer = await answerOf(judge, operation, { prisma: alone.prisma });
  // Random filters often pass no row, which leaves the fields below untried. A few such are enough.
  fc.pre(JSON.stringify(answer).includes('"id"') || operation.length % 4 === 0);
  return answer;
}

const VISIBLE = {
  Customer: { tenantId: TENANT, deletedAt: null },
  Order: { tenantId: TENANT },
  Tag: { tenantId: TENANT },
};
const SCOPES = Object.fromEntries(
  Object.entries(VISIBLE).map(([model, where]) => [model, { scope: () => where }]),
);
const extended = db.prisma.$extends({
  query: {
    $allModels: {
      $allOperations: ({ model, args, query }) =>
        query(VISIBLE[model] ? { ...args, where: { AND: [args.where ?? {}, VISIBLE[model]] } } : args),
    },
  },
});
const RUNS = Number(process.env.TEST_RUNS ?? 30);

describe.each([
  ['that take their order’s scope', { Line: { scopeFrom: 'order' } }],
  ['that only their orders lead to', {}],
])('with lines %s', (_, lines) => {
  const shop = describeShop({ linesHaveScope: 'Line' in lines });
  const operations = operationsOn(shop);
  const [scoped, unscoped] = [shopSchema(db, shop, { ...SCOPES, ...lines }), shopSchema(db, shop, lines)];

  test('other tenants’ rows change no answer', async () => {
    let [runs, exposed] = [0, 0];
    await holds(RUNS, operations, async (operation) => {
      const right = await rightAnswerTo(operation);
      expect(await answerOf(scoped, operation, { prisma: db.prisma }), 'by scopes').toEqual(right);
      const byExtension = (prisma) => answerOf(unscoped, operation, { prisma });
      const answer =
        runs++ % 3 === 0 ? extended.$transaction(byExtension, { timeout: 60_000 }) : byExtension(extended);
      expect(await answer, 'by an extension').toEqual(right);
      if (runs <= 20 && JSON.stringify(await byExtension(db.prisma)) !== JSON.stringify(right)) exposed++;
    });
    // The hidden rows would show in many of these operations.
    expect(exposed).toBeGreaterThan(5);
  });
});

const owned = shopSchema(db, wholeShop, { ...SCOPES, Line: { scopeFrom: 'order' } });

test('every shape that the planner could choose gives that answer', async () => {
  const taken = new Set();
  await holds(3 * RUNS, operationsOn(wholeShop), turnsOfShapes, async (operation, turns) => {
    const right = await rightAnswerTo(operation);
    expect(await withShapes(turns, taken, () => answerOf(owned, operation, { prisma: db.prisma }))).toEqual(
      right,
    );
  });
  const possible = EVERY_SHAPE.filter((shape) => provider !== 'mysql' || !shape.endsWith('sharedPass'));
  expect([...taken].sort()).toEqual(possible.toSorted());
});

test.each([
  // MariaDB misplanned a grouping inside the set of a many-to-many field's rows.
  '{ allTag { id orders(filter: { siblings: { gte: 1 } }) { id } } }',
  // A negated step was looked up among the rows that pass it.
  '{ allLine(filter: { not: { order: { customer: { id: { lt: 8 } } } } }, sort: { tagCount: ASC }) { id } }',
  '{ allTag(filter: { orders: { every: { customer: { id: { lt: 20 } } } } }, sort: { units: ASC }) { id } }',
])('%s', async (operation) => {
  const right = await answerOf(judge, operation, { prisma: alone.prisma });
  const ask = () => answerOf(owned, operation, { prisma: db.prisma });
  expect(await ask()).toEqual(right);
  expect(await withShapes({ RELATED_SHAPES: ['reachedSet'] }, new Set(), ask)).toEqual(right);
});
