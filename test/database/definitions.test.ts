import { defineOperator, RefinerError } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { asking, faultOf, refusalOf } from '../support/asking.js';
import { ADMIN, GUEST, openBlog } from '../support/blog.js';
import { serve } from '../support/serve.js';

const db = await openBlog();
const { walk } = asking(db.prisma);

/** Serves posts 1 to 6 with these definitions. */
function serving(definitions, { settings = {}, field = {}, ...options } = {}) {
  const refiners = db.declare(settings);
  const refiner = refiners.refiner('Post', { scope: () => ({ id: { lte: 6 } }), definitions, ...options });
  const users = refiners.refiner('User', {
    definitions: (r) => ({ posts: r.relation('posts', { filter: true }) }),
  });
  return { ...serve(db, refiners, refiner, field), refiner, refiners, users };
}

const both = { filter: true, sort: true };

describe('public names', () => {
  const api = serving((r) => ({
    hits: r.column('views', {
      ...both,
      description: 'How often it was read.',
      deprecationReason: 'Use reads.',
    }),
    category: r.column('category.slug', both),
  }));

  test('may differ from the column, or stand for a path', async () => {
    expect(await api.ids({ filter: { hits: { gt: 200 } } })).toEqual([4]);
    expect(await api.url('filter[category]=news')).toEqual([1, 4]);
    expect(await api.ids({ filter: { category: { neq: 'news' } } })).toEqual([2, 3, 5, 6]);
    expect(await api.ids({ filter: { category: { isNull: true } } })).toEqual([3, 5, 6]);
    expect(await api.ids({ filter: { category: { isNull: false } }, sort: [{ category: 'ASC' }] })).toEqual([
      2, 1, 4,
    ]);
  });

  test('carry their description and deprecation into the schema and OpenAPI', async () => {
    for (const type of ['PostFilterInput', 'PostSortInput']) {
      expect(api.schema.getType(type).getFields().hits).toMatchObject({
        description: 'How often it was read.',
        deprecationReason: 'Use reads.',
      });
    }
    expect((await api.openApi()).components.schemas.PostFilterInput.properties.hits).toMatchObject({
      description: 'How often it was read.',
      deprecated: true,
    });
  });
});

