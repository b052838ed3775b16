import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase, provider } from '../support/database.js';
import { blocksIn } from '../support/docs.js';

const db = await openDatabase('tenants');
const order = (id, tenantId, customerId, day) => ({
  id,
  tenantId,
  customerId,
  status: 'PAID',
  total: 0,
  placedAt: new Date(day),
});
const line = ([orderId, productId, quantity, price], index) => ({
  id: index + 1,
  orderId,
  productId,
  quantity,
  price,
});
const tables = {
  customer: [
    { id: 1, tenantId: 1, name: 'ash' },
    { id: 2, tenantId: 1, name: 'elm' },
    { id: 3, tenantId: 2, name: 'oak' },
  ],
  product: [
    { id: 1, name: 'nut' },
    { id: 2, name: 'bolt' },
  ],
  // The last three are of another year, or of another tenant.
  order: [
    order(1, 1, 1, '2024-02-01'),
    order(2, 1, 2, '2024-03-01'),
    order(3, 1, 2, '2024-08-01'),
    order(4, 1, 1, '2023-05-01'),
    order(5, 2, 1, '2024-05-01'),
    order(6, 2, 3, '2024-05-01'),
  ],
  line: [
    [1, 1, 3, '0.10'],
    [1, 2, 1, '19.99'],
    [2, 1, 2, '2.50'],
    [3, 2, 2, '20'],
    [4, 1, 9, '100'],
    [5, 1, 9, '100'],
    [6, 1, 9, '100'],
  ].map(line),
};
for (const [model, data] of Object.entries(tables)) await db.prisma[model].createMany({ data });

test('the manual’s sales report gives the answers that it shows', async () => {
  const blocks = blocksIn('docs/queries/sales-report.md');
  const written = (language) => blocks.filter((block) => block.language === language).map(({ code }) => code);
  const file = resolve(`.cache/sales-report/${provider}-${process.pid}.ts`);
  mkdirSync('.cache/sales-report', { recursive: true });
  writeFileSync(
    file,
    `import { sql } from 'pothos-plugin-refiner/core';
    export default async ({ refiner, prisma, context }) => { ${written('ts').join('')} return [ranking, report]; };`,
  );
  const { default: run } = await import(file);
  let answers = [];
  const queries = await db.queriesOf(async () => {
    answers = await run({
      refiner: db.refiners({ sql: true }).refiner,
      prisma: db.prisma,
      context: { tenantId: 1 },
    });
  });
  expect(answers.map((lines) => `${lines.join('\n')}\n`)).toEqual(written('text'));
  expect(queries.filter(({ query }) => query.includes('GROUP BY r.'))).toHaveLength(3);
});
