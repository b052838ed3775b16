import { sql } from 'pothos-plugin-refiner/core';
import { parseQuery, queryState } from 'pothos-plugin-refiner/url';
import { describe, expect, test } from 'vitest';
import { asking, times } from '../support/asking.js';
import { database, openDatabase, provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';
import { withShapes } from '../tenants/shapes.js';

const db = await openDatabase('keys');
const { prisma } = db;
const { ids, walk } = asking(prisma);
const [ANN, BOB, CY] = ['ann@x.test', 'bob@x.test', 'cy@x.test'];

await prisma.person.createMany({
  data: [
    { email: ANN, name: 'Ann', badge: 1 },
    { email: BOB, name: 'Bob', badge: null },
    { email: CY, name: 'Cy', badge: 3 },
  ],
});
await prisma.note.createMany({
  data: [
    {
      id: 1,
      authorEmail: 'Ann@x.test',
      label: 'Zed ',
      city: 'Évry',
      code: 'crème',
      meta: { 2024: { n: 1 } },
    },
    { id: 2, authorEmail: ANN, label: 'Zed ', city: 'Istanbul', code: 'cream', meta: { list: [{ n: 1 }] } },
    { id: 3, authorEmail: 'ANN@X.TEST', label: 'Amy', city: 'Évry', meta: { 2024: { n: 2 } } },
    { id: 4, authorEmail: 'BOB@x.test', label: ' Amy', city: 'Istanbul', meta: { list: { 1: { n: 1 } } } },
    { id: 5, authorEmail: 'gone@x.test', label: '', city: 'Oslo', meta: { list: [{}, { n: 1 }] } },
    { id: 6, authorEmail: 'lost@x.test' },
  ].map((note) => ({ ...note, words: note.id * 10 })),
});
await prisma.scan.createMany({ data: [1, null, 9].map((badge, index) => ({ id: index + 1, badge })) });
await prisma.club.createMany({ data: [{ name: 'chess' }, { name: 'golf' }] });
await prisma.seat.createMany({
  data: [
    { id: 1, email: ANN, clubName: 'chess' },
    { id: 2, email: BOB, clubName: 'Chess' },
    { id: 3, email: 'CY@x.test', clubName: 'golf' },
  ],
});

function serving(usesSql, client = prisma) {
  const refiners = db.refiners({ sql: usesSql });
  const declare = (model, more = () => ({})) =>
    refiners.refiner(model, {
      definitions: (r) => ({ ...r.columns({ except: [], filter: true, sort: true }), ...more(r) }),
    });
  const people = declare('Person', (r) => ({
    notes: r.relation('notes', { filter: true }),
    ...(usesSql && { noteCount: r.count('notes', { filter: true, sort: true }) }),
  }));
  const notes = declare('Note', (r) => ({
    author: r.relation('author', { filter: true, sort: true }),
    label: r.column('label', { filter: true, facet: true }),
    words: r.column('words', { totals: true }),
    n: r.json('meta', { path: ['2024', 'n'], type: 'Int' }),
    second: r.json('meta', { path: ['list', '1', 'n'], type: 'Int' }),
    ...(usesSql && {
      siblings: r.count('author.notes', { filter: true }),
      city: r.column('city', { filter: true, sort: true, ignoreCase: true }),
      plainCode: r.column('code', { filter: true, ignoreAccents: true }),
      inSql: r.filter({ operand: 'Boolean', sql: () => sql`1 = 1` }),
    }),
  }));
  const scans = declare('Scan', (r) => ({ person: r.relation('person', { filter: true, sort: true }) }));
  const runs = declare('Run', (r) => ({ ...(usesSql && { lapCount: r.count('laps', { filter: true }) }) }));
  for (const model of ['Club', 'Seat', 'Lap']) declare(model);

  const builder = builderFor({ ...db, prisma: client }, refiners);
  const object = (model, fields) => builder.prismaObject(model, { fields });
  const id = (t) => t.exposeInt('id');
  object('Person', (t) => ({
    name: t.exposeString('name'),
    notes: t.refinedRelation('notes'),
    page: t.refinedRelatedConnection('notes'),
    noteCount: t.refinedCount('notes'),
    words: t.refinedSum('notes', 'words'),
    scans: t.refinedRelation('scans'),
    scanPage: t.refinedRelatedConnection('scans'),
    scanCount: t.refinedCount('scans'),
    clubs: t.refinedRelation('seats.club'),
    clubCount: t.refinedCount('seats.club'),
  }));
  object('Note', (t) => ({ id: id(t), author: t.refinedRelation('author', { nullable: true }) }));
  object('Scan', (t) => ({ id: id(t), person: t.refinedRelation('person') }));
  object('Club', (t) => ({ name: t.exposeString('name') }));
  object('Lap', (t) => ({ id: id(t) }));
  object('Run', (t) => ({
    laps: t.refinedRelation('laps'),
    count: t.refinedCount('laps'),
    ...(usesSql && { value: t.refinedValue('lapCount') }),
  }));
  builder.queryType({
    fields: (t) =>
      Object.fromEntries(
        Object.entries({ people, notes, scans, runs }).map(([name, refiner]) => [
          name,
          t.refinedField({ refiner }),
        ]),
      ),
  });
  const graphql = graphqlClient(builder.toSchema());
  async function ask(query) {
    const { data, errors } = await graphql(query);
    expect(errors).toBeUndefined();
    return Object.values(data)[0];
  }
  return { people, notes, scans, graphql, ask };
}

const idsOf = (rows) => rows.map((row) => row.id);
const namesOf = (rows) => rows.map((row) => row?.name ?? null);

describe.each([true, false])('with sql: %s', (usesSql) => {
  const { people, notes, scans, graphql, ask } = serving(usesSql);
  /** The notes for a filter, which must be the same by Prisma's query and by SQL. */
  async function notesWith(filter) {
    const found = await ids(notes, { filter });
    if (usesSql) expect(await ids(notes, { filter: { ...filter, inSql: true } })).toEqual(found);
    return found;
  }

  describe('a foreign key that spells its key otherwise', () => {
    test.each([1, 2, 3])('leads to the same children for %i parents', async (limit) => {
      const rows = await ask(`{ people(limit: ${limit}) {
        notes { id } noteCount words clubs { name } clubCount
        page(first: 2) { totalCount nodes { id } facets { label { buckets { count } } } }
      } }`);
      const seen = rows.map(({ notes, noteCount, words, clubs, clubCount, page }) => [
        idsOf(notes),
        idsOf(page.nodes),
        [noteCount, page.totalCount, words],
        page.facets.label.buckets.map(({ count }) => count),
        [...namesOf(clubs), clubCount],
      ]);
      expect(seen).toEqual(
        [
          [
            [1, 2, 3],
            [1, 2],
            [3, 3, 60],
            [2, 1],
            ['chess', 1],
          ],
          [[4], [4], [1, 1, 40], [1], ['chess', 1]],
          [[], [], [0, 0, 0], [], ['golf', 1]],
        ].slice(0, limit),
      );
    });

    test.each([1, 2, 6])('leads to the parent from %i children', async (limit) => {
      const rows = await ask(`{ notes(limit: ${limit}) { author { name } } }`);
      expect(namesOf(rows.map((row) => row.author))).toEqual(
        ['Ann', 'Ann', 'Ann', 'Bob', null, null].slice(0, limit),
      );
    });

    test('costs no query where it is spelled alike, or points at nothing', async () => {
      const queries = await db.queriesOf(() =>
        ask('{ notes(filter: { id: { in: [2, 5] } }) { author { name } } }'),
      );
      expect(queries).toHaveLength(2);
    });

    test.runIf(usesSql).each([
      ['join', 'perRow'],
      ['set', 'groups'],
      ['driver', 'groups'],
      ['sharedPass', 'groups'],
      ['reachedSet', 'reachedGroups'],
    ])('counts in a plan of %s and %s', (related, aggregate) =>
      withShapes(
        { PREFERENCES: ['sql'], RELATED_SHAPES: [related], AGGREGATE_SHAPES: [aggregate] },
        new Set(),
        async () => {
          const names = async (input) => namesOf(await people.findMany(prisma, input, {}));
          for (const few of [{}, { email: { in: [ANN, BOB, CY] } }]) {
            expect(await names({ filter: { ...few, noteCount: { eq: 3 } } })).toEqual(['Ann']);
            expect(await names({ filter: few, sort: [{ noteCount: 'ASC' }] })).toEqual(['Cy', 'Bob', 'Ann']);
            expect(await names({ filter: { ...few, notes: { some: { id: { gt: 2 } } } } })).toEqual([
              'Ann',
              'Bob',
            ]);
          }
          for (const few of [{}, { id: { in: [1, 2, 3, 4] } }]) {
            expect(await notesWith({ ...few, author: { name: { eq: 'Ann' } } })).toEqual([1, 2, 3]);
            expect(await notesWith({ ...few, siblings: { eq: 3 } })).toEqual([1, 2, 3]);
          }
        },
      ),
    );
  });

  describe('a key that points at no row', () => {
    test('counts as NULL in a filter', async () => {
      expect(await notesWith({ author: { name: { eq: 'Ann' } } })).toEqual([1, 2, 3]);
      expect(await notesWith({ not: { author: { name: { eq: 'Ann' } } } })).toEqual([4, 5, 6]);
      expect(await notesWith({ not: { author: {} } })).toEqual([5, 6]);
      expect(await ids(scans, { filter: { not: { person: {} } } })).toEqual([2, 3]);
      expect(await ids(scans, { filter: { not: { person: { name: { eq: 'Ann' } } } } })).toEqual([2, 3]);
    });

    test('is not NULL to the app’s own where, as in Prisma', async () => {
      const where = { person: null };
      expect(await ids(scans, {}, {}, { where })).toEqual(idsOf(await prisma.scan.findMany({ where })));
    });

    test.each(['ASC', 'DESC', 'ASC_NULLS_FIRST', 'ASC_NULLS_LAST'])(
      'loses no row of a walk %s',
      async (direction) => {
        for (const [refiner, name, count] of [
          [notes, 'author', 6],
          [scans, 'person', 3],
        ]) {
          const input = { sort: [{ [name]: { name: direction } }] };
          const listed = await ids(refiner, input);
          expect(listed).toHaveLength(count);
          for (const backward of [false, true])
            expect(await walk(refiner, input, { size: 1, backward })).toEqual(listed);
        }
      },
    );
  });

  test.each(['', '(filter: { name: { eq: "Bob" } })'])(
    'a NULL key has no children in people%s',
    async (args) => {
      const rows = await ask(
        `{ people${args} { name scans { id } scanCount scanPage { totalCount nodes { id } } } }`,
      );
      for (const { name, ...own } of rows) {
        const nodes = name === 'Ann' ? [{ id: 1 }] : [];
        expect(own).toEqual({
          scans: nodes,
          scanCount: nodes.length,
          scanPage: { totalCount: nodes.length, nodes },
        });
      }
      expect(namesOf(rows)).toContain('Bob');
    },
  );

  test('a client may omit the columns of a relation', async () => {
    const omit = { note: { authorEmail: true }, scan: { badge: true }, person: { badge: true } };
    const client = new db.PrismaClient({ adapter: db.adapter, omit });
    try {
      const { ask } = serving(usesSql, client);
      expect(await ask('{ notes(limit: 2) { author { name } } }')).toEqual(
        times(2, () => ({ author: { name: 'Ann' } })),
      );
      expect(await ask('{ scans(limit: 2) { person { name scanCount scans { id } } } }')).toEqual([
        { person: { name: 'Ann', scanCount: 1, scans: [{ id: 1 }] } },
        { person: null },
      ]);
    } finally {
      // PGlite has one connection for both clients.
      if (database !== 'pglite') await client.$disconnect();
    }
  });

  test.skipIf(provider === 'sqlite')(
    'a key with microseconds has its rows, or an error if another is cut alike',
    async () => {
      const at = (fraction) => `'2024-03-05 10:00:00.${fraction}'`;
      await db.sql('DELETE FROM "Run"');
      await db.sql('DELETE FROM "Lap"');
      await db.sql(`INSERT INTO "Run" VALUES (${at('001500')}), (${at('002500')})`);
      await db.sql(
        `INSERT INTO "Lap" VALUES (1, ${at('001500')}), (2, ${at('002500')}), (3, ${at('002500')})`,
      );
      const fields = ['laps { id }', 'count', ...(usesSql ? ['value'] : [])];
      const expected = [[1], [2, 3]].map((own) => ({
        laps: own.map((id) => ({ id })),
        count: own.length,
        ...(usesSql && { value: own.length }),
      }));
      for (const limit of [1, 2])
        expect(await ask(`{ runs(limit: ${limit}) { ${fields} } }`)).toEqual(expected.slice(0, limit));

      await db.sql(`INSERT INTO "Run" VALUES (${at('001700')})`);
      for (const field of fields) expect((await graphql(`{ runs { ${field} } }`)).errors).toBeDefined();
    },
  );

  test('each bucket’s link gives as many rows as it counts', async () => {
    const asked = { facets: { label: { totals: ['words'] } } };
    const { buckets } = (await notes.facets(prisma, {}, {}, asked)).facets.label;
    const chosen = {};
    for (const { value, count, totals } of buckets) {
      const input = parseQuery(notes, queryState({}).toggleFilter('label', value));
      chosen[value] = await notesWith(input.filter);
      expect([count, totals.words.sum]).toEqual([
        chosen[value].length,
        chosen[value].reduce((sum, id) => sum + id * 10, 0),
      ]);
      expect(queryState(input).toggleFilter('label', value)).toBe('');
    }
    expect(chosen).toEqual({ 'Zed ': [1, 2], ' Amy': [3, 4], Amy: [3], '': [5], null: [6] });
    expect(await notesWith({ label: { eq: '  Amy ' } })).toEqual([3]);
    expect(await notesWith({ label: { neq: 'Zed ' } })).toEqual([3, 4, 5, 6]);
  });

  test('the empty text can be chosen by any path, and takes turns with null', () => {
    const toggled = (refiner, query, ...choice) =>
      parseQuery(refiner, queryState(parseQuery(refiner, query)).toggleFilter(...choice)).filter;
    expect(toggled(people, '', 'notes.label', '')).toEqual({ notes: { some: { label: { in: [''] } } } });
    expect(toggled(people, '', 'notes.label', null)).toEqual({
      notes: { some: { label: { isNull: true } } },
    });
    expect(toggled(notes, '', 'label.eq', '')).toEqual({ label: { eq: '' } });
    expect(toggled(notes, 'filter[label]=a', 'label.in', null)).toEqual({ label: { isNull: true } });
    expect(toggled(notes, 'filter[label][isNull]=true', 'label', '')).toEqual({ label: { in: [''] } });
  });

  test('the padding of a char(10) is no part of its text', async () => {
    expect(await notesWith({ code: { endsWith: 'eam' } })).toEqual([2]);
    if (usesSql) expect(await notesWith({ plainCode: { eq: 'creme' } })).toEqual([1]);
  });

  test('a number in a Json path is a key or an index', async () => {
    expect(await notesWith({ n: { eq: 1 } })).toEqual([1]);
    expect(await notesWith({ n: { neq: 1 } })).toEqual([2, 3, 4, 5, 6]);
    expect(await notesWith({ n: { isNull: true } })).toEqual([2, 4, 5, 6]);
    expect(await notesWith({ second: { eq: 1 } })).toEqual([4, 5]);
  });

  test.runIf(usesSql)('ignoreCase folds both sides by the column’s collation', async () => {
    expect(await notesWith({ city: { eq: 'Évry' } })).toEqual([1, 3]);
    expect(await notesWith({ city: { in: ['IstANbul', 'OSLO', ...times(500, (n) => `I${n}`)] } })).toEqual([
      2, 4, 5,
    ]);
    const input = { sort: [{ city: 'ASC' }] };
    expect(await walk(notes, input, { size: 1 })).toEqual(await ids(notes, input));
  });
});