describe('custom filters', () => {
  const api = serving((r) => ({
    ratedOver: r.filter({ operand: 'Int', where: (gt) => ({ rating: { gt } }) }),
    by: r.filter({
      operand: ['String'],
      where: async (names) => ({
        authorId: {
          in: (await db.prisma.user.findMany({ where: { name: { in: names } } })).map(({ id }) => id),
        },
      }),
    }),
    mine: r.filter({ operand: 'Boolean', where: (_, context) => ({ authorId: context.userId }) }),
    reach: r.filter({
      operand: { enum: ['WIDE', 'NARROW'] },
      where: (reach) => ({ views: reach === 'WIDE' ? { gte: 200 } : { lt: 200 } }),
    }),
    near: r.filter({
      operand: { fields: { views: 'Int', margin: 'Int' }, optional: ['margin'] },
      where: ({ views, margin = 0 }) => ({ views: { gte: views - margin, lte: views + margin } }),
    }),
    during: r.filter({ operand: 'DateTime', where: (period) => ({ createdAt: period }) }),
    mentions: r.filter({ operand: 'String', where: (contains) => ({ title: { contains } }) }),
    good: r.filter({ operand: 'Boolean', where: () => ({ rating: 5 }), not: () => ({ rating: 1 }) }),
    fixed: r.filter({
      operand: 'Boolean',
      where: (all) => (all ? {} : { OR: [] }),
      not: (all) => (all ? { OR: [] } : {}),
    }),
    picky: r.filter({ operand: 'Int', where: () => Promise.reject(new RefinerError('Not that one.')) }),
    broken: r.filter({
      operand: 'Int',
      where: () => {
        throw new Error('password=hunter2');
      },
    }),
  }));

  test.each([
    [{ ratedOver: 2 }, [1, 2, 5]],
    [{ not: { ratedOver: 2 } }, [3, 4, 6]],
    [{ by: ['Bo', 'Dee'] }, [3, 4, 5]],
    [{ or: [{ reach: 'WIDE' }, { by: ['Bo'] }] }, [2, 3, 4, 5]],
    [{ near: { views: 60, margin: 40 } }, [1, 5]],
    [{ near: { views: 200 } }, [2, 3]],
    [{ during: '2024-03' }, [4, 5]],
    [{ during: '9999' }, []],
    [{ mentions: '0%' }, [1]],
    [{ not: { good: true } }, [4]],
    [{ not: { not: { good: true } } }, [1]],
    [{ not: { or: [{ good: true }, { reach: 'NARROW' }] } }, [4]],
    [{ or: [{ fixed: true }, { ratedOver: 4 }] }, [1, 2, 3, 4, 5, 6]],
    [{ and: [{ or: [{ fixed: false }, { fixed: false }] }, { ratedOver: 0 }] }, []],
  ])('%j selects %j', async (filter, expected) => {
    expect(await api.ids({ filter })).toEqual(expected);
  });

  test('read the context, compose with relations, and take positional operands in a URL', async () => {
    expect(await api.ids({ filter: { mine: true } }, { userId: 2 })).toEqual([3, 4, 5]);
    expect(
      await asking(db.prisma).ids(api.users, { filter: { posts: { every: { ratedOver: 0 } } } }),
    ).toEqual([3, 4]);
    expect(await api.url('filter[near]=60,40&filter[reach]=narrow')).toEqual([1, 5]);
  });

  test('appear in the schema and OpenAPI with their operands', async () => {
    expect(String(api.schema.getType('PostNearOperand').getFields().views.type)).toBe('Int!');
    expect((await api.openApi()).components.schemas.PostFilterInput.properties).toMatchObject({
      reach: { enum: ['WIDE', 'NARROW'] },
      near: { required: ['views'] },
    });
  });

  test('may refuse a value', async () => {
    expect(await api.refusal({ filter: { not: { picky: 1 } } })).toMatchObject({
      message: 'Not that one.',
      path: ['filter', 'not', 'picky'],
      parameter: 'filter[not][picky]',
    });
  });

  test('make any other error, and an undefined in the where, a server error with no detail', async () => {
    expect(await faultOf(() => api.refiner.compile({ filter: { mine: true } }, GUEST))).toContain(
      '"mine" on Post: `where.authorId` is undefined',
    );
    for (const name of ['broken', 'mine']) {
      expect(
        (await api.graphql(`{ rows(filter: { ${name}: ${name === 'mine' ? true : 1} }) { totalCount } }`))
          .errors[0].message,
      ).toBe('Unexpected error.');
      const { status, text } = await api.rest(`/api/rows?filter[${name}]=1`);
      expect([status, /hunter2|authorId/.test(text)]).toEqual([500, false]);
    }
  });
});

