import { createServer, get as httpGet } from 'node:http';
import { graphql } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { sql } from 'pothos-plugin-refiner/core';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { adapterFor } from '../../example/adapter.js';
import { blogRefiners, openBlog } from '../support/blog.js';
import { database } from '../support/database.js';
import { runSample } from '../support/samples.js';
import { connectionOf } from '../support/scratch-database.js';
import { builderFor, graphqlClient, restClient } from '../support/serve.js';

const blog = await openBlog();
const id = { fields: ['id'] };
const resources = {
  users: {
    connection: 'users',
    row: 'user',
    ...id,
    csv: { maxRows: 10 },
    include: { posts: { ...id, include: { comments: id } }, each: id, nodes: id, others: id, own: id },
  },
};

function schemaOn(prisma, usesSql, more = {}) {
  const { refiners, users, posts } = blogRefiners(blog.declare({ sql: usesSql }), {}, more);
  const builder = builderFor({ ...blog, prisma }, refiners);
  builder.prismaObject('Comment', { fields: (t) => ({ id: t.exposeInt('id') }) });
  builder.prismaObject('Post', {
    fields: (t) => ({ id: t.exposeInt('id'), comments: t.refinedRelation('comments') }),
  });
  builder.prismaObject('User', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      posts: t.refinedRelation('posts'),
      each: t.refinedRelation('posts', { perParent: true }),
      nodes: t.refinedRelatedConnection('posts'),
      others: t.refinedField({
        refiner: posts,
        refine: (_args, _context, user) => ({ where: { authorId: { not: user.id } } }),
      }),
      own: t.prismaField({ type: ['Post'], resolve: (query) => prisma.post.findMany(query) }),
      ...(more.User && { slow: t.refinedValue('slow') }),
    }),
  });
  builder.queryType({
    fields: (t) => ({
      users: t.refinedConnection({ refiner: users }),
      user: t.refinedRow({ refiner: users }),
    }),
  });
  return builder.toSchema();
}

// Users 1 and 2 have three posts each. User 3 has only hidden ones.
describe.each([true, false])('the lists that were cut, with SQL %s', (usesSql) => {
  const get = restClient({ schema: schemaOn(blog.prisma, usesSql), resources });

  test.each(['posts', 'each', 'nodes'])('%s', async (name) => {
    const read = async (path, limit) =>
      (await get(`${path}?include=${name}&related[${name}][limit]=${limit}`)).body;
    const { data, meta } = await read('/api/users', 2);
    expect(data.map((user) => user[name].map((post) => post.id))).toEqual([[1, 2], [3, 4], [], []]);
    expect(meta.truncated).toEqual([`/data/0/${name}`, `/data/1/${name}`]);
    expect((await read('/api/users/1', 2)).meta).toEqual({ truncated: [`/data/${name}`] });
    expect((await read('/api/users', 3)).meta).toEqual({ perPage: 20 });
    expect(await read('/api/users/3', 1)).toEqual({ data: { id: 3, [name]: [] } });
  });

  test('at any depth, and only in the rows that are shown', async () => {
    const query = 'include=posts.comments&related[posts][limit]=1&related[posts.comments][limit]=1';
    expect((await get(`/api/users?${query}`)).body.meta.truncated).toEqual([
      '/data/0/posts',
      '/data/0/posts/0/comments',
      '/data/1/posts',
    ]);
  });

  test('in a field that is no relation', async () => {
    const { data, meta } = (await get('/api/users?include=others&related[others][limit]=3')).body;
    expect(data.map(({ others }) => others.length)).toEqual([3, 3, 3, 3]);
    expect(meta.truncated).toEqual(['/data/2/others', '/data/3/others']);
  });
});

