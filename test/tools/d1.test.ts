import { PrismaD1 } from '@prisma/adapter-d1';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createApp } from '../d1/app.js';
import { copyTo, startWorker } from '../d1/start.js';
import { holds } from '../support/arbitraries.js';
import { nested, times } from '../support/asking.js';
import { openDatabase } from '../support/database.js';
import { sampleOf } from '../support/samples.js';
import { answerOf, operationsOn } from '../tenants/operations.js';
import { openAllTenants, TENANT } from '../tenants/rows.js';
import { turnsOfShapes, withShapes } from '../tenants/shapes.js';
import { describeShop, shopSchema } from '../tenants/shop.js';

// The judge is the same app on libsql, with the same rows.

const LONG = 'abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvw';
const DATE_LIKE = [
  '2024-03-05 10:00:00',
  '2024-03-05T09:00:00.000Z',
  '2024-19-39 29:00:00',
  '2024-03-05T10:00+02:00',
];
const TEXTS = [
  ...DATE_LIKE,
  ':colon',
  'Eine ÜBERRASCHUNG für dich',
  'uberraschung',
  'Мой КОМПЬЮТЕР сломан',
  'компьютерный стол',
  'компьютеЯ',
  LONG.toUpperCase(),
  `${LONG} 100%_ ${LONG}`,
];
const BIG = 2n ** 53n;

const db = await openDatabase('d1');
await db.prisma.author.createMany({
  data: times(110, (index) => ({ id: index + 1, tenantId: index === 3 ? 2 : 1, name: TEXTS[index % 5] })),
});
await db.prisma.note.createMany({
  data: times(130, (index) => ({
    id: index + 1,
    tenantId: index < 24 || index % 10 > 0 ? 1 : 2,
    title: TEXTS[index % 12],
    body: index % 5 ? TEXTS[(index * 5) % 12] : null,
    mood: index % 3 ? 'CALM' : 'LOUD',
    pinned: index % 4 === 0,
    rating: index % 7 ? (index % 6) / 4 : null,
    price: (index % 9) / 4,
    serial: index % 6 ? BIG + BigInt(index % 6) : 7n,
    meta: { colour: TEXTS[index % 12] },
    token: index % 3 ? new Uint8Array([index % 5, 255]) : null,
    createdAt: new Date(Date.UTC(2023, 11, 31, 23, 30) + (index % 8) * 40 * 86_400_000 + (index % 2)),
    authorId: index < 24 ? (index % 6) + 1 : index - 20,
  })),
});
const worker = await startWorker();
await copyTo(await worker.getD1Database('DB'), db.prisma);

const judge = createApp(db.refiners({ sql: true, timeZone: 'Europe/Berlin' }), db.datamodel, true);
const onLibsql = (path, init) => judge(new Request(`http://localhost${path}`, init), db.prisma);
const onD1 = (setup) => (path, init) =>
  worker.dispatchFetch(`http://localhost${path}`, { ...init, headers: { setup } });
const post = async (send, source, variableValues = {}) => {
  const response = await send('/graphql', {
    method: 'POST',
    body: JSON.stringify({ source, variableValues }),
  });
  const text = await response.text();
  expect(response.status, text).toBe(200);
  return JSON.parse(text);
};

/** The data of an operation, on which D1 and libsql must agree. */
async function agreed(source, variables = {}, setup = 'sql') {
  const [right, answer] = await Promise.all(
    [onLibsql, onD1(setup)].map((send) => post(send, source, variables)),
  );
  expect(right.errors).toBeUndefined();
  expect(answer).toEqual(right);
  return answer.data;
}

const FILTERED =
  'query ($filter: NoteFilterInput) { notes(filter: $filter, first: 100) { totalCount nodes { id title } } }';
const FIRST_NOTES = { id: { lte: 12 } };
const idsFor = async (filter, setup?) =>
  (await agreed(FILTERED, { filter: { ...FIRST_NOTES, ...filter } }, setup)).notes.nodes.map(({ id }) => id);