describe('filters that act unasked', () => {
  test('an always-run filter is called with no value', async () => {
    const api = serving((r) => ({
      minViews: r.filter({ operand: 'Int', always: true, where: (gte = 100) => ({ views: { gte } }) }),
    }));
    expect(await api.ids({})).toEqual([1, 2, 3, 4]);
    expect(await api.ids({ filter: { minViews: 300 } })).toEqual([4]);
  });

  test('a default applies until the filter mentions it, through relations too', async () => {
    const api = serving((r) => ({
      status: r.column('status', { filter: true, default: { eq: 'ARCHIVED' } }),
      views: r.column('views', {
        filter: true,
        default: (context) => context.floor && { gte: context.floor },
      }),
    }));
    expect(await api.ids({})).toEqual([4]);
    expect(await api.ids({}, { floor: 400 })).toEqual([]);
    expect(await api.ids({ filter: { not: { status: { eq: 'ARCHIVED' } } } })).toEqual([1, 2, 3, 5, 6]);
    expect(await api.ids({ filter: { status: {} } })).toHaveLength(6);
    expect(await api.url('filter[status]=')).toEqual([4]);
    expect(await asking(db.prisma).ids(api.users, { filter: { posts: { some: {} } } })).toEqual([2]);
    expect(
      await asking(db.prisma).ids(api.users, { filter: { posts: { every: { views: { eq: 300 } } } } }),
    ).toEqual([1, 2, 3, 4]);
  });

  test('defaults that lead back to their own model end', async () => {
    const api = serving((r) => ({ peers: r.search(['author.posts.title'], { default: 'snake' }) }));
    expect(await api.ids({})).toEqual([3, 4, 5]);
  });

  test('a required filter must be given, and must narrow', async () => {
    const api = serving((r) => ({ authorId: r.column('authorId', { filter: true, required: true }) }));
    expect(await api.ids({ filter: { authorId: { eq: 2 } } })).toEqual([3, 4, 5]);
    expect(await api.refusal({})).toMatchObject({ code: 'REQUIRED', parameter: 'filter[authorId]' });
    expect((await api.rest('/api/rows')).body.errors[0].parameter).toBe('filter[authorId]');
    for (const filter of [
      { authorId: {} },
      { authorId: { notIn: [] } },
      { or: [{}, { authorId: { eq: 1 } }] },
    ]) {
      expect((await api.refusal({ filter })).code).toBe('REQUIRED');
    }
  });
});

describe('validation', () => {
  const api = serving(
    (r) => ({
      views: r.column('views', { ...both, validate: z.number().max(500, 'Nobody is that popular.') }),
      title: r.column('title', {
        filter: true,
        validate: z
          .string()
          .refine(async (text) => text.length > 2, 'Too short.')
          .transform((text) => text.replace('colour', 'cotton')),
      }),
      span: r.filter({
        operand: { fields: { low: 'Int', high: 'Int' } },
        validate: z
          .object({ low: z.number(), high: z.number() })
          .refine(({ low, high }) => low <= high, { message: 'Backwards.', path: ['high'] }),
        where: ({ low, high }) => ({ views: { gte: low, lte: high } }),
      }),
    }),
    {
      validate: z.looseObject({}).refine((input) => !input.sort || input.filter, {
        message: 'Filter before you sort.',
        path: ['sort'],
      }),
    },
  );

  test.each([
    [{ filter: { views: { in: [1, 501] } } }, 'Nobody is that popular.', 'filter[views][in]'],
    [{ filter: { title: { contains: ' ab ' } } }, 'Too short.', 'filter[title][contains]'],
    [{ filter: { span: { low: 2, high: 1 } } }, 'Backwards.', 'filter[span][high]'],
    [{ sort: [{ views: 'ASC' }] }, 'Filter before you sort.', 'sort'],
  ])('%j is refused in the app’s words', async (input, message, parameter) => {
    expect(await api.refusal(input)).toMatchObject({ code: 'INVALID_VALUE', message, parameter });
  });

  test('a schema’s output is what gets used', async () => {
    expect(await api.ids({ filter: { title: { endsWith: 'colour' } }, sort: [{ views: 'DESC' }] })).toEqual([
      2, 1,
    ]);
  });
});

