// Runs the manual's data provider under ra-core's own controllers, against the example.
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import {
  DataProviderContext,
  HttpError,
  TestMemoryRouter,
  useListController,
  useReferenceManyFieldController,
} from 'ra-core';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { afterAll, expect, test } from 'vitest';
import { times } from '../support/asking.js';
import { startExample } from '../support/example.js';
import { runSample } from '../support/samples.js';
import { scratchDatabase } from '../support/scratch-database.js';

const database = await scratchDatabase('sqlite');
const example = await startExample({ DATABASE_URL: database.url });
afterAll(() => example.stop().then(database.drop));
const { refinerProvider } = await runSample('docs/serving/react-admin.md', 'refinerProvider');
const dataProvider = refinerProvider(`${example.origin}/api`);

/** With no DOM no effect runs, so this fetches what a first render asks for, and renders again. */
async function controlled(useController) {
  const queryClient = new QueryClient();
  let result = {};
  function Probe() {
    result = useController();
    return null;
  }
  const admin = createElement(DataProviderContext, { value: dataProvider }, createElement(Probe));
  const render = () =>
    renderToString(
      createElement(
        TestMemoryRouter,
        null,
        createElement(QueryClientProvider, { client: queryClient }, admin),
      ),
    );
  render();
  await Promise.all(
    queryClient
      .getQueryCache()
      .getAll()
      .map((query) => query.fetch()),
  );
  render();
  return result;
}

async function byGraphql(field, args) {
  const { data } = await example.graphql(`{ list: ${field}(${args}) { totalCount nodes { id } } }`);
  expect(data.list.nodes.length).toBeGreaterThan(0);
  return { total: data.list.totalCount, data: data.list.nodes.map(({ id }) => ({ id: Number(id) })) };
}

test('a list with filters, a sort and a page size', async () => {
  const filter = {
    views: { gte: 100 },
    status: ['PUBLISHED', 'ARCHIVED'],
    author: { name: 'Hana' },
    title: 'a',
  };
  const sort = { field: 'views', order: 'DESC' };
  expect(
    await controlled(() => useListController({ resource: 'posts', filter, sort, perPage: 3 })),
  ).toMatchObject(
    await byGraphql(
      'postsConnection',
      'first: 3, sort: { views: DESC }, filter: { views: { gte: 100 }, status: { in: [PUBLISHED, ARCHIVED] }, author: { name: { eq: "Hana" } }, title: { contains: "a" } }',
    ),
  );
});

test('a second page of the rows that refer to a record', async () => {
  const reference = { reference: 'posts', target: 'author.id', resource: 'users', record: { id: 5 } };
  expect(
    await controlled(() => useReferenceManyFieldController({ ...reference, page: 2, perPage: 2 })),
  ).toMatchObject(
    await byGraphql(
      'postsConnection',
      'first: 2, offset: 2, sort: { id: DESC }, filter: { author: { id: { eq: 5 } } }',
    ),
  );
});

test('one record, and more records than fit a page', async () => {
  expect((await dataProvider.getOne('posts', { id: 7 })).data.id).toBe(7);
  const { data } = await dataProvider.getMany('posts', { ids: times(200, (index) => index + 1) });
  const { total } = await byGraphql('postsConnection', 'filter: { id: { lte: 200 } }');
  expect([new Set(data.map(({ id }) => id)).size, total > 100]).toEqual([total, true]);
  expect(await dataProvider.getMany('posts', { ids: [] })).toEqual({ data: [] });
});

test('a refusal is an HttpError with the problem', async () => {
  const error = await dataProvider.getList('posts', { filter: { viewz: 1 } }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(HttpError);
  expect(error).toMatchObject({ status: 400, body: { errors: [{ code: 'UNKNOWN_NAME' }] } });
  await expect(dataProvider.delete('posts', { id: 7 })).rejects.toThrow('read-only');
});