async function refusalFor(filter, setup) {
  const { errors } = await post(onD1(setup), FILTERED, { filter });
  expect(errors[0].extensions?.code, errors[0].message).toBe('BAD_USER_INPUT');
  return errors[0].message;
}

test.each(['sql', 'sql provider', 'sql provider extended', 'prisma', 'provider extended'])(
  'pages of 100 with nested fields, set up with %s',
  async (setup) => {
    const { authors, notes } = await agreed(
      `{
        authors(first: 100, sort: { name: DESC }) {
          nodes { name count notes(first: 2, sort: { createdAt: DESC }) { totalCount nodes { title } } }
        }
        notes(first: 100, sort: { title: ASC }) { nodes { id author { id } } }
      }`,
      {},
      setup,
    );
    expect([authors.nodes.length, notes.nodes.length]).toEqual([100, 100]);
  },
);

test.each([
  ...['createdAt', 'title', 'folded', 'shout', 'dueAt', 'serial', 'rating', 'price'].map((by) => [
    'notes',
    by,
  ]),
  ...['name', 'lastNoteAt', 'firstTitle', 'meanRating', 'topSerial'].map((by) => ['authors', by]),
])('a walk of %s by %s, in SQL', async (list, by) => {
  const inSql = list === 'notes' ? 'shout: { neq: "" }' : 'noteCount: { gte: 0 }';
  const source = `query ($after: String) {
    ${list}(filter: { id: { lte: 13 }, ${inSql} }, sort: { ${by}: DESC }, first: 5, after: $after) {
      nodes { id } pageInfo { endCursor }
    }
  }`;
  const met = [];
  for (let after: string | undefined, pages = 0; pages < 3; pages++) {
    const { nodes, pageInfo } = (await agreed(source, { after }))[list];
    met.push(...nodes.map(({ id }) => id));
    after = pageInfo.endCursor;
  }
  expect(new Set(met).size).toBe(list === 'notes' ? 13 : 12);
});

test.each([
  ['createdAt', 'prisma'],
  ['title', 'prisma'],
  ['serial', 'sql'],
])('a walk by %s with no filter, set up with %s', async (by, setup) => {
  const source = `query ($after: String) { notes(sort: { ${by}: ASC }, first: 70, after: $after) { nodes { id title } pageInfo { endCursor } } }`;
  const first = await agreed(source, {}, setup);
  expect((await agreed(source, { after: first.notes.pageInfo.endCursor }, setup)).notes.nodes).toHaveLength(
    50,
  );
});

test('values, facets and totals are read by their declared types', async () => {
  const buckets = '{ buckets { value count } }';
  const { authors, notes } = await agreed(`{
    authors(first: 100) {
      nodes { lastNoteAt firstTitle meanRating spent topSerial notes { facets { title ${buckets} } } }
      facets { noteCount ${buckets} }
    }
    notes(first: 12) {
      nodes { shout dueAt late }
      facets {
        title ${buckets} shout ${buckets} mood ${buckets} pinned ${buckets} late ${buckets}
        createdAt(by: MONTH) ${buckets}
        author { buckets { value label count } }
        rating { min max } price { min max } serial { min max }
      }
      totals { rating { sum avg } price { sum avg min max } }
    }
  }`);
  expect(authors.nodes[0]).toMatchObject({ firstTitle: DATE_LIKE[0], topSerial: '7' });
  expect(notes.facets.serial.max).toBe(String(BIG + 5n));
  expect(notes.facets.author.buckets[0].label).toBeOneOf(TEXTS);
});

