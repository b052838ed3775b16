import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blogFilters, holds, postSorts } from '../support/arbitraries.js';
import { asking, delegateOf, idOf } from '../support/asking.js';
import { ADMIN, blogObjects, GUEST, generatedBlog, openBlog } from '../support/blog.js';
import { provider } from '../support/database.js';

const blog = await openBlog(generatedBlog(40));
const { prisma } = blog;
const { ids } = asking(prisma);
const filters = blogFilters();
const request = fc
  .constantFrom('posts', 'posts', 'users', 'comments')
  .chain((name) => fc.tuple(fc.constant(name), filters[name]));
const viewer = fc.constantFrom(GUEST, ADMIN);

test('a filter and its not split the visible rows exactly', async () => {
  let properSplits = 0;
  await holds(150, request, viewer, async ([name, filter], context) => {
    const [all, yes, no] = [
      await ids(blog[name], {}, context),
      await ids(blog[name], { filter }, context),
      await ids(blog[name], { filter: { not: filter } }, context),
    ];
    expect(
      (
        await delegateOf(prisma, blog[name]).findMany(
          await blog[name].compile({ filter, limit: 100 }, context),
        )
      ).map(idOf),
    ).toEqual(yes);
    expect([...yes, ...no].sort((a, b) => a - b)).toEqual(all);
    if (yes.length > 0 && no.length > 0) properSplits++;
  });
  expect(properSplits).toBeGreaterThan(30);
});

test('in memory, a filter and a sort agree with the database', async () => {
  const tables = await blogObjects(prisma);
  // MySQL's default collation makes `eq` ignore case, which plain objects do not.
  const agreeing =
    provider === 'mysql' ? blogFilters(fc.constantFrom('100%', 'e_c', '\\', 'soft', 'Ada', '')) : filters;
  const inputs = fc.oneof(
    fc.tuple(fc.constant('posts'), fc.record({ filter: agreeing.posts, sort: postSorts, offset: fc.nat(3) })),
    ...['users', 'comments'].map((name) =>
      fc.tuple(fc.constant(name), fc.record({ filter: agreeing[name] })),
    ),
  );
  await holds(200, inputs, viewer, async ([name, input], context) => {
    const query = await blog[name].inMemory({ ...input, limit: 100 }, context);
    expect(query.apply(tables[name].toReversed()).map((row) => row.id)).toEqual(
      await ids(blog[name], input, context),
    );
  });
});

test('changing rows outside the scope never changes an answer', async () => {
  const requests = fc.sample(request, { seed: 5, numRuns: 100 });
  const answers = async (context) => {
    const found = [];
    for (const [name, filter] of requests) found.push(await ids(blog[name], { filter }, context));
    return found;
  };
  const [before, adminBefore] = [await answers(GUEST), await answers(ADMIN)];

  const where = { OR: [{ status: 'DRAFT' }, { deletedAt: { not: null } }] };
  for (const data of [
    { title: 'Ada soft 100%', views: 250, rating: null, authorId: 4, categoryId: null, subtitle: null },
    { title: 'x', views: 0, rating: 5, authorId: 1, categoryId: 1, publishedAt: new Date('2024-03-01') },
  ]) {
    await prisma.post.updateMany({ where, data });
    await prisma.post.create({ data: { ...data, body: '', status: 'DRAFT' } });
    expect(await answers(GUEST)).toEqual(before);
  }
  expect(await answers(ADMIN)).not.toEqual(adminBefore);
});
