import fc from 'fast-check';
import { parse, subscribe } from 'graphql';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { ADMIN, blogRefiners, GUEST, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { incrementalClient } from '../support/incremental.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const blog = await openBlog();
const { prisma, queriesOf } = blog;
// Ada has posts 1, 2, 6 and the draft 7.
await prisma.post.update({ where: { id: 7 }, data: { authorId: 1 } });
const VISIBLE = [{ id: 1 }, { id: 2 }, { id: 6 }];
const ada = (args = {}) => prisma.user.findUniqueOrThrow({ ...args, where: { id: 1 } });

const builder = blogBuilder(blog);
builder.prismaObjectFields('User', (t) => ({
  hasWritten: t.boolean({ select: { posts: true }, resolve: (user) => user.posts.length > 0 }),
  rawCount: t.relationCount('posts'),
  raw: t.relation('posts', { query: { orderBy: { id: 'desc' } } }),
}));
builder.prismaObjectFields('Post', (t) => ({
  rawAuthor: t.relation('author'),
  rawComments: t.relation('comments', {
    args: { take: t.arg.int() },
    query: ({ take }) => ({ take, orderBy: { id: 'asc' } }),
  }),
}));
builder.prismaObjectField('Comment', 'rawPost', (t) => t.relation('post'));
const careless = { include: { posts: true, _count: true } };
builder.queryFields((t) => ({
  ada: t.prismaField({ type: 'User', resolve: ada }),
  careless: t.prismaField({ type: 'User', resolve: () => ada(careless) }),
  carelessList: t.refinedField({ refiner: blog.users, resolve: async () => [await ada(careless)] }),
  keyless: t.prismaField({ type: 'Comment', resolve: () => ({ id: 1, post: { id: 7 } }) }),
}));
builder.mutationType({
  fields: (t) => ({
    remove: t.prismaField({
      type: 'Comment',
      resolve: (query) => prisma.comment.delete({ ...query, where: { id: 7 } }),
    }),
  }),
});
builder.subscriptionType({
  fields: (t) => ({
    ada: t.field({
      type: 'User',
      async *subscribe() {
        yield* [1, 2];
      },
      resolve: () => ada(careless),
    }),
  }),
});
const schema = builder.toSchema();
const run = incrementalClient(schema);

describe('a nested field shows only what it queried', () => {
  test.each([
    '{ ada { hasWritten ...A ...B } } fragment A on User { pages { totalCount } } fragment B on User { pages { nodes { id } } }',
    '{ ada { postCount(filter: { id: { eq: 1 } }) pages { nodes { id } } pages { totalCount } } }',
    '{ ada { rawCount pages { totalCount } ... @defer { pages { nodes { id } } } } }',
    '{ ada { hasWritten pages { nodes { id } } ... @defer { pages { totalCount } } } }',
    '{ ada: careless { pages { totalCount nodes { id } } } }',
  ])('%s', async (query) => {
    expect((await run(query)).ada.pages).toEqual({ totalCount: 3, nodes: VISIBLE });
  });

  test('under resolvers that load relations themselves', async () => {
    const fields = '{ posts { id } postCount totalViews }';
    const expected = { posts: VISIBLE, postCount: 3, totalViews: 300 };
    expect(await run(`{ careless ${fields} carelessList ${fields} keyless { post { id } } }`)).toEqual({
      careless: expected,
      carelessList: [expected],
      keyless: { post: { id: 1 } },
    });
  });

  test('under the scope of each event of a subscription', async () => {
    const contextValue = { isAdmin: true };
    const document = parse('subscription { ada { postCount posts { id } pages { nodes { id } } } }');
    const seen = [];
    for await (const { data } of await subscribe({ schema, document, contextValue })) {
      seen.push([data.ada.postCount, data.ada.posts.length, data.ada.pages.nodes.length]);
      contextValue.isAdmin = false;
    }
    expect(seen).toEqual([
      [4, 4, 4],
      [3, 3, 3],
    ]);
  });

  test('and a count reads only its parents’ children', async () => {
    for (const query of ['{ users(limit: 2) { postCount } }', '{ posts(limit: 2) { tagCount } }']) {
      const counting = (await queriesOf(() => run(query))).filter(({ query }) => /COUNT\(/.test(query));
      expect(counting.map(({ query }) => / IN \(.*GROUP BY/.test(query))).toEqual([true]);
    }
  });
});

describe('any selection', () => {
  const oneOf = fc.constantFrom;
  const list = oneOf('', '(limit: 1)', '(sort: { id: DESC })', '(filter: { id: { gt: 1 } }, offset: 1)');
  const page = oneOf('', '(first: 1)', '(last: 2)', '(filter: { id: { gt: 1 } })');
  const filter = oneOf('', '(filter: { id: { gt: 1 } })');
  const none = fc.constant('');
  /** By type: each field's arguments, and the type that it leads to. The `raw` ones are Pothos's own. */
  const FIELDS = {
    User: {
      id: [none],
      hasWritten: [none],
      rawCount: [none],
      raw: [none, 'Post'],
      posts: [list, 'Post'],
      postsEach: [list, 'Post'],
      pages: [page, 'Page'],
      postCount: [filter],
      totalViews: [filter],
    },
    Page: { totalCount: [none], nodes: [none, 'Post'], edges: [none, 'Edge'] },
    Edge: { cursor: [none], node: [none, 'Post'] },
    Post: {
      id: [none],
      title: [none],
      author: [none, 'User'],
      rawAuthor: [none, 'User'],
      comments: [list, 'Comment'],
      rawComments: [oneOf('(take: 1)', '(take: 2)'), 'Comment'],
      commentCount: [filter],
      tagCount: [filter],
    },
    Comment: { id: [none], post: [none, 'Post'], rawPost: [none, 'Post'] },
  };
  const TYPE_NAMES = { Page: 'UserPagesConnection', Edge: 'UserPagesConnectionEdge' };

  const selections = (type, depth) => {
    const fields = Object.entries(FIELDS[type])
      .filter(([, [, target]]) => depth > 0 || !target)
      .map(([name, [args, target]]) =>
        fc.record({
          name: fc.constant(name),
          args,
          alias: oneOf('a', 'a', 'b'),
          wrap: oneOf('none', 'none', 'inline', 'named', 'defer', 'skip'),
          type: fc.constant(TYPE_NAMES[type] ?? type),
          below: target ? selections(target, depth - 1) : fc.constant([]),
        }),
      );
    return fc.array(fc.oneof(...fields), { minLength: 1, maxLength: 4, size: 'max' });
  };
  // Equal keys merge, so they must have equal arguments.
  const keyOf = ({ alias, name, args }) => `${alias}_${name}_${args.replace(/\W/g, '')}`;

  function write(fields, fragments) {
    const parts = fields.map((field) => {
      const below = field.below.length > 0 ? write(field.below, fragments) : '';
      const text = `${keyOf(field)}: ${field.name}${field.args} ${field.wrap === 'skip' ? '@skip(if: true)' : ''} ${below}`;
      if (field.wrap === 'named') return `...F${fragments.push(`on ${field.type} { ${text} }`)}`;
      return { inline: `... { ${text} }`, defer: `... @defer { ${text} }` }[field.wrap] ?? text;
    });
    return `{ __typename ${parts.join(' ')} }`;
  }
  const ask = async (fields, viewer) => {
    const fragments = [];
    const body = write(fields, fragments);
    return (
      await run(
        `{ users ${body} } ${fragments.map((text, index) => `fragment F${index + 1} ${text}`).join(' ')}`,
        viewer,
      )
    ).users;
  };
  const leavesOf = (fields) =>
    fields
      .filter(({ wrap }) => wrap !== 'skip')
      .flatMap((field) =>
        (field.below.length > 0 ? leavesOf(field.below) : [[]]).map((rest) => [field, ...rest]),
      );
  const alone = (path) => path.reduceRight((below, field) => [{ ...field, wrap: 'none', below }], []);
  const valuesAt = (value, [field, ...rest]) =>
    Array.isArray(value)
      ? value.map((row) => valuesAt(row, [field, ...rest]))
      : value && field
        ? valuesAt(value[keyOf(field)], rest)
        : value;

  test('gives each field what it gives alone', async () => {
    let compared = 0;
    await holds(40, selections('User', 3), oneOf(GUEST, GUEST, ADMIN), async (fields, viewer) => {
      const whole = await ask(fields, viewer);
      for (const path of leavesOf(fields).slice(0, 12)) {
        expect(valuesAt(whole, path)).toEqual(valuesAt(await ask(alone(path), viewer), path));
        compared++;
      }
    });
    expect(compared).toBeGreaterThan(100);
  });

  test('keeps apart Pothos’s own fields that load one relation in two ways', async () => {
    const { users } = await run(
      '{ users(limit: 2) { posts { a: rawComments(take: 1) { id } } posts { b: rawComments(take: 0) { id } } } }',
    );
    expect(users.flatMap(({ posts }) => posts.map(({ a, b }) => `${a.length}${b.length}`))).toEqual([
      '10',
      '10',
      '00',
      '10',
      '00',
      '00',
    ]);
  });

  test('of Pothos’s own fields below a refined one is loaded with its rows, for every parent', async () => {
    const count = async (selection) =>
      (await queriesOf(() => run(`{ users { posts { ${selection} } pages { nodes { ${selection} } } } }`)))
        .length;
    expect(await count('title rawAuthor { name }')).toBe((await count('id')) + 2);
  });
});

test('bad input below any kind of root is refused before the first query', async () => {
  const graphql = graphqlClient(schema);
  const bad = 'posts { comments(limit: 101) { id } }';
  for (const query of [
    `{ ada { ${bad} } }`,
    `{ careless { ... { ${bad} } } }`,
    `mutation { remove { author { ${bad} } } }`,
  ]) {
    let result = {};
    expect(await queriesOf(async () => (result = await graphql(query)))).toEqual([]);
    expect(result.errors[0].extensions.issues[0].path).toEqual(['limit']);
  }
  expect((await graphql(`{ ada { id ... @skip(if: true) { ${bad} } } }`)).errors).toBeUndefined();
});

test('a row that was just deleted still has its to-one fields', async () => {
  expect(await run('mutation { remove { author { name } post { id } } }')).toEqual({
    remove: { author: { name: 'Ada' }, post: null },
  });
});

test('nested fields are the same where the datamodel leaves open what a foreign key references', async () => {
  const datamodel = structuredClone(blog.datamodel);
  const { User, Post } = datamodel.datamodel.models;
  for (const model of [User, Post])
    model.fields.push({
      ...model.fields[0],
      name: 'legacyId',
      isId: false,
      isUnique: true,
      isRequired: false,
    });
  const open = incrementalClient(
    blogBuilder({ ...blog, ...blogRefiners(blog.declare({ datamodel })) }).toSchema(),
  );
  const query = `{ users { postCount totalViews pages(last: 2) { totalCount nodes { id author { name } } } }
    comments { post { id } } }`;
  expect(await open(query)).toEqual(await run(query));
});

test('scopeNodes makes a hidden node look like an absent one', async () => {
  const nodes = builderFor(blog, blog.refiners, { refiner: { scopeNodes: true } });
  nodes.prismaNode('Post', { id: { field: 'id' }, fields: (t) => ({ title: t.exposeString('title') }) });
  nodes.queryType({});
  const graphql = graphqlClient(nodes.toSchema());
  const query =
    'query ($ids: [ID!]!, $id: ID!) { nodes(ids: $ids) { ... on Post { title } } node(id: $id) { __typename } }';
  const variables = { ids: [2, 7, 8, 99].map((id) => btoa(`Post:${id}`)), id: btoa('Post:7') };
  expect(await graphql(query, variables)).toEqual({
    data: { nodes: [{ title: '100 cotton' }, null, null, null], node: null },
  });
  expect((await graphql(query, variables, ADMIN)).data).toMatchObject({
    nodes: [{}, { title: 'draft' }, null, null],
    node: { __typename: 'Post' },
  });

  const queriesFor = async (ids) =>
    (await queriesOf(() => graphql(query, { ...variables, ids: ids.map((id) => btoa(`Post:${id}`)) })))
      .length;
  expect(await queriesFor([1, 2, 3, 4, 5, 6, 7, 8, 99])).toBe(await queriesFor([1, 2]));
});