describe('a filter', () => {
  test.each([
    [{ createdAt: { eq: '2024-01-01' } }, [1, 9]],
    [{ title: { eq: DATE_LIKE[0] } }, [1]],
    [{ mood: { eq: 'LOUD' }, pinned: { eq: true } }, [1]],
    [{ search: 'Überraschung' }, [2, 6]],
    [{ plain: 'Überraschung' }, [2, 6, 7]],
    [{ title: { contains: 'компьютер' } }, [8, 9]],
    [{ folded: { eq: 'мой компьютер сломан' } }, [8]],
    [{ title: { contains: LONG } }, [11, 12]],
    [{ title: { contains: LONG.slice(1) } }, [11, 12]],
    [{ title: { like: LONG } }, [11]],
    [{ title: { contains: `${LONG} 100%_` } }, [12]],
    [{ colour: { contains: LONG } }, [11, 12]],
    [{ author: { notes: { some: { title: { contains: 'КОМПЬЮТЕРНЫЙ' } } } } }, [3, 9]],
    [
      { author: { firstTitle: { notContains: 'КОМПЬЮТЕРНЫЙ' }, noteCount: { gte: 1 } }, id: { lte: 4 } },
      [1, 2, 3],
    ],
    [{ serial: { eq: String(BIG + 1n) } }, [2, 8]],
    [{ serial: { in: ['7', String(BIG + 3n)] } }, [1, 4, 7, 10]],
    [{ serial: { gt: String(-(2n ** 63n)), lt: String(BIG + 2n) } }, [1, 2, 7, 8]],
    [{ serialFlags: { hasAll: ['LOW', 'HIGH'] } }, [2, 4, 6, 8, 10, 12]],
    [{ late: { eq: true } }, [4, 5, 6, 10, 11, 12]],
    [{ token: { eq: 'Af8=' }, late: { eq: false } }, [2]],
  ])('%j', async (filter, ids) => expect(await idsFor(filter)).toEqual(ids));

  test('matches long patterns as LIKE and GLOB do', async () => {
    /** One of the long texts, with stars in place of some of its parts. */
    const pattern = fc
      .tuple(fc.constantFrom(...TEXTS.slice(5)), fc.array(fc.tuple(fc.nat(100), fc.nat(3)), { maxLength: 4 }))
      .map(([text, stars]) =>
        stars.reduce((made, [at, length]) => {
          const start = at > 70 ? 0 : at > 50 ? made.length - length : at % made.length;
          // A piece that is there twice must be found twice.
          return `${made.slice(0, start)}*${made.slice(length === 3 ? Math.max(0, start - 1) : start + length)}`;
        }, text.toLowerCase()),
      );
    const counts = new Set();
    await holds(4, fc.noBias(fc.array(pattern, { minLength: 12, maxLength: 12 })), async (patterns) => {
      const fields = patterns.map(
        (text, index) =>
          `f${index}: notes(filter: { body: { ${index % 3 ? 'like' : 'notLike'}: ${JSON.stringify(text)} } }) { totalCount }`,
      );
      for (const { totalCount } of Object.values(await agreed(`{ ${fields} }`))) counts.add(totalCount);
    });
    expect([counts.has(0), counts.size > 3]).toEqual([true, true]);
  });

  test.each([
    [{ title: { contains: LONG } }, 'a text as long as'],
    [{ title: { like: LONG } }, 'a text as long as'],
    [{ serial: { eq: String(BIG + 1n) } }, 'a number as large as 9007199254740993'],
  ])('%j is refused without SQL', async (filter, cause) => {
    expect(await refusalFor(filter, 'prisma')).toContain(cause);
  });

  test('that just fits a pattern needs no SQL', async () => {
    expect(await idsFor({ title: { contains: LONG.slice(1) } }, 'prisma')).toEqual([11, 12]);
  });

  test.each(['sql', 'prisma', 'provider'])('of too many values is refused, set up with %s', async (setup) => {
    expect(await refusalFor({ id: { in: times(99, (index) => index) } }, setup)).toMatch(
      /limit of [67]8 values/,
    );
  });

  const wide = (count) => ({ or: times(count, (index) => ({ id: { gt: 200 + index } })) });
  const below = (filter) => ({ author: { notes: { some: filter } } });
  test.each([
    ['wide', wide(66)],
    ['wide, in a relation', below(wide(60))],
    ['wide, in two', below(below(wide(60)))],
    ['wide, in three', nested(3, below, wide(40))],
    ['of no values', { or: times(200, () => ({ rating: { isNull: true } })) }],
    [
      'deep',
      nested(
        7,
        (inner, index) => ({ or: [...wide(7).or, { pinned: { eq: index > 2 }, not: inner }] }),
        wide(2),
      ),
    ],
    ['of long words, in three relations', nested(3, below, { search: 'компьютерный компьютер стол' })],
  ])('%s stays within the depth of D1’s expressions', async (_, filter) => {
    await idsFor(filter);
    await idsFor({ ...filter, shout: { neq: '' } });
  });

  test('that is too deep for D1 in any shape is refused', async () => {
    const blanks = { or: times(60, () => ({ rating: { isNull: true } })) };
    const filter = nested(3, (inner) => below({ or: [inner, ...blanks.or] }), blanks);
    expect(await refusalFor(filter, 'prisma')).toContain('too intricate for D1');
  });
});