describe('a caller who leaves', () => {
  /** Calls `leave` during each query. */
  function watched(leave) {
    const [operations, faults] = [[], []];
    const prisma = blog.prisma.$extends({
      query: {
        async $allOperations({ operation, args, query }) {
          if (args.take === 0) return query(args);
          operations.push(operation);
          await leave();
          return query(args);
        },
      },
    });
    const options = { schema: schemaOn(prisma, true), resources, onError: (error) => faults.push(error) };
    return { operations, faults, options };
  }

  test.each(['users?include=posts.comments', 'users?include=own', 'users/1?include=nodes'])(
    '%s makes no further query',
    async (path) => {
      const controller = new AbortController();
      const { operations, faults, options } = watched(() => controller.abort());
      const { status } = await restClient(options)(`/api/${path}`, {}, { signal: controller.signal });
      expect([status, operations, faults]).toEqual([499, ['findMany'], []]);
    },
  );

  test('a deadline on the signal is a timeout', async () => {
    const controller = new AbortController();
    const { operations, options } = watched(() => controller.abort(new DOMException('Late', 'TimeoutError')));
    const { status } = await restClient(options)(
      '/api/users?include=posts',
      {},
      { signal: controller.signal },
    );
    expect([status, operations]).toEqual([503, ['findMany']]);
  });

  test('is noticed under Yoga, when the connection closes', async () => {
    let leave = () => {};
    const { operations, faults, options } = watched(() => leave());
    const rest = createRestHandler(options);
    const status = await new Promise((resolve) => {
      async function onRequest({ request, endResponse }) {
        leave = () =>
          new Promise((left) => {
            request.signal.addEventListener('abort', left);
            client.destroy();
          });
        const response = await rest(request);
        resolve(response.status);
        endResponse(response);
      }
      let client = {};
      const server = createServer(createYoga({ schema: options.schema, plugins: [{ onRequest }] }));
      onTestFinished(() => server.close());
      server.listen(0, '127.0.0.1', () => {
        client = httpGet(`http://127.0.0.1:${server.address().port}/api/users?include=posts`).on(
          'error',
          () => {},
        );
      });
    });
    expect([status, operations, faults]).toEqual([499, ['findMany'], []]);
  });
});

const isServer = ['postgresql', 'mysql'].includes(database);
const hasty = isServer && new blog.PrismaClient({ adapter: await adapterFor(blog.url, 0.25) });

describe.runIf(isServer)('a statement timeout', () => {
  const slow = {
    postgresql: (c) => sql`${c.id} + length(pg_sleep(5)::text)`,
    mysql: (c) => sql`${c.id} + sleep(5)`,
  };
  const schema =
    isServer &&
    schemaOn(hasty, true, {
      User: (r) => ({ slow: r.computed({ type: 'Int', sql: slow, filter: true }) }),
    });
  afterAll(() => hasty.$disconnect());
  const message = 'The request took too long. Narrow it, or try again later.';

  test('is set by the manual’s adapters', async () => {
    const connection = connectionOf(blog.url);
    const adapters = await runSample('docs/deploying/timeouts.md', 'statement_timeout', { connection });
    const [{ version }] = await blog.prisma.$queryRaw`SELECT version() AS version`;
    const [name, inSeconds] = {
      PostgreSQL: ['postgresql', "EXTRACT(EPOCH FROM current_setting('statement_timeout')::interval)"],
      MariaDB: ['mariadb', '@@max_statement_time'],
    }[/PostgreSQL|MariaDB/.exec(version)?.[0]] ?? ['mysql', '@@max_execution_time / 1000'];
    const client = new blog.PrismaClient({ adapter: adapters[name] });
    onTestFinished(() => client.$disconnect());
    expect(Number((await client.$queryRawUnsafe(`SELECT ${inSeconds} AS seconds`))[0].seconds)).toBe(5);
  });

  test.each(['users', 'users.csv'])(
    'is a 503 for %s, and `onError` gets the database’s error',
    async (path) => {
      const faults = [];
      const get = restClient({ schema, resources, onError: (error) => faults.push(error) });
      const { status, body } = await get(`/api/${path}?filter[slow][gt]=0`);
      expect([status, body.errors]).toEqual([503, [{ code: 'TIMEOUT', parameter: null, detail: message }]]);
      expect(faults).toMatchObject([{ code: 'P2010' }]);
    },
  );

  test.each([
    '{ users(filter: { slow: { gt: 0 } }) { nodes { id } } }',
    '{ users(filter: { slow: { gt: 0 } }) { totalCount } }',
    '{ user(id: 1) { slow } }',
  ])('has its own code in %s, whether or not the server masks errors', async (source) => {
    const answers = await Promise.all([
      graphqlClient(schema)(source),
      graphql({ schema, source, contextValue: {} }),
    ]);
    for (const { errors } of answers)
      expect(JSON.parse(JSON.stringify(errors))).toMatchObject([
        { message, extensions: { code: 'TIMEOUT' } },
      ]);
  });
});
