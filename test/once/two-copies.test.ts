import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RefinerError } from 'pothos-plugin-refiner/core';
import { expect, test, vi } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { answerOf, operationsOn } from '../tenants/operations.js';
import { openAllTenants, TENANT } from '../tenants/rows.js';
import { describeShop, shopSchema } from '../tenants/shop.js';

// The plugin is of the first copy throughout. test/package/twice.mjs does the same with the two real builds.
const first = await openAllTenants();
vi.resetModules();
const second = await openAllTenants();
const other = await import('pothos-plugin-refiner/core');

test('another copy’s refiners give the same answers by the same queries', async () => {
  const shop = describeShop({ linesHaveScope: true });
  const options = {
    Customer: { scope: () => ({ tenantId: TENANT }) },
    Order: { scope: () => ({}) },
    Tag: { scope: () => ({ id: { in: [] } }) },
    Line: { scopeFrom: 'order' },
  };
  const [own, foreign] = [first, second].map((db) => {
    const schema = shopSchema(db, shop, options);
    return async (operation) => {
      let answer: unknown;
      const queries = await db.queriesOf(async () => {
        answer = await answerOf(schema, operation, { prisma: db.prisma });
      });
      return [answer, queries.map(({ query }) => query).sort()];
    };
  });
  await holds(20, operationsOn(shop), async (operation) => {
    expect(await foreign(operation)).toEqual(await own(operation));
  });
});

test('a refusal is an instance of each copy’s RefinerError, and not of an app’s subclass', () => {
  class Own extends RefinerError {}
  const errors = [new other.RefinerError('a'), new Own('a'), new Error('a'), null];
  expect(other.RefinerError).not.toBe(RefinerError);
  expect(errors.map((error) => error instanceof RefinerError)).toEqual([true, true, false, false]);
  expect(errors.map((error) => error instanceof Own)).toEqual([false, true, false, false]);
});

test('whatever is told apart by identity is shared, or never meets another copy', () => {
  const source = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(join('src', file), 'utf8'))
    .join('\n');
  const named = (pattern) => new Set(Array.from(source.matchAll(pattern), ([, name]) => name));
  const objects = named(/^export (?:class|const(?= \w+(?::.*)? = (?:[{[]|new |shared))) (\w+)/gm);
  const shared = named(/share\w+(?:<\w+>)?\('(\w+)'/g);
  const compared = [...named(/(?:instanceof|[=!]==) (\w+)\b(?!\.)/g)];

  // Each of these is made and tested within one call of one copy.
  expect(compared.filter((name) => objects.has(name) && !shared.has(name)).sort()).toEqual([
    'LARGEST_FIRST',
    'LazyConnection',
    'NotInSql',
    'PASSES',
    'Spaces',
    'text',
  ]);
  expect(source).not.toContain(' Symbol(');
});
