import fc from 'fast-check';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { seed } from '../../test/support/arbitraries.js';
import { scopesOfTheManual } from '../../test/support/samples.js';
import { getDatamodel } from '../../test/tenants/generated/postgresql/pothos.js';
import { createRefiners } from '../../test/tenants/generated/postgresql/refiner.js';
import { answerOf, operationsOn } from '../../test/tenants/operations.js';
import { describeShop, shopSchema } from '../../test/tenants/shop.js';

export interface Context {
  readonly prisma: unknown;
  readonly tenantId: number;
  /** Is shown each row that reaches an answer, with all the columns that Prisma read. */
  readonly onRow?: (model: string, row: { id: number }) => void;
}

export interface ShopRequest {
  readonly kind: string;
  readonly text: string;
  /** Gives the answer as text, and throws a server error. */
  readonly send: (context: Context) => Promise<string>;
}

const scopes = await scopesOfTheManual();
const shop = describeShop({ linesHaveScope: true });
const schema = shopSchema({ refiners: createRefiners, datamodel: getDatamodel() }, shop, scopes);

for (const model of Object.keys(shop)) {
  schema.getType(model).getFields().id.resolve = (row: { id: number }, _: unknown, context: Context) => {
    context.onRow?.(model, row);
    return row.id;
  };
}

const orders = {
  connection: 'allOrderConnection',
  fields: ['id', 'lineCount', 'amount'],
  include: { customer: { fields: ['id', 'spent'] }, tags: { fields: ['id'] } },
  csv: { maxRows: 100 },
};

async function get(path: string, context: Context): Promise<string> {
  let fault: unknown;
  const rest = createRestHandler({
    schema,
    resources: { orders },
    context: () => ({ ...context }),
    onError: (error) => {
      fault = error;
    },
  });
  const response = await rest(new Request(`http://localhost${path}`));
  if (!response.ok) throw fault ?? new Error(await response.text());
  return response.text();
}

function requestOf(kind: string, text: string): ShopRequest {
  const post = async (context: Context) => JSON.stringify(await answerOf(schema, text, context));
  return { kind, text, send: text.startsWith('/') ? (context) => get(text, context) : post };
}

const PAGE = 'pageInfo { hasNextPage endCursor }';
const WRITTEN = {
  Lists: [
    '{ allOrder(filter: { total: { gte: 10 } }, sort: { placedAt: DESC }) { id } }',
    '{ allOrder(filter: { tags: { some: {} } }, sort: { customer: { name: ASC } }) { id } }',
    '{ allLine(sort: { order: { total: DESC } }) { id } }',
  ],
  Pages: [
    `query ($page: String) { page: allOrderConnection(first: 2, after: $page) { totalCount nodes { id } ${PAGE} } }`,
    `query ($page: String) { page: allCustomerConnection(first: 2, after: $page, sort: { spent: DESC }) { nodes { id } ${PAGE} } }`,
  ],
  'Nested lists': [
    '{ allCustomer { id orders(limit: 2, sort: { total: DESC }) { id lines { id } seller { id } } } }',
    '{ allTag { id ordersConnection(first: 2) { totalCount nodes { id customer { id } } } } }',
  ],
  Aggregates: [
    '{ allCustomer(filter: { orderCount: { gte: 1 } }, sort: { revenue: DESC }) { id ordersCount orders_total } }',
    '{ allProduct(sort: { buyerCount: DESC }) { id } }',
  ],
  Facets: [
    '{ allOrderConnection { totals { total { sum } amount { max } } facets { tags { buckets { value count } } customer { buckets { value count } } } } }',
  ],
  '`t.refinedValue`': [
    '{ allCustomer { id spent lastOrderAt orderCount } }',
    '{ allOrder { id siblings firstTag amount } }',
    '{ allProduct { id sold buyerCount } }',
  ],
  REST: [
    '/api/orders?sort=-amount&include=customer,tags&facets=status&totals=total&page[total]=true',
    '/api/orders.csv?filter[lineCount][gte]=1&include=customer',
  ],
};

export const WRITTEN_REQUESTS = Object.entries(WRITTEN).flatMap(([kind, texts]) =>
  texts.map((text) => requestOf(kind, text)),
);

export const REQUESTS = [
  ...WRITTEN_REQUESTS,
  ...fc
    .sample(operationsOn(shop), { seed, numRuns: Number(process.env.TEST_RUNS ?? 100) })
    .map((text) => requestOf('Random operations', text)),
];

/** One after another, so that a server's log tells them apart. */
export async function answersTo(requests: readonly ShopRequest[], context: Context): Promise<string[]> {
  const answers: string[] = [];
  for (const request of requests) answers.push(await request.send(context));
  return answers;
}
