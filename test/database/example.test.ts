import { afterAll, describe, expect, test } from 'vitest';
import { createSample } from '../../prisma/sample.js';
import { database, provider } from '../support/database.js';
import { startExample } from '../support/example.js';
import { scratchDatabase } from '../support/scratch-database.js';

// PGlite lives inside one process, so the example cannot connect to it.
if (database === 'pglite') test.skip('the example');
else
  describe('two processes of the example', async () => {
    const { url, drop } = await scratchDatabase(provider);
    const first = await startExample({ DATABASE_URL: url });
    // A database that has data is left as it is, so this file is never read.
    const second = await startExample({ DATABASE_URL: url, SEED_FILE: 'missing.json' });
    afterAll(async () => {
      await Promise.all([first.stop(), second.stop()]);
      await drop();
    });

    const visible = createSample().posts.filter((post) => post.status !== 'DRAFT' && !post.deletedAt);

    async function walk(path) {
      const ids = [];
      for (let next = path, turn = 0; next; turn++) {
        const { data, links } = await (await [first, second][turn % 2].get(next)).json();
        ids.push(...data.map((row) => row.id));
        next = links.next;
      }
      return ids;
    }

    test('serve the pages of one walk in turn', async () => {
      const best = visible.toSorted(
        (a, b) => (b.rating ?? 0) - (a.rating ?? 0) || b.views - a.views || b.id - a.id,
      );
      expect(await walk('/api/posts?sort=best&page[size]=15')).toEqual(best.map((post) => post.id));
    });

    test.each([
      ['filter[popular]=yes', (post) => post.views >= 200 || post.rating === 5],
      ['filter[popular]=no', (post) => post.views < 200 && post.rating !== 5],
      ['filter[allTags]=sql,prisma', (post) => post.tagIds.includes(1) && post.tagIds.includes(3)],
      ['filter[title][like]=the*of*s', (post) => /^the.*of.*s$/i.test(post.title)],
      ['filter[title]=40%', (post) => post.title.includes('40%')],
    ])('answer %s', async (query, matches) => {
      const expected = visible.filter(matches).map((post) => post.id);
      expect(expected).not.toEqual([]);
      expect(await walk(`/api/posts?${query}&sort=id&page[size]=100`)).toEqual(expected);
    });

    test('give every facet and total at once, and the same by REST', async () => {
      const totals = 'totals { views { sum avg min max } rating { sum avg min max } }';
      const names = [
        'status',
        'featured',
        'rating',
        'commentCount',
        'category',
        'author',
        'tags',
        'createdAt',
      ];
      const label = (name) => (['category', 'author'].includes(name) ? 'label' : '');
      const facets = names.map(
        (name) => `${name} { hasMore buckets { value ${label(name)} count ${totals} } }`,
      );
      const { data, errors } = await first.graphql(
        `{ postsConnection(filter: { views: { gte: 100 } }) { facets { ${facets} views { min max } } ${totals} } }`,
      );
      const query = names.map((name) => `facets[${name}][totals]=views,rating`).join('&');
      const { meta } = await (
        await second.get(`/api/posts?filter[views][gte]=100&${query}&facets=views&totals=views,rating`)
      ).json();
      expect([errors, meta]).toEqual([undefined, { perPage: 20, ...data.postsConnection }]);
    });

    test('give one row, and a draft only to those who may see it', async () => {
      const draft = createSample().posts.find((post) => post.status === 'DRAFT' && !post.deletedAt);
      const path = `/api/posts/${draft.id}?fields=title`;
      expect(await (await first.get(path, 'admin')).json()).toEqual({ data: { title: draft.title } });
      const statuses = [path, '/api/users/1', '/api/comments/1'].map(
        async (one) => (await first.get(one)).status,
      );
      expect(await Promise.all(statuses)).toEqual([404, 200, 200]);
    });

    test('show drafts to their author, and e-mail addresses to the admin', async () => {
      const query = '{ posts(filter: { status: { eq: DRAFT } }) { author { id email } } }';
      const authors = async (token) =>
        (await first.graphql(query, {}, token)).data.posts.map((post) => post.author);
      expect(await authors(undefined)).toEqual([]);
      expect(await authors('admin')).toContainEqual({ id: 2, email: 'user2@example.com' });
      expect(new Set((await authors('user-2')).map(JSON.stringify))).toEqual(
        new Set(['{"id":2,"email":null}']),
      );
    });
  });