describe('values', () => {
  const api = serving((r) => ({
    id: r.column('id', {
      filter: ['eq', 'in'],
      input: 'ID',
      map: (global) => Number(/^Post:(\d+)$/.exec(global)?.[1]),
    }),
    featured: r.column('featured', {
      filter: ['eq'],
      input: { enum: ['yes', 'no'] },
      map: async (word) => word === 'yes',
    }),
    exact: r.column('title', { filter: ['contains'], trim: false }),
  }));

  test('are mapped before use', async () => {
    expect(await api.ids({ filter: { id: { in: ['Post:2', 'Post:5'] } } })).toEqual([2, 5]);
    expect(await api.ids({ filter: { featured: { eq: 'yes' } } })).toEqual([1]);
    expect((await api.refusal({ filter: { id: { eq: 'User:2' } } })).message).toBe(
      '"User:2" is not a value of "id".',
    );
  });

  test('keep their spaces where trimming is off', async () => {
    expect(await api.ids({ filter: { exact: { contains: '0 ' } } })).toEqual([2]);
    expect(await api.ids({ filter: { exact: { contains: ' ' } } })).toEqual([1, 2, 6]);
  });

  test('may be null for form clients, and a group of nulls widens nothing', async () => {
    const forms = serving((r) => ({ views: r.column('views', both) }), {
      settings: { nullOperands: 'ignore' },
    });
    expect(
      await forms.ids({ filter: { views: { gte: 200, lte: null }, not: { views: { eq: null } } } }),
    ).toEqual([2, 3, 4]);
    expect(await forms.ids({ filter: { or: [{ views: null }, { views: { eq: 50 } }] } })).toEqual([5]);
    expect(await forms.ids({ filter: { views: { between: { from: null, to: 50 } } } })).toEqual([5, 6]);
  });
});

describe('custom operators', () => {
  const anyWord = defineOperator({
    description: 'Contains one of the words.',
    operand: ['String'],
    where: (words, column) => ({
      OR: words.map((contains) => ({ [column]: { contains, mode: 'insensitive' } })),
    }),
  });
  const near = defineOperator({
    description: 'Is within 50.',
    operand: 'Int',
    where: (value, column) => ({ [column]: { gte: value - 50, lte: value + 50 } }),
  });
  const api = serving(
    (r) => ({
      title: r.column('title', { filter: true }),
      subtitle: r.column('subtitle', { filter: true }),
      author: r.column('author.name', { filter: true }),
      views: r.column('views', { filter: true, operators: { near } }),
      id: r.column('id', { filter: true }),
    }),
    { settings: { operators: { String: { anyWord, endsWith: false } } } },
  );

  test('serve every column of a type, or one definition', async () => {
    expect(await api.ids({ filter: { title: { anyWord: ['%', 'TEMP'] } } })).toEqual([1, 5]);
    expect(await api.ids({ filter: { not: { subtitle: { anyWord: ['soft'] } } } })).toEqual([2, 3, 4, 5, 6]);
    expect(await api.url('filter[author][any_word]=bo,dee&filter[views][near]=250')).toEqual([3, 4]);
    expect((await api.rest('/api/rows?filter[id][near]=1')).status).toBe(400);
  });

  test('can be switched off everywhere', async () => {
    const operators = [
      api.schema.getType('StringOperators').getFields(),
      (await api.openApi()).components.schemas.StringOperators.properties,
    ];
    for (const offered of operators)
      expect(['anyWord' in offered, 'endsWith' in offered]).toEqual([true, false]);
    expect(
      (await refusalOf(() => api.refiner.compile({ filter: { title: { endsWith: 'a' } } }, GUEST))).issues[0]
        .code,
    ).toBe('UNKNOWN_NAME');
  });
});

describe('named and custom sorts', () => {
  const api = serving((r) => ({
    best: r.sort({ orderBy: [{ rating: 'desc' }, { views: 'desc' }] }),
    lowest: r.sort({ orderBy: { price: { sort: 'asc', nulls: 'first' } } }),
    personal: r.sort({
      orderBy: async (context) =>
        context.isAdmin ? { comments: { _count: 'desc' } } : [{ author: { name: 'desc' } }],
    }),
  }));

  test.each([
    [{ best: 'ASC' }, GUEST, [1, 2, 5, 4, 3, 6]],
    [{ best: 'DESC' }, GUEST, [4, 5, 2, 1, 6, 3]],
    [{ lowest: 'ASC' }, GUEST, [3, 4, 5, 6, 1, 2]],
    [{ personal: 'ASC' }, GUEST, [5, 4, 3, 6, 2, 1]],
    [{ personal: 'ASC' }, ADMIN, [2, 1, 3, 6, 5, 4]],
  ])('%j for %j gives %j, and pages by cursor', async (term, context, expected) => {
    expect(await api.ids({ sort: [term] }, context)).toEqual(expected);
    expect(await walk(api.refiner, { sort: [term] }, { size: 2, context })).toEqual(expected);
  });
});

