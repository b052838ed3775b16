import assert from 'node:assert/strict';
import { operation } from '../contenders.js';
import { duration, median, progress, type Report, race, ratio } from '../measure.js';
import { shopSchema } from './app.js';
import { openShop, type Shop } from './database.js';
import { REPORTS } from './reports.js';

const IDS = 'nodes { id }';
const COUNTED = `totalCount ${IDS}`;
const facet = (name: string): string => `facets { ${name} { buckets { value count } } }`;

export const REQUESTS = {
  Filters: [
    `orders(filter: { total: { gt: 500 } }) { ${COUNTED} }`,
    `orders(filter: { customer: { country: { eq: "C3" } } }) { ${COUNTED} }`,
    `orders(filter: { lines: { every: { quantity: { gt: 2 } } } }) { ${COUNTED} }`,
    `orders(filter: { or: [{ total: { lt: 9 } }, { lines: { some: { quantity: { eq: 9 } } } }] }) { ${COUNTED} }`,
    `orders(filter: { products: { some: { id: { eq: 7 } } } }) { ${COUNTED} }`,
    `orders(filter: { products: { none: { name: { contains: "2" } } } }) { ${COUNTED} }`,
    `orders(filter: { allTags: ["tag1", "tag2"] }) { ${COUNTED} }`,
    `orders(filter: { customer: { orders: { some: { total: { gt: 990 } } } } }) { ${COUNTED} }`,
    `orders(filter: { tags: { some: { orders: { some: { total: { gt: 990 } } } } } }) { ${COUNTED} }`,
    `orders(filter: { products: { some: { lines: { some: { quantity: { gt: 8 } } } } } }) { ${COUNTED} }`,
    `customers(filter: { orders: { some: { lines: { some: { quantity: { gt: 8 } } } } } }) { ${COUNTED} }`,
    `customers(filter: { products: { none: { name: { eq: "Product 4" } } } }) { ${COUNTED} }`,
  ],
  'Filters by an aggregate': [
    `orders(filter: { lineCount: { gte: 3 } }) { ${COUNTED} }`,
    `orders(filter: { quantity: { gt: 1000 } }) { ${COUNTED} }`,
    `orders(filter: { id: { eq: 7001 }, lineCount: { lt: 9 } }) { ${IDS} }`,
    `orders(filter: { customer: { items: { gt: 60 } } }) { ${COUNTED} }`,
    `orders(filter: { tags: { some: { items: { gt: 60 } } } }) { ${COUNTED} }`,
    `customers(filter: { productCount: { between: { from: 3, to: 9 } } }) { ${COUNTED} }`,
    `customers(filter: { orders: { some: { quantity: { gt: 20 } } } }) { ${COUNTED} }`,
  ],
  Sorts: [
    `orders(sort: { total: DESC }) { ${IDS} }`,
    `orders(sort: { customer: { name: ASC } }) { ${IDS} }`,
    `orders(sort: { quantity: DESC }) { ${IDS} }`,
    `orders(sort: { lines: { count: ASC } }) { ${IDS} }`,
    `orders(sort: { tags: { count: DESC } }) { ${IDS} }`,
    `orders(sort: { customer: { items: DESC } }) { ${IDS} }`,
    `customers(sort: { items: DESC }) { ${IDS} }`,
    `customers(sort: { lastOrderAt: DESC }) { ${IDS} }`,
    `customers(sort: { productCount: DESC }) { ${IDS} }`,
    `tags(sort: { items: DESC }) { ${IDS} }`,
  ],
  'Nested fields and shown values': [
    'orders { nodes { quantity lineCount customer { items productCount } } }',
    'orders { nodes { lines(sort: { quantity: DESC }, limit: 2) { product { id } } tags { id } } }',
    `customers { nodes { orders(sort: { quantity: DESC }, first: 3) { ${COUNTED} } } }`,
    `customers { nodes { orders(filter: { lineCount: { gte: 2 } }) { ${COUNTED} ${facet('products')} } } }`,
    'customers { nodes { products(limit: 5) { id } } }',
    `tags { nodes { orders(filter: { lineCount: { gte: 1 } }, first: 3) { ${COUNTED} } } }`,
  ],
  'Facets and totals': [
    `orders { ${facet('status')} }`,
    `orders { ${facet('placedAt')} }`,
    `orders { ${facet('customer')} }`,
    `orders { ${facet('products')} }`,
    `orders { ${facet('tags')} }`,
    `orders { ${facet('lineCount')} }`,
    'orders(filter: { status: { eq: OPEN } }) { totals { quantity { sum max } total { avg } } }',
    `customers { ${facet('products')} totals { items { sum } } }`,
  ],
  Reports: Object.values(REPORTS),
  'Lines, which have no tenant column': [
    `lines { ${COUNTED} }`,
    `lines(sort: { quantity: DESC }) { ${IDS} }`,
    `lines(sort: { order: { quantity: DESC } }) { ${IDS} }`,
    `lines { ${facet('product')} totals { quantity { sum } } }`,
  ],
  'Products, which all tenants share': [
    `products(filter: { lines: { some: { quantity: { gt: 8 } } } }) { ${COUNTED} }`,
    `products(filter: { lines: { none: {} } }) { ${COUNTED} }`,
    `products(sort: { sold: DESC }) { ${IDS} }`,
    'products { nodes { sold lineCount } }',
    'products { nodes { lines(limit: 3) { id } } }',
  ],
};

/** Each request of one tenant, among all the others and alone. */
export async function oneTenant(crowded: Shop, report: Report): Promise<void> {
  const lone = await openShop(crowded.provider, 1);
  await compare(crowded, lone, report).finally(lone.close);
}

async function compare(crowded: Shop, lone: Shop, report: Report): Promise<void> {
  const schemas = [crowded, lone].map((shop) => shopSchema(shop, 1));
  for (const [kind, sources] of Object.entries(REQUESTS)) {
    const results: { among: number; alone: number }[] = [];
    for (const source of sources) {
      const [among, alone] = schemas.map((schema) => operation(schema, `{ ${source} }`));
      assert.deepEqual(await among(), await alone(), source);
      const times = await race({ among, alone }, { rounds: 9, warmUp: 2 });
      if (times.among > 2 * times.alone)
        progress(`${ratio(times.among, times.alone)} of ${duration(times.alone)}: ${source}`);
      results.push(times);
    }
    const ratios = results.map(({ among, alone }) => among / alone);
    report.add('One tenant among the others, against the same tenant alone', {
      Database: crowded.label,
      Requests: `${kind} (${sources.length})`,
      'Alone, median': duration(median(results.map(({ alone }) => alone))),
      'Median ratio': ratio(median(ratios), 1),
      'Worst ratio': ratio(Math.max(...ratios), 1),
    });
  }
}
