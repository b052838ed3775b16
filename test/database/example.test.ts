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
