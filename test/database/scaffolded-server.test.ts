import { rmSync } from 'node:fs';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, describe, expect, test } from 'vitest';
import { openBlog } from '../support/blog.js';
import { command } from '../support/command.js';
import { database, openDatabase, provider } from '../support/database.js';
import { startServer } from '../support/example.js';
import { typeErrors } from '../support/typecheck.js';

/** Scaffolds a server, and runs it untouched. */
async function serve(name, generated, { url }) {
  const out = `.cache/servers/${name}-${provider}`;
  rmSync(out, { recursive: true, force: true });
  const { stderr } = command(
    '--all',
    '--server',
    '--from',
    `${generated}/${provider}/refiner.ts`,
    '--out',
    out,
  );
  if (stderr) throw new Error(stderr);
  const main = `${out}/server/main.ts`;
  const server = await startServer(main, { DATABASE_URL: url });
  afterAll(server.stop);
  const get = async (path) => (await server.get(path)).json();
  const described = async () =>
    JSON.stringify([await server.graphql(getIntrospectionQuery()), await get('/api/openapi.json')]);
  return { ...server, main, get, described };
}

// Another process cannot reach PGlite.
if (database === 'pglite') test.skip('a scaffolded server');
else {
  describe('on the blog', async () => {
    const server = await serve('blog', 'example/generated', await openBlog());

    test('it type-checks', () => expect(typeErrors(server.main)).toBe(''));

    test('it serves lists with facets, counts and one row', async () => {
      const query = `{
        posts(filter: { search: "cotton" }, sort: [{ tagCount: DESC }]) {
          nodes { id price createdAt tagCount author { name } }
          facets { tags { buckets { label count } } featured { buckets { value count } } }
        }
        deleted: post(id: 8) { id }
      }`;
      expect(await server.graphql(query)).toEqual({
        data: {
          posts: {
            nodes: [
              {
                id: 1,
                price: '9.99',
                createdAt: '2023-12-31T23:30:00.000Z',
                tagCount: 2,
                author: { name: 'Ada' },
              },
              {
                id: 2,
                price: '10.1',
                createdAt: '2024-01-01T00:00:00.000Z',
                tagCount: 1,
                author: { name: 'Ada' },
              },
            ],
            facets: {
              tags: {
                buckets: [
                  { label: 'sql', count: 2 },
                  { label: 'api', count: 1 },
                ],
              },
              featured: {
                buckets: [
                  { value: false, count: 1 },
                  { value: true, count: 1 },
                ],
              },
            },
          },
          deleted: null,
        },
      });
    });

    test('it offers no secret, and no answer to other sites', async () => {
      expect(await server.described()).not.toMatch(/password/i);
      const response = await fetch(`${server.origin}/graphql?query={__typename}`, {
        headers: { origin: 'https://other.test' },
      });
      expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([200, null]);
    });
  });

  describe('on an introspected database', async () => {
    const db = await openDatabase('rentals');
    const { prisma } = db;
    await prisma.language.createMany({
      data: ['English', 'French'].map((name, at) => ({ language_id: at + 1, name })),
    });
    const film = (film_id, title, more) => ({ film_id, title, rental_rate: '2.5', language_id: 1, ...more });
    await prisma.film.createMany({
      data: [
        film(1, 'Alpha', { rating: 'PG_13', original_language_id: 2, released_on: new Date('2020-02-29') }),
        film(2, 'Beta', { rating: 'G' }),
        film(3, 'Gone', { rating: 'G', deleted_at: new Date() }),
      ],
    });
    await prisma.actor.createMany({
      data: ['Lee', 'Ray'].map((last_name, at) => ({ actor_id: at + 1, last_name })),
    });
    await prisma.film_actor.createMany({
      data: [
        [1, 1],
        [1, 2],
        [1, 3],
        [2, 1],
      ].map(([actor_id, film_id]) => ({ actor_id, film_id })),
    });
    await prisma.staff.create({ data: { staff_id: 1, username: 'sam', password: 'hidden', active: true } });
    await prisma.review.createMany({
      data: [
        { film_id: 1, staff_id: 1, stars: 5 },
        { film_id: 2, staff_id: 1, stars: 1, deleted_at: new Date() },
      ],
    });
    const server = await serve('rentals', 'test/rentals/generated', db);

    test('it type-checks', () => expect(typeErrors(server.main)).toBe(''));

    test('it follows join tables, past hidden rows', async () => {
      const query = `query ($rating: MpaaRating, $filter: ActorFilterInput) {
        films(filter: { rating: { eq: $rating } }) { nodes { rating releasedOn originalLanguage { name } actors { actorId } } }
        actors(filter: $filter) { nodes { lastName filmCount } }
        staffList { nodes { films { title } } }
      }`;
      const filter = { films: { some: { title: { eq: 'Beta' } } } };
      expect(await server.graphql(query, { rating: 'PG_13', filter })).toEqual({
        data: {
          films: {
            nodes: [
              {
                rating: 'PG_13',
                releasedOn: expect.stringMatching(/^2020-02-29/),
                originalLanguage: { name: 'French' },
                actors: [{ actorId: '1' }, { actorId: '2' }],
              },
            ],
          },
          actors: { nodes: [{ lastName: 'Lee', filmCount: 2 }] },
          staffList: { nodes: [{ films: [{ title: 'Alpha' }] }] },
        },
      });
    });

    test('it serves REST', async () => {
      const { data, meta } = await server.get(
        '/api/films?sort=-actor_count&fields=title,actorCount&facets=actors',
      );
      expect(data).toEqual([
        { title: 'Alpha', actorCount: 2 },
        { title: 'Beta', actorCount: 1 },
      ]);
      expect(meta.facets.actors.buckets.map(({ label, count }) => `${label} ${count}`)).toEqual([
        'Lee 2',
        'Ray 1',
      ]);
      expect((await server.get('/api/films/1?fields=title&include=language')).data).toEqual({
        title: 'Alpha',
        language: { languageId: 1, name: 'English' },
      });
      expect((await server.get('/api/films/3')).status).toBe(404);
    });

    test('its types are in PascalCase, and hold no secret', async () => {
      const { data } = await server.graphql('{ __schema { types { name } } }');
      expect(data.__schema.types.filter(({ name }) => !/^(__|[A-Z][A-Za-z]*$)/.test(name))).toEqual([]);
      expect(await server.described()).not.toMatch(/password|token|login|api_?key|made_?in/i);
    });
  });
}