describe('several refiners for one model', () => {
  const refiners = db.declare();
  const dated = refiners.group(['Post', 'Comment'], (r) => ({ written: r.column('createdAt', both) }));
  const base = refiners.refiner('Post', {
    scope: () => ({ status: { not: 'DRAFT' } }),
    definitions: (r) => ({
      ...dated,
      views: r.column('views', both),
      trashed: r.softDelete('deletedAt'),
      author: r.relation('author', { filter: true }),
    }),
    defaultSort: [{ views: 'DESC' }],
  });
  const rated = base.extend('RatedPost', {
    scope: () => ({ rating: { not: null } }),
    definitions: (r) => ({ rating: r.column('rating', both) }),
  });
  const slim = base.pick('SlimPost', ['written']);
  const comments = refiners.refiner('Comment', {
    definitions: (r) => ({ ...dated, post: r.relation('post', { filter: true, refiner: 'RatedPost' }) }),
  });
  refiners.refiner('User', { definitions: (r) => ({ posts: r.relation('posts', { filter: true }) }) });

  test('one extends another, under its own type names and both scopes', async () => {
    const api = serve(db, refiners, rated);
    expect(await api.ids({ filter: { rating: { gte: 3 }, written: { eq: '2024' } } })).toEqual([2, 5]);
    expect(await api.ids({})).toEqual([4, 2, 1, 5]);
    expect(api.schema.getType('PostFilterInput').getFields()).not.toHaveProperty('rating');
    expect(api.schema.getType('RatedPostSortInput').getFields()).toHaveProperty('rating');
  });

  test('a group serves several models, and a relation may choose its refiner', async () => {
    expect(
      await serve(db, refiners, comments).ids({
        filter: { written: { gte: '2020' }, post: { rating: { lt: 5 } } },
      }),
    ).toEqual([3, 4]);
  });

  test('a picked subset keeps the scope, the soft delete and the default sort', async () => {
    const api = serve(db, refiners, slim);
    expect(await api.ids({})).toEqual([4, 3, 2, 1, 5, 6]);
    expect(Object.keys(api.schema.getType('SlimPostFilterInput').getFields())).toEqual([
      'and',
      'not',
      'or',
      'written',
    ]);
    expect((await api.rest('/api/rows?filter[trashed]=with')).status).toBe(400);
  });

  test('a subset for one request holds through relations too', async () => {
    const api = serve(db, refiners, base, {
      refine: (_, context) => (context.isAdmin ? {} : { only: ['written', 'author'] }),
    });
    for (const input of [
      { filter: { views: { gt: 200 } } },
      { sort: [{ views: 'ASC' }] },
      { filter: { author: { posts: { some: { views: { gt: 200 } } } } } },
    ]) {
      expect((await api.refusal(input)).code).toBe('FORBIDDEN');
      expect(await api.ids(input, ADMIN)).toContain(4);
    }
  });
});

