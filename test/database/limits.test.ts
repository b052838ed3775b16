import fc from 'fast-check';
import { RefinerError } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { asking, nested, refusalOf, times } from '../support/asking.js';
import { blogRefiners, GUEST, openBlog } from '../support/blog.js';
import { provider } from '../support/database.js';

const { prisma, posts, declare } = await openBlog();
const { ids } = asking(prisma);
const MAX_VALUES = provider === 'sqlite' ? 900 : 10_000;
const first = { id: { eq: 1 } };

describe('the database runs input at each limit, and input past it is refused', () => {
  const hop = (inner, index) => (index % 2 ? { author: inner } : { posts: { some: inner } });
  test.each([
    [
      'depth',
      16,
      (n) => ({
        filter: nested(n, (inner) => ({ views: { gte: 0 }, or: [{ id: { eq: 2 } }, inner] }), first),
      }),
    ],
    [
      'hops',
      6,
      (n) => ({
        filter:
          n % 2
            ? { author: nested(n - 1, (inner, index) => hop(inner, index + 1), {}) }
            : nested(n, hop, first),
      }),
    ],
    ['conditions', 500, (n) => ({ filter: { or: times(n, (id) => ({ rating: { neq: id } })) } })],
    [
      'conditions on one relation',
      500,
      (n) => ({ filter: { or: times(n, (id) => ({ author: { id: { eq: id } } })) } }),
    ],
    ['empty conditions', 500, (n) => ({ filter: { and: times(n, () => ({})) } })],
    ['values', MAX_VALUES, (n) => ({ filter: { id: { notIn: times(n, (id) => id + 2) } } })],
    ['decimals', MAX_VALUES, (n) => ({ filter: { price: { in: times(n, String) } } })],
    [
      'joins',
      48,
      (n) => ({ filter: { or: times(n, (id) => ({ id: { eq: id }, author: { id: { eq: id } } })) } }),
    ],
    ['text', 2000, (n) => ({ filter: { title: { notContains: '😀'.repeat(n) } } })],
    ['sort terms', 8, (n) => ({ sort: times(n, () => ({ views: 'ASC' })) })],
    ['page size', 100, (n) => ({ limit: n })],
  ])('%s: %i', async (_, limit, make) => {
    expect(await ids(posts, make(limit))).not.toEqual([]);
    const { issues } = await refusalOf(() => posts.compile(make(limit + 1), GUEST));
    expect(issues).toEqual([
      expect.objectContaining({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining(`limit of ${limit}`),
      }),
    ]);
  });

  test('offset', async () => {
    expect(await ids(posts, { offset: 1_000_000 })).toEqual([]);
    expect((await refusalOf(() => posts.compile({ offset: 1_000_001 }, GUEST))).message).toContain(
      'limit of 1000000',
    );
  });
});

test('a filter that is within the limits either runs or is refused, and never fails in the database', async () => {
  const padding = (count, model) =>
    times(count, (id) =>
      model === 'posts' && id % 3 === 0 ? { subtitle: { notContains: `${id}` } } : { id: { neq: id } },
    );
  const hops = {
    posts: [
      ['author', 'users'],
      ['comments', 'comments', 'many'],
      ['tags', 'tags', 'many'],
    ],
    users: [['posts', 'posts', 'many']],
    comments: [['post', 'posts']],
    tags: [],
  };
  const build = ([step, ...rest], model, hopsLeft) => {
    if (!step) return model === 'posts' ? { title: { like: 'a' } } : first;
    const [name, target, many] = hops[model][step.pick % (step.pick > 8 ? 3 : 2)] ?? hops[model][0] ?? [];
    if (step.kind === 'hop' && name && hopsLeft > 0) {
      const inner = build(rest, target, hopsLeft - 1);
      return { [name]: many ? { [['some', 'every', 'none'][step.pick % 3]]: inner } : inner };
    }
    const inner = build(rest, model, hopsLeft);
    if (step.kind === 'not') return { id: { gt: 0 }, not: inner };
    return {
      id: { gt: 0 },
      or: [
        ...padding(step.width, model),
        ...(step.pick === 0
          ? [
              build(
                rest.map((next) => ({ ...next, pick: 1, width: 1 })),
                model,
                hopsLeft,
              ),
            ]
          : []),
        inner,
      ],
    };
  };
  const step = fc.record({
    kind: fc.constantFrom('hop', 'or', 'or', 'not'),
    pick: fc.nat(9),
    width: fc.constantFrom(1, 1, 1, 1, 5, 30, 200),
  });

  let ran = 0;
  await holds(
    provider === 'sqlite' ? 200 : 15,
    fc.array(step, { minLength: 14, maxLength: 16, size: 'max' }),
    async (steps) => {
      const query = await (async () => posts.compile({ filter: build(steps, 'posts', 6) }, GUEST))().catch(
        (error) => error,
      );
      if (query instanceof RefinerError) {
        expect(query.issues[0].code).toBe('LIMIT_EXCEEDED');
        return;
      }
      // A nested count puts the `where` deepest in the SQL.
      await prisma.user.findMany({ include: { _count: { select: { posts: { where: query.where } } } } });
      ran++;
    },
  );
  expect(ran).toBeGreaterThan(provider === 'sqlite' ? 100 : 5);
});

test('a long list of periods runs, in a subquery too', async () => {
  const years = (count) => ({
    filter: { createdAt: { in: times(count, (index) => `${2024 + (index % 7000)}`) } },
  });
  expect(await ids(posts, years(900))).toEqual([2, 3, 4, 5, 6]);
  const twice = { filter: { author: { posts: { some: years(900).filter } } } };
  expect(await ids(posts, twice)).toHaveLength(6);
});

test('limits can be set for all refiners and for one', async () => {
  const own = blogRefiners(declare({ limits: { maxPageSize: 3 } }), { limits: { maxConditions: 1 } });
  expect((await own.users.compile({}, GUEST)).take).toBe(3);
  expect(
    (await refusalOf(() => own.posts.compile({ filter: { id: { gt: 0, lt: 9 } } }, GUEST))).message,
  ).toContain('limit of 1 ');
});

test.runIf(provider === 'sqlite')(
  'with the limits raised, SQLite’s parser is still never overrun',
  async () => {
    const deep = blogRefiners(declare({ limits: { maxHops: 20, maxDepth: 100 } })).posts;
    const outcomes = new Set();
    for (const quantifier of ['some', 'none', 'every']) {
      for (const [hops, levels] of times(6, (hops) => times(20, (levels) => [hops, levels * 2])).flat()) {
        const logic = nested(levels, (inner) => ({ id: { gt: 0 }, or: [first, inner] }), {
          not: { title: { like: 'a' }, subtitle: { contains: 'a' } },
        });
        const filter = nested(
          hops,
          (inner) => ({
            comments: { [quantifier]: { post: { author: { posts: { [quantifier]: inner } } } } },
          }),
          logic,
        );
        const query = await (async () => deep.compile({ filter }, GUEST))().catch((error) => error);
        outcomes.add(query.message ?? 'ran');
        if (query.where)
          await prisma.user.findMany({ include: { _count: { select: { posts: { where: query.where } } } } });
      }
    }
    expect([...outcomes]).toEqual(['ran', expect.stringContaining('too intricate for SQLite')]);
  },
);