test.each([
  'filter[search]=компьютер&sort=-createdAt&page[size]=5&facets=title,author',
  `filter[serial][gte]=${BIG + 5n}&sort=shout&page[size]=100`,
])('REST: %s', async (query) => {
  const read = async (send) => (await send(`/api/notes?${query}`)).json();
  const right = await read(onLibsql);
  expect(right.data.length).toBeGreaterThan(4);
  expect(await read(onD1('sql'))).toEqual(right);
});

describe('with a client in Node', async () => {
  const tenants = await openAllTenants();
  const d1 = await worker.getD1Database('SPARE');
  await copyTo(d1, tenants.prisma);

  test('D1 runs every shape that the planner could choose', async () => {
    const shop = describeShop({ linesHaveScope: true });
    const own = { scope: () => ({ tenantId: TENANT }) };
    const scopes = { Customer: own, Order: own, Tag: own, Line: { scopeFrom: 'order' } };
    const adapter = new PrismaD1(d1);
    const onD1 = { ...tenants, refiners: (options) => tenants.refiners({ ...options, provider: adapter }) };
    const [schema, judge] = [shopSchema(onD1, shop, scopes), shopSchema(tenants, shop, scopes)];
    const prisma = new tenants.PrismaClient({ adapter });
    await holds(
      Number(process.env.TEST_RUNS ?? 10),
      operationsOn(shop),
      turnsOfShapes,
      async (operation, turns) => {
        const right = await answerOf(judge, operation, { prisma: tenants.prisma });
        expect(await withShapes(turns, new Set(), () => answerOf(schema, operation, { prisma }))).toEqual(
          right,
        );
      },
    );
  });
});

test('the manual’s Worker serves each tenant’s rows', async () => {
  const manuals = await startWorker(`
    import { createSchema } from './app.js';
    import { PrismaClient } from './generated/workerd/client/client.js';
    import { getDatamodel } from './generated/workerd/pothos.js';
    import { createRefiners } from './generated/workerd/refiner.js';
    const schema = createSchema(createRefiners({ sql: true }), getDatamodel(), true);
    const contextOf = (request) => ({ tenantId: Number(request.headers.get('tenant')) });
    ${sampleOf('docs/deploying/workers.md', 'cloudflare:workers')}`);
  await copyTo(await manuals.getD1Database('DB'), db.prisma);
  const firstOf = async (tenant) => {
    const url = 'http://localhost/api/notes?filter[folded][contains]=e&sort=id&limit=2';
    const { data } = await (await manuals.dispatchFetch(url, { headers: { tenant } })).json();
    return data.map(({ id }) => id);
  };
  expect([await firstOf('1'), await firstOf('2')]).toEqual([
    [6, 7],
    [31, 71],
  ]);
});