describe('values from the server', () => {
  const definitions = (r) => ({
    views: r.column('views', both),
    authorId: r.column('authorId', { filter: true, authorize: () => false }),
  });
  const supplying = (options) => serving(definitions, { field: { refine: () => options } });
  const input = { filter: { views: { gte: 200 } } };

  test('add to the caller’s, with no need of permission, and stay out of links', async () => {
    const api = supplying({ filter: { authorId: { eq: 2 }, views: { lt: 300 } } });
    expect(await api.ids(input)).toEqual([3]);
    expect(JSON.stringify((await api.rest('/api/rows?page[size]=1')).body.links)).not.toContain('authorId');
  });

  test('override the caller’s', async () => {
    expect(await supplying({ override: { views: { lt: 100 } } }).ids(input)).toEqual([5, 6]);
  });

  test('may be a where', async () => {
    expect(await supplying({ where: { authorId: 1 } }).ids(input)).toEqual([2]);
  });

  test.each([
    { where: undefined },
    { where: { authorId: undefined } },
    { filter: { views: { eq: 'x' } } },
    { filter: { authorId: { eq: undefined } } },
    { override: { authorId: undefined } },
  ])('are a server error when wrong: %#', (options) =>
    faultOf(() => serving(definitions).refiner.compile({}, GUEST, options)),
  );
});

test('hooks rewrite the input, see what was applied, and may narrow the result', async () => {
  const log = [];
  const api = serving(
    (r) => ({
      views: r.column('views', both),
      status: r.column('status', { filter: true, default: { eq: 'PUBLISHED' } }),
    }),
    {
      defaultSort: [{ views: 'DESC' }],
      beforeCompile: async (input, context) =>
        context.floor ? { ...input, filter: { views: { gte: context.floor } } } : undefined,
      afterCompile({ input, orderBy }, context) {
        log.push({ input, orderBy });
        if (context.userId) return { authorId: context.userId };
      },
    },
  );
  expect(await api.ids({}, { floor: 100, userId: 1 })).toEqual([2, 1]);
  expect(log[0]).toEqual({
    input: {
      filter: { views: { gte: 100 }, status: { eq: 'PUBLISHED' } },
      sort: [{ views: 'DESC' }],
      limit: 100,
      offset: 0,
    },
    orderBy: [{ views: 'desc' }, { id: 'desc' }],
  });
  expect(await api.ids({})).toEqual([3, 2, 1, 5, 6]);
});

test('every column in one call, less the required exclusions', async () => {
  const refiners = db.declare();
  const users = refiners.refiner('User', {
    definitions: (r) => r.columns({ except: ['passwordHash'], ...both }),
  });
  const api = serve(db, refiners, users);
  expect(await api.url('filter[email][endsWith]=b.test&sort=-name')).toEqual([4, 2]);
  expect(Object.keys(api.schema.getType('UserSortInput').getFields())).toEqual(['email', 'id', 'name']);
  expect(() => refiners.refiner('Tag', { definitions: (r) => r.columns({ filter: true }) })).toThrow(
    'needs `except`',
  );
  expect(() => refiners.refiner('Tag', { definitions: (r) => r.columns({ except: ['nmae'] }) })).toThrow(
    'Did you mean "name"?',
  );
});

test('a related row for each of several values, among the visible rows', async () => {
  const api = serving((r) => ({ allTags: r.hasAll('tags.name') }));
  expect(await api.url('filter[allTags]=sql,api')).toEqual([1]);
  expect(await api.ids({ filter: { not: { allTags: ['api'] } } })).toEqual([2, 4, 5, 6]);
  expect((await api.refusal({ filter: { allTags: Array(501).fill('a') } })).code).toBe('LIMIT_EXCEEDED');
  const writers = api.users.extend('Writer', { definitions: (r) => ({ wrote: r.hasAll('posts.views') }) });
  expect(
    await asking(db.prisma).ids(writers, { filter: { or: [{ wrote: [100, 200] }, { wrote: [999] }] } }),
  ).toEqual([1]);
});

test('in memory, one object can be tested, and a missing column is an error', async () => {
  const query = await db.posts.inMemory({ filter: { title: { contains: '%' } } }, GUEST);
  expect(query.test({ title: '5%', status: 'PUBLISHED', deletedAt: null })).toBe(true);
  expect(query.test({ title: '5%', status: 'DRAFT', deletedAt: null })).toBe(false);
  expect(() => query.test({ title: '5%', deletedAt: null })).toThrow('lacks "status"');
});
