import assert from 'node:assert/strict';
import { createYoga } from 'graphql-yoga';
import { parseQuery, stringifyQuery } from 'pothos-plugin-refiner/url';
import { prisma } from './db.js';
import { rest, schema } from './quick-start.js';
import { postRefiner } from './refiners/post.refiner.js';

async function main() {
  await prisma.$executeRawUnsafe(
    'CREATE TABLE Post (id INTEGER PRIMARY KEY, title TEXT NOT NULL, views INTEGER NOT NULL)',
  );
  await prisma.post.createMany({
    data: ['100% cotton', '100 cotton', '50% wool'].map((title, id) => ({ id, title, views: id * 10 })),
  });
  const expected = [{ title: '50% wool' }, { title: '100% cotton' }];

  const yoga = createYoga({ schema, logging: false });
  const graphql = async (args: string) => {
    const body = JSON.stringify({ query: `{ posts(${args}) { nodes { title } } }` });
    const response = await yoga.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    return JSON.parse(await response.text());
  };
  assert.deepEqual(await graphql('filter: { title: { contains: "%" } }, sort: { views: DESC }'), {
    data: { posts: { nodes: expected } },
  });
  assert.equal((await graphql('first: 101')).errors[0].extensions.code, 'BAD_USER_INPUT');

  const get = async (query: string) =>
    JSON.parse(await (await rest(new Request(`http://localhost/api/posts?${query}`))).text());
  assert.deepEqual((await get('filter[title][contains]=%&sort=-views&fields=title')).data, expected);
  assert.equal((await get('page[after]=x')).errors[0].parameter, 'page[after]');

  const input = parseQuery(postRefiner, stringifyQuery<typeof postRefiner>({ filter: { search: 'wool' } }));
  assert.deepEqual(
    (await postRefiner.paginate(prisma.post, input, {}, { select: { title: true } })).nodes,
    expected.slice(0, 1),
  );
  console.log('ok');
}

main().finally(() => prisma.$disconnect());
