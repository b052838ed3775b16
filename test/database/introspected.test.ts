import { sql } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { asking, forcedToSql, idOf, refusalOf, times } from '../support/asking.js';
import { uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { filmRefiners, openFilms } from '../support/films.js';
import { builderFor, graphqlClient, serve } from '../support/serve.js';

const db = await openFilms();
const { prisma } = db;
const { ids, walk } = asking(prisma);
const both = { filter: true, sort: true };
const withSql = (more?) => filmRefiners(db.refiners({ sql: true }), more);

function schemaOf({ refiners, films, rentals, actors }) {
  const builder = builderFor(db, refiners);
  builder.prismaObject('Film', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      actors: t.refinedRelation('cast.actor'),
      actorCount: t.refinedCount('cast.actor'),
      rentals: t.refinedRelatedConnection('copies.rentals'),
      earned: t.refinedSum('copies.rentals', 'amount'),
      sequels: t.refinedRelation('sequels'),
      prequelCount: t.refinedCount('prequels'),
      genres: t.refinedRelation('genres'),
    }),
  });
  builder.prismaObject('Actor', {
    fields: (t) => ({ first: t.exposeString('first'), genreCount: t.refinedCount('roles.film.genres') }),
  });
  builder.prismaObject('Genre', { fields: (t) => ({ name: t.exposeString('name') }) });
  builder.prismaObject('Rental', {
    fields: (t) => ({ id: t.exposeInt('id'), film: t.refinedRelation('copy.film') }),
  });
  builder.queryType({
    fields: (t) => ({
      films: t.refinedField({ refiner: films }),
      rentals: t.refinedField({ refiner: rentals }),
      actors: t.refinedField({ refiner: actors }),
    }),
  });
  return graphqlClient(builder.toSchema());
}

