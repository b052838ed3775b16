import SchemaBuilder from '@pothos/core';
import ComplexityPlugin, { complexityFromQuery } from '@pothos/plugin-complexity';
import ErrorsPlugin from '@pothos/plugin-errors';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import SubGraphPlugin from '@pothos/plugin-sub-graph';
import { validateSchema } from 'graphql';
import RefinerPlugin, { RefinerError } from 'pothos-plugin-refiner';
import { describe, expect, test } from 'vitest';
import { ADMIN, openBlog } from '../support/blog.js';
import { graphqlClient } from '../support/serve.js';

const blog = await openBlog();

describe.each(['first', 'last'])('listed %s', (place) => {
  function builderWith(plugin, { refiner = {}, client = blog.prisma, ...options } = {}, typeOptions = {}) {
    const others = [plugin, PrismaPlugin, RelayPlugin];
    const builder = new SchemaBuilder({
      plugins: place === 'first' ? [RefinerPlugin, ...others] : [...others, RefinerPlugin],
      prisma: { client, dmmf: blog.datamodel },
      refiner: { refiners: blog.refiners, ...refiner },
      ...options,
    });
    builder.prismaObject('Post', { ...typeOptions, fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.prismaObject('User', {
      ...typeOptions,
      fields: (t) => ({ id: t.exposeInt('id'), posts: t.refinedRelation('posts') }),
    });
    builder.queryType({
      ...typeOptions,
      fields: (t) => ({ users: t.refinedField({ refiner: blog.users }) }),
    });
    return builder;
  }

  test('scope-auth may put a connection of its own in place, and guards before input is judged', async () => {
    const builder = builderWith(ScopeAuthPlugin, {
      scopeAuth: { authScopes: (context) => ({ admin: context.isAdmin === true }) },
    });
    const guarded = {
      authScopes: { admin: true },
      unauthorizedResolver: () => ({
        totalCount: 0,
        edges: [],
        pageInfo: { hasNextPage: false, hasPreviousPage: false },
      }),
    };
    builder.queryField('page', (t) => t.refinedConnection({ refiner: blog.users, ...guarded }));
    builder.prismaObjectField('User', 'page', (t) => t.refinedRelatedConnection('posts', guarded));
    const graphql = graphqlClient(builder.toSchema());
    const query =
      '{ page(first: 1) { totalCount nodes { id } } users(limit: 1) { page(first: 1) { totalCount nodes { id } } } }';
    const empty = { totalCount: 0, nodes: [] };
    expect(await graphql(query)).toEqual({ data: { page: empty, users: [{ page: empty }] } });
    expect((await graphql(query, {}, ADMIN)).data.users).toEqual([
      { page: { totalCount: 3, nodes: [{ id: 1 }] } },
    ]);
    expect(await graphql('{ page { nodes { posts(limit: 101) { id } } } }')).toEqual({
      data: { page: { nodes: [] } },
    });
  });

  function withErrors(type, client?) {
    const builder = builderWith(ErrorsPlugin, { client });
    builder.objectType(type, { name: 'Problem', fields: (t) => ({ message: t.exposeString('message') }) });
    const errors = { types: [type] };
    builder.queryFields((t) => ({
      list: t.refinedField({ refiner: blog.users, errors }),
      page: t.refinedConnection({ refiner: blog.posts, errors }),
    }));
    builder.prismaObjectFields('User', (t) => ({
      list: t.refinedRelation('posts', { errors }),
      page: t.refinedRelatedConnection('posts', { errors: { ...errors, directResult: true } }),
    }));
    return graphqlClient(builder.toSchema());
  }

  test('errors catches refusals, and leaves the rows as they are', async () => {
    const graphql = withErrors(RefinerError);
    const problem = { __typename: 'Problem' };
    expect(
      await graphql(`{ list(limit: 101) { __typename } page(first: 101) { __typename }
        below: list { __typename ... on QueryListSuccess { data { posts(limit: 101) { id } } } }
        users(limit: 1) { list(limit: 101) { __typename } page(first: 101) { __typename } } }`),
    ).toEqual({
      data: { list: problem, page: problem, below: problem, users: [{ list: problem, page: problem }] },
    });
    const rows = [{ id: 1 }];
    expect(
      await graphql(`{ page(first: 1) { ... on QueryPageSuccess { data { totalCount nodes { id } } } }
        users(limit: 1) { list(limit: 1) { ... on UserListSuccess { data { id } } } page(first: 1) { ... on UserPageConnection { nodes { id } } } } }`),
    ).toEqual({
      data: {
        page: { data: { totalCount: 6, nodes: rows } },
        users: [{ list: { data: rows }, page: { nodes: rows } }],
      },
    });
  });

  test.each(['nodes { id }', 'totalCount'])(
    'errors catches a database fault in reading %s',
    async (selection) => {
      const broken = blog.prisma.$extends({
        query: { post: { $allOperations: () => blog.prisma.$queryRaw`SELECT nothing FROM nowhere` } },
      });
      const { data, errors } = await withErrors(
        Error,
        broken,
      )(
        `{ page { __typename ... on QueryPageSuccess { data { ${selection} } } }
         users(limit: 1) { page { __typename ... on UserPageConnection { ${selection} } } } }`,
      );
      expect([errors, data.page, data.users[0].page]).toEqual([
        undefined,
        { __typename: 'Problem' },
        { __typename: 'Problem' },
      ]);
    },
  );

  test('sub-graph finds the generated types', async () => {
    const shown = { subGraphs: ['Public'] };
    const builder = builderWith(
      SubGraphPlugin,
      { subGraphs: { defaultForTypes: [], fieldsInheritFromTypes: true }, refiner: { typeOptions: shown } },
      shown,
    );
    const schema = builder.toSchema({ subGraph: 'Public' });
    expect(validateSchema(schema)).toEqual([]);
    const query =
      '{ users(limit: 1) { posts(filter: { status: { eq: PUBLISHED }, createdAt: { eq: "2025" } }, sort: { id: ASC }) { id } } }';
    expect(await graphqlClient(schema)(query)).toEqual({ data: { users: [{ posts: [{ id: 6 }] }] } });
  });

  test('complexity follows the page size', () => {
    const builder = builderWith(ComplexityPlugin, { refiner: { costByPageSize: true } });
    builder.queryField('page', (t) => t.refinedConnection({ refiner: blog.posts }));
    const schema = builder.toSchema();
    const cost = (field) => complexityFromQuery(`{ ${field} }`, { schema }).complexity;
    expect(
      ['(limit: 1)', '', '(limit: 100)', '(limit: -5)'].map((args) => cost(`users${args} { id }`)),
    ).toEqual([2, 21, 101, 2]);
    expect(['first: 1', 'last: 50'].map((args) => cost(`page(${args}) { nodes { id } }`))).toEqual([3, 101]);
    expect(cost('users(limit: 10) { posts(limit: 10) { id } }')).toBe(111);
  });
});
