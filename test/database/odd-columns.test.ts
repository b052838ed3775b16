import { describe, expect, onTestFinished, test } from 'vitest';
import { adapterFor } from '../../example/adapter.js';
import { isUnfitValue } from '../../src/backends/prisma/unfit-values.js';
import { asking } from '../support/asking.js';
import { uuid } from '../support/catalog.js';
import { database, openDatabase, provider } from '../support/database.js';
import { serve } from '../support/serve.js';

describe.skipIf(provider === 'sqlite')('odd columns', async () => {
  // A skipped suite is still collected, and SQLite has none of these columns.
  if (provider === 'sqlite') return;
  const db = await openDatabase('odd');
  await db.prisma.oddity.createMany({ data: [{ id: 1 }, { id: 2 }, { id: 3 }] });

  function serving(definitions) {
    const refiners = db.refiners();
    return serve(db, refiners, refiners.refiner('Oddity', { definitions }));
  }

  // PGlite's adapter cannot read these lists.
  describe.runIf(database === 'postgresql')('lists', () => {
    const instants = ['2024-03-05T00:00:00Z', '2024-03-05T10:00:00.250Z', '2024-03-06T00:00:00Z'];
    const LISTS = [
      ['times', 'time', ['00:02:00', '17:30:15.250', '09:00']],
      ['days', 'date', ['2024-03-01', '2024-03-05', '2024-03-06']],
      ['instants', undefined, instants],
      ['zoned', undefined, instants],
      ['uuids', 'uuid', [uuid(1), uuid(2), uuid(3)]],
      ['moods', undefined, ['CALM', 'WILD', 'SAD'], ['CALM', 'wild one']],
    ];
    const definitions = (r) => ({
      ...Object.fromEntries(LISTS.map(([name, native]) => [name, r.column(name, { filter: true, native })])),
      early: r.filter({ operand: 'Boolean', where: () => ({ times: { hasSome: [new Date(120_000)] } }) }),
    });

    test.each(LISTS.map(([name, , values, stored = values]) => [name, values, stored]))(
      '%s',
      async (name, [a, b, absent], stored) => {
        await db.sql(`UPDATE "Oddity" SET "${name}" = '{"${stored[0]}","${stored[1]}"}' WHERE "id" = 1`);
        await db.sql(`UPDATE "Oddity" SET "${name}" = '{"${stored[1]}"}' WHERE "id" = 2`);
        const api = serving(definitions);
        for (const [operators, expected] of [
          [{ has: a }, [1]],
          [{ has: absent }, []],
          [{ hasSome: [absent, b] }, [1, 2]],
          [{ hasEvery: [b, a] }, [1]],
          [{ hasEvery: [b, absent] }, []],
        ]) {
          const filter = { [name]: operators };
          expect(await api.ids({ filter })).toEqual(expected);
          expect(await api.ids({ filter: { not: filter } })).toEqual(
            [1, 2, 3].filter((id) => !expected.includes(id)),
          );
        }
      },
    );

    test('an app’s own hasSome finds a time of day', async () => {
      await db.sql(`UPDATE "Oddity" SET "times" = '{00:02:00}' WHERE "id" = 1`);
      expect(await serving(definitions).ids({ filter: { early: true } })).toEqual([1]);
    });

    test('as many times as the limit allows still run', async () => {
      const refiner = db.refiners().refiner('Oddity', { definitions });
      const hasSome = Array.from({ length: 10_000 }, (_, index) => new Date(index + 1));
      expect(await asking(db.prisma).ids(refiner, { filter: { times: { hasSome } } })).toEqual([]);
    });

    test.each([
      { instants: { has: '2024-03-05' } },
      { zoned: { hasSome: ['2024'] } },
      { days: { has: '2024-03' } },
      { days: { hasEvery: ['2024-03-01', '2024'] } },
    ])('the period in %j is refused', async (filter) => {
      expect((await serving(definitions).refusal({ filter })).message).toContain('for a period');
    });
  });

  describe('a value that only the database can turn down', async () => {
    // PGlite is built without ICU.
    if (database === 'postgresql') {
      await db.sql(
        `CREATE COLLATION folding (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`,
      );
      await db.sql(`ALTER TABLE "Oddity" ALTER "folded" TYPE TEXT COLLATE folding USING 'a'`);
    }
    const narrow = (name) => [
      { [name]: { contains: '😀' } },
      { [name]: { eq: '😀' } },
      { [name]: { in: ['😀', 'a'] } },
      { [name]: { notIn: ['😀', 'a', 'b'] } },
      { search: '😀' },
    ];
    const inet = [{ address: { contains: '10.' } }, { address: { eq: 'zz' } }, { search: 'a' }];
    const FILTERS = {
      mysql: [...narrow('narrow'), ...narrow('latin')],
      postgresql: [...inet, { folded: { contains: 'a' } }, { folded: { notStartsWith: 'a' } }],
      pglite: inet,
    };
    const texts = provider === 'mysql' ? ['narrow', 'latin'] : ['address', 'folded'];

    test.each(FILTERS[database])('%j is the caller’s mistake', async (filter) => {
      const api = serving((r) => ({
        ...Object.fromEntries(texts.map((name) => [name, r.column(name, { filter: true })])),
        search: r.search(texts),
      }));
      expect((await api.refusal({ filter })).code).toBe('INVALID_VALUE');
    });

    test.each(
      provider === 'mysql'
        ? [
            ['narrow = ?', '😀', true],
            ['narrow COLLATE utf8mb3_bin = narrow COLLATE utf8mb3_general_ci AND id = ?', 1, false],
            ['missing(?)', 1, false],
          ]
        : [
            ['address ILIKE $1', 'a', true],
            ['address = $1', 'zz', true],
            ['id = $1', '3000000000', true],
            ['missing($1)', 'a', false],
          ],
    )('in raw SQL, %s with %j is unfit: %s', async (condition, value, expected) => {
      const table = provider === 'mysql' ? 'Oddity' : '"Oddity"';
      const query = db.prisma.$queryRawUnsafe(`SELECT id FROM ${table} WHERE ${condition}`, value);
      await expect(query).rejects.toSatisfy(
        (error) => error.code === 'P2010' && isUnfitValue(error) === expected,
      );
    });
  });

  test.skipIf(database === 'pglite')(
    'the example’s adapter works in UTC, whatever the database’s zone',
    async () => {
      const TIMES = ['03 03:30', '03 05:10', '03 05:30', '03 06:20'];
      for (const [index, time] of TIMES.entries()) {
        const data = { seenAt: new Date(`2024-11-${time}Z`) };
        await db.prisma.oddity.upsert({
          where: { id: index + 1 },
          create: { id: index + 1, ...data },
          update: data,
        });
      }
      const url = new URL(db.url);
      // MySQL has no zone for one database, so the driver starts the session in one.
      if (provider === 'mysql') url.searchParams.set('timezone', '-05:00');
      else await db.sql(`ALTER DATABASE ${url.pathname.slice(1)} SET timezone = 'America/New_York'`);
      const prisma = new db.PrismaClient({ adapter: await adapterFor(url.href) });
      onTestFinished(() => prisma.$disconnect());

      const refiner = db.refiners().refiner('Oddity', {
        definitions: (r) => ({ seenAt: r.column('seenAt', { filter: true, sort: true }) }),
      });
      const { ids, walk } = asking(prisma);
      expect(await ids(refiner, { filter: { seenAt: { eq: '2024-11-03' } } })).toEqual([1, 2, 3, 4]);
      expect(await walk(refiner, { sort: [{ seenAt: 'ASC' }] }, { size: 1 })).toEqual([1, 2, 3, 4]);
    },
  );
});