describe.each([
  ['Pothos’s datamodel', {}],
  ['the generator', { sql: false }],
  ['SQL', { sql: true }],
])('with %s', (way, options) => {
  const declared = filmRefiners(db.refiners(options));
  const films = way === 'SQL' ? forcedToSql(declared.films) : declared.films;

  test.each([
    [{ rating: { in: ['PG_13', 'R'] }, title: { notContains: 'zoo' } }, [1, 2, 6]],
    [{ actors: { some: { last: { eq: 'Lee' } } } }, [1, 2, 4]],
    [{ actors: { none: {} }, id: { lte: 4 } }, [3]],
    [{ actors: { every: { first: { eq: 'Ann' } } }, id: { lte: 4 } }, [2, 3]],
    [{ genres: { some: { films: { some: { id: { eq: 6 } } } } } }, [1, 2, 5, 6]],
    [{ sequels: { some: {} } }, [1]],
    [{ prequels: { some: { id: { eq: 1 } } } }, [2, 3]],
    [{ rentals: { some: { amount: { gt: '0.25' } } } }, [2, 4]],
    [{ not: { rentals: { some: { film: { rate: { isNull: true } } } } }, id: { lte: 4 } }, [2, 3]],
  ])('%j', async (filter, expected) => expect(await ids(films, { filter })).toEqual(expected));

  test('a column named `constructor` serves under another name', async () => {
    const rentals = way === 'SQL' ? forcedToSql(declared.rentals) : declared.rentals;
    const input = { filter: { maker: { neq: 'a' } }, sort: [{ maker: 'ASC' }] };
    expect(await serve(db, declared.refiners, rentals).ids(input)).toEqual([1, 4, 7, 3, 6]);
    const select = { id: true };
    const { pageInfo } = await rentals.paginate(prisma, { ...input, first: 2 }, {}, { select });
    const next = await rentals.paginate(prisma, { ...input, after: pageInfo.endCursor }, {}, { select });
    expect(next.nodes).toEqual([{ id: 7 }, { id: 3 }, { id: 6 }]);
    const { facets } = await rentals.facets(prisma, {}, {}, { facets: { maker: true } });
    expect(facets.maker.buckets.map(({ value }) => value)).toEqual(['a', 'b', null]);
  });

  test('fields follow paths, and the scopes on the way hold', async () => {
    const graphql = schemaOf(declared);
    const film = `actors(sort: { first: DESC }) { first } actorCount earned prequelCount sequels(limit: 1, offset: 1) { id } genres(limit: 1) { name }
      rentals(last: 2) { totalCount nodes { id } }`;
    const { data, errors } = await graphql(
      `{ films(limit: 4) { ${film} } alone: films(limit: 1) { ${film} } rentals(limit: 5) { film { id } } actors { genreCount } }`,
    );
    expect(errors).toBeUndefined();
    expect(
      data.films.map((one) => [
        one.actors.map(({ first }) => first).join(),
        one.actorCount,
        one.earned,
        one.rentals.totalCount,
        one.rentals.nodes.map(idOf),
        one.prequelCount,
        one.sequels.map(idOf),
        one.genres[0]?.name,
      ]),
    ).toEqual([
      ['Bob,Ann', 2, '0.3', 2, [1, 2], 0, [3], 'food'],
      ['Ann', 1, '0.3', 1, [3], 1, [], 'drama'],
      ['', 0, '0', 0, [], 1, [], undefined],
      ['Cy', 1, '5', 3, [7, 8], 0, [], 'kids'],
    ]);
    expect(data.alone).toEqual(data.films.slice(0, 1));
    expect(data.rentals.map(({ film }) => film?.id)).toEqual([1, 1, 2, undefined, undefined]);
    expect(data.actors.map((actor) => actor.genreCount)).toEqual([2, 1, 1]);
  });

  test.skipIf(provider === 'sqlite')(
    'a nested walk by a long Decimal loses no row, under relationJoins',
    async () => {
      await prisma.rental.createMany({
        data: times(5, (index) => ({
          id: 20 + index,
          store: 1,
          number: 3,
          amount: `12345678901234567890${index}`,
        })),
      });
      const graphql = schemaOf(filmRefiners(db.refiners(options)));
      const met = [];
      for (let after: string | undefined, more = true; more; ) {
        const { data } = await graphql(
          'query ($after: String) { films { rentals(first: 2, after: $after, sort: { amount: ASC }) { nodes { id } pageInfo { endCursor hasNextPage } } } }',
          { after },
        );
        const { nodes, pageInfo } = data.films[2].rentals;
        met.push(...nodes.map(idOf));
        [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
      }
      await prisma.rental.deleteMany({ where: { id: { gte: 20 } } });
      expect(met).toEqual([20, 21, 22, 23, 24]);
    },
  );
});

describe('the generator', () => {
  const { refiners, films, actors } = filmRefiners(db.refiners({ sql: false }));

  test('knows an enum’s stored spelling, and so its order', async () => {
    expect(await serve(db, refiners, films).url('filter[rating]=PG-13,adults+only')).toEqual([1, 2, 5, 6]);
    const order = provider === 'sqlite' ? [1, 5, 3, 7, 2, 6, 4] : [3, 7, 2, 6, 1, 5, 4];
    expect(await walk(films, { sort: [{ rating: 'ASC' }] }, { size: 1 })).toEqual(order);
  });

  test.runIf(provider === 'postgresql')('knows a UUID', async () => {
    expect(
      (await refusalOf(() => actors.compile({ filter: { id: { contains: 'a' } } }, {}))).message,
    ).toContain('Allowed: eq, neq, in, notIn');
    expect(await ids(actors, { filter: { id: { eq: uuid(2).toUpperCase() } } })).toEqual([uuid(2)]);
  });
});

describe('with SQL on', () => {
  test('a sum of decimals is exact, scoped on its way, and pages by keyset', async () => {
    const { films } = withSql((r) => ({
      earned: r.sum('copies.rentals.amount', both),
      actors: r.relation('cast.actor', both),
    }));
    expect(await ids(films, { filter: { earned: { eq: '0.3' } } })).toEqual([1, 2]);
    expect(await walk(films, { sort: [{ earned: 'DESC' }] }, { size: 1 })).toEqual([4, 2, 1, 7, 6, 5, 3]);
    expect(
      (await walk(films, { sort: [{ earned: 'DESC' }] }, { size: 2, context: { store: 2 } })).slice(0, 2),
    ).toEqual([1, 3]);
    expect(await walk(films, { sort: [{ actors: { count: 'DESC' } }] }, { size: 2 })).toEqual([
      1, 4, 2, 7, 6, 5, 3,
    ]);
  });

  test('flags take any bit', async () => {
    const { films } = withSql((r) => ({
      can: r.flags('flags', { flags: { LOW: 1, MID: 2 ** 40, TOP: 2n ** 63n } }),
    }));
    expect(await ids(films, { filter: { can: { hasAll: ['LOW', 'MID'] } } })).toEqual([2, 7]);
    expect(await ids(films, { filter: { can: { hasAny: ['TOP', 'MID'] } } })).toEqual([2, 3, 4, 7]);
    expect(await ids(films, { filter: { not: { can: { hasAny: ['TOP', 'LOW'] } } } })).toEqual([3, 5]);
  });

  describe('text', async () => {
    const { films } = withSql((r) => ({
      loose: r.column('title', { ...both, ignoreCase: true }),
      plain: r.column('title', { filter: true, ignoreAccents: true, operators: { like: true } }),
      code: r.column('code', { filter: ['gte', 'lt'] }),
      search: r.search(['title'], { ignoreAccents: true }),
    }));
    const objects = await prisma.film.findMany();

    test.each([
      [{ title: { contains: 'éCLAIR' } }, [1]],
      [{ title: { startsWith: 'CRÈME' } }, [2, 3]],
      [{ title: { startsWith: 'οδό' } }, [6]],
      [{ loose: { in: ['APPLE', 'éclair'] } }, [1, 4, 7]],
      [{ loose: { neq: 'aPPle' } }, [1, 2, 3, 5, 6]],
      [{ plain: { contains: 'creme' } }, [2, 3]],
      [{ plain: { eq: 'CREME BRULEE' } }, [2]],
      [{ plain: { like: 'c*e*l*e' } }, [2]],
      [{ plain: { endsWith: 'o [2]*' } }, [5]],
      [{ plain: { in: ['.*', '[a-z]pple', 'appl?', 'äpple'] } }, [4, 7]],
      [{ search: 'brulee ÇREME' }, [2]],
      [{ code: { gte: 'f2', lt: 'f4' } }, [5, 6]],
    ])('%j', async (filter, expected) => {
      expect(await ids(films, { filter })).toEqual(expected);
      expect((await films.inMemory({ filter }, {})).apply(objects).map(idOf)).toEqual(expected);
    });

    test('sorts without case', async () => {
      const filter = { id: { in: [4, 5, 7] } };
      expect(await walk(films, { filter, sort: [{ loose: 'ASC' }] }, { size: 1 })).toEqual([4, 7, 5]);
    });

    test('the longest operand is matched or refused, and never a server error', async () => {
      expect(
        await ids(films, {
          filter: { title: { contains: 'ж'.repeat(2000) }, plain: { notContains: 'oa'.repeat(50) } },
        }),
      ).toEqual([]);
      expect(
        (await refusalOf(() => ids(films, { filter: { plain: { contains: 'o'.repeat(2000) } } }))).status,
      ).toBe(400);
    });
  });

  test.runIf(provider === 'postgresql')('full text takes a language, a vector and prefixes', async () => {
    const { films } = withSql((r) => ({
      simple: r.search(['title'], { fullText: { language: 'simple' } }),
      stored: r.search(['title'], { fullText: { language: 'english', vector: 'words' } }),
      typing: r.search(['title'], { fullText: { prefix: true } }),
    }));
    const found = (filter) => ids(films, { filter });
    expect([
      await found({ simple: 'runs' }),
      await found({ simple: 'running' }),
      await found({ stored: 'runs' }),
      await found({ typing: 'cara' }),
    ]).toEqual([[], [6], [6], [3]]);
  });

  test('computed dates and numbers compare and page as columns do', async () => {
    await prisma.film.updateMany({
      data: { shotAt: new Date('2024-03-05T10:00:00Z') },
      where: { id: { lte: 3 } },
    });
    const later = {
      sqlite: (c) => sql`datetime(${c.shotAt}, ${c.id} || ' days')`,
      postgresql: (c) => sql`${c.shotAt} + ${c.id} * interval '1 day'`,
      mysql: (c) => sql`${c.shotAt} + INTERVAL ${c.id} DAY`,
    };
    const { films } = withSql((r) => ({
      due: r.computed({ type: 'DateTime', sql: later, ...both }),
      third: r.computed({ type: 'Float', sql: (c) => sql`${c.id} / 3.0`, ...both }),
      share: r.computed({ type: 'Decimal', sql: (c) => sql`${c.rate} / 7`, ...both }),
    }));
    expect(await ids(films, { filter: { due: { in: ['2024-03-06', '2024-03-08T10:00:00Z'] } } })).toEqual([
      1, 3,
    ]);
    expect(await walk(films, { sort: [{ due: 'DESC' }] }, { size: 1 })).toEqual([3, 2, 1, 7, 6, 5, 4]);
    expect(
      await walk(films, { filter: { third: { gt: 1.5 } }, sort: [{ third: 'DESC' }] }, { size: 1 }),
    ).toEqual([7, 6, 5]);
    expect(await walk(films, { sort: [{ share: 'ASC' }] }, { size: 1 })).toEqual([2, 5, 3, 6, 1, 4, 7]);
    const wrong = (r) => ({ wrong: r.computed({ type: 'Int', sql: (c) => sql`${c.missing}`, ...both }) });
    expect(() => withSql(wrong)).toThrow(/"wrong".*Unknown Film column "missing"/);
  });

  test.skipIf(provider === 'sqlite')(
    'microseconds page in their true order, and an earlier cursor still opens',
    async () => {
      for (const id of [1, 2, 3, 4, 5, 6, 7])
        await db.sql(
          `UPDATE "the film's" SET "order" = '2024-01-01 00:00:00.001${900 - id}' WHERE "film id" = ${id}`,
        );
      const sort = [{ shotAt: 'ASC' }];
      const { films } = withSql();
      expect(await walk(films, { sort }, { size: 2 })).toEqual([7, 6, 5, 4, 3, 2, 1]);
      const start = await filmRefiners(db.refiners({ sql: false })).films.paginate(
        prisma,
        { sort, first: 2 },
        {},
      );
      const rest = await films.paginate(prisma, { sort, after: start.pageInfo.endCursor }, {});
      expect([...start.nodes, ...rest.nodes].map(idOf)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    },
  );
});
