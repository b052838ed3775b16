import { describe, expect, test } from 'vitest';
import { asking, faultOf, refusalOf } from '../support/asking.js';
import { openCatalog, uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { serve } from '../support/serve.js';

const db = await openCatalog();
const ALL = [1, 2, 3, 4];

function serving(definitions, model = 'Product', options = {}) {
  const refiners = db.refiners(options);
  const refiner = refiners.refiner(model, { definitions });
  return { ...serve(db, refiners, refiner), refiner };
}

/** Each filter must select these products, its `not` the others, and plain objects the same. */
function selects(definitions, cases, { inMemory = true, ...options } = {}) {
  test.each(cases)('%j selects %j', async (filter, expected) => {
    const api = serving(definitions, 'Product', options);
    expect(await api.ids({ filter })).toEqual(expected);
    expect(await api.ids({ filter: { not: filter } })).toEqual(ALL.filter((id) => !expected.includes(id)));
    if (!inMemory) return;
    const query = await api.refiner.inMemory({ filter }, {});
    expect(query.apply(await db.prisma.product.findMany()).map((row) => Number(row.id))).toEqual(expected);
  });
}

describe('like', () =>
  selects(
    (r) => ({ name: r.column('name', { filter: ['like', 'notLike'] }) }),
    [
      [{ name: { like: 'steel*' } }, [1, 2]],
      [{ name: { like: '*e*r' } }, [1]],
      [{ name: { like: 's*l*s' } }, [2]],
      [{ name: { like: 'sa*aw' } }, []],
      [{ name: { like: 'SAW' } }, [3]],
      [{ name: { like: 'steel' } }, []],
      [{ name: { like: 's_w' } }, []],
      [{ name: { like: '%' } }, []],
      [{ name: { like: '**' } }, ALL],
      [{ name: { notLike: '* *' } }, [3]],
    ],
  ));

describe('case-sensitive matching', () => {
  const definitions = (r) => ({
    name: r.column('name', { filter: ['contains', 'like'], caseSensitive: true }),
  });
  if (provider === 'postgresql')
    selects(definitions, [
      [{ name: { contains: 'Steel' } }, [1]],
      [{ name: { like: 's*' } }, [2]],
    ]);
  else
    test('is a start-up error', () =>
      expect(() => serving(definitions)).toThrow(/definition "name".*cannot match text by case on/));
});

describe('search by key', () =>
  selects(
    (r) => ({ q: r.search(['id', 'name']) }),
    [
      [{ q: '2' }, [2, 4]],
      [{ q: '1 steel' }, [1]],
      [{ q: '99999999999999999999' }, []],
    ],
  ));

describe('full-text search', () => {
  const definitions = (r) => ({ q: r.search(['name', 'blurb'], { fullText: true }) });
  if (provider === 'sqlite')
    return test('is a start-up error', () =>
      expect(() => serving(definitions)).toThrow('no full-text search on SQLite'));
  selects(
    definitions,
    [
      [{ q: 'nails' }, [1, 2]],
      [{ q: 'TIMBER steel' }, [1]],
      [{ q: '"timber & | !(steel:* -@ <-> \\ \'' }, [1]],
      [{ q: '&!*' }, []],
      [{ q: '東京 x'.repeat(400) }, []],
      [{ q: '' }, ALL],
    ],
    { inMemory: false },
  );
});

describe.runIf(provider === 'postgresql')('scalar lists', () =>
  selects(
    (r) => ({ labels: r.column('labels', { filter: true }) }),
    [
      [{ labels: { has: 'new' } }, [1]],
      [{ labels: { hasSome: ['sale', 'x'] } }, [1, 2]],
      [{ labels: { hasEvery: ['sale', 'new'] } }, [1]],
      [{ labels: { hasSome: [] } }, []],
      [{ labels: { hasEvery: [] } }, ALL],
      [{ labels: { isEmpty: true } }, [3, 4]],
    ],
  ),
);

describe('Json', () => {
  const paths = (r) => ({
    width: r.json('meta', { path: ['size', 'width'], type: 'Int' }),
    colour: r.json('meta', { path: ['colour'], type: 'String' }),
    fragile: r.json('meta', { path: ['fragile'], type: 'Boolean' }),
    firstUse: r.json('meta', { path: ['uses', '0'], type: 'String' }),
  });
  selects(paths, [
    [{ width: { eq: 10 } }, [1]],
    [{ width: { in: [4, 10] } }, [1, 2]],
    [{ width: { neq: 4 } }, [1, 3, 4]],
    [{ width: { isNull: true } }, [3, 4]],
    [{ colour: { contains: 'red 5%' } }, [1]],
    [{ colour: { startsWith: 'RED' } }, [1, 2]],
    [{ colour: { endsWith: '0' } }, [2]],
    [{ colour: { eq: 'Red 50' } }, [2]],
    [{ fragile: { eq: false } }, [1]],
    [{ firstUse: { eq: 'home' } }, [1]],
  ]);

  test('a value of another type than the declared one matches no text', async () => {
    const api = serving((r) => ({ count: r.json('meta', { path: ['count'], type: 'String' }) }));
    expect(await api.ids({ filter: { count: { contains: '7' } } })).toEqual([]);
    expect(await api.ids({ filter: { count: { neq: '7' } } })).toEqual(ALL);
  });

  const ordered = (r) => ({
    width: r.json('meta', { path: ['size', 'width'], type: 'Int', filter: ['gt', 'between'] }),
  });
  const array = (r) => ({ uses: r.json('meta', { path: ['uses'], type: ['String'] }) });
  if (provider === 'sqlite') {
    test('comparing and arrays are start-up errors', () => {
      expect(() => serving(ordered)).toThrow('cannot compare Json values with "gt" on SQLite');
      expect(() => serving(array)).toThrow('Json arrays on SQLite');
    });
  } else {
    selects(ordered, [
      [{ width: { gt: 5 } }, [1]],
      [{ width: { between: { from: 4, to: 9 } } }, [2]],
    ]);
    selects(array, [
      [{ uses: { has: 'home' } }, [1]],
      [{ uses: { hasSome: ['x', 'site'] } }, [1]],
      [{ uses: { hasEvery: ['x', 'site'] } }, []],
      [{ uses: { isEmpty: true } }, [2, 3, 4]],
    ]);
  }

  describe('in a custom filter', () => {
    const path = provider === 'postgresql' ? ['size', 'width'] : '$.size.width';
    const custom = (r) => ({
      wide: r.filter({ operand: 'Int', where: (equals) => ({ meta: { path, equals } }) }),
      bare: r.filter({ operand: 'Boolean', where: () => ({ meta: { equals: db.Prisma.DbNull } }) }),
    });
    selects(
      custom,
      [
        [{ wide: 10 }, [1]],
        [{ bare: true }, [4]],
      ],
      { inMemory: false },
    );

    test('is an error in memory, even where another branch would decide', async () => {
      const filter = { or: [{ wide: 10 }, { not: { wide: 10 } }] };
      expect(await faultOf(() => serving(custom).refiner.inMemory({ filter }, {}))).toContain(
        'Only a database',
      );
    });
  });
});

describe('bit flags', () => {
  selects(
    (r) => ({ can: r.flags('flags', { flags: { READ: 1, WRITE: 2, SHARE: 4 } }) }),
    [
      [{ can: { hasAll: ['READ', 'WRITE'] } }, [1]],
      [{ can: { hasAll: ['WRITE'] } }, [1, 2]],
      [{ can: { hasAny: ['READ', 'SHARE'] } }, [1, 2]],
      [{ can: { hasAny: ['SHARE'] } }, [2]],
      [{ can: { hasAny: [] } }, []],
    ],
  );

  test('too many bits, or a value that is no bit, is a start-up error', () => {
    expect(() => serving((r) => ({ can: r.flags('flags', { flags: { TOP: 2 ** 20 } }) }))).toThrow(
      'limit is',
    );
    expect(() => serving((r) => ({ can: r.flags('flags', { flags: { BOTH: 3 } }) }))).toThrow('power of two');
  });
});

describe('dates, times, UUIDs, floats and bytes', () => {
  const definitions = (r) => ({
    madeOn: r.column('madeOn', { filter: true, native: 'date' }),
    opensAt: r.column('opensAt', { filter: true, native: 'time' }),
    makerId: r.column('makerId', { filter: true, native: 'uuid' }),
    shelf: r.column('shelf', { filter: true, native: 'smallint' }),
    weight: r.column('weight', { filter: true }),
    token: r.column('token', { filter: true }),
  });
  selects(
    definitions,
    [
      [{ madeOn: { eq: '2024-03-05' } }, [1]],
      [{ madeOn: { eq: '2024-03' } }, [1, 2]],
      [{ madeOn: { gt: '2024-03-31' } }, [3]],
      [{ opensAt: { lt: '12:00' } }, [1]],
      [{ opensAt: { eq: '17:30:15.25' } }, [2]],
      [{ opensAt: { between: { from: '09:00', to: '18:00' } } }, [1, 2]],
      [{ makerId: { in: [uuid(1).toUpperCase(), uuid(3)] } }, [1, 3]],
      [{ weight: { lte: 0.1 } }, [1]],
      [{ token: { eq: '+/8=' } }, [1]],
      [{ token: { in: ['AQ==', 'Ag=='] } }, [2]],
    ],
    { timeZone: 'Pacific/Auckland' },
  );

  test.each([
    [{ makerId: { eq: 'zz' } }, 'a UUID'],
    [{ madeOn: { eq: '2024-03-05T10:00:00Z' } }, 'a date such as'],
    [{ opensAt: { eq: '24:00' } }, 'a time of day'],
    [{ shelf: { gt: 40_000 } }, '32767'],
    [{ token: { eq: '***' } }, 'Base64'],
  ])('%j is refused, not sent', async (filter, mention) => {
    expect((await serving(definitions).refusal({ filter })).message).toContain(mention);
  });
});

test.runIf(provider === 'postgresql').each(['filter[makerId]=zz', 'filter[shelf]=40000&page=1'])(
  'where the native type is not declared, %s is still the caller’s mistake',
  async (query) => {
    const api = serving((r) => r.columns({ except: [], filter: true }));
    expect((await api.rest(`/api/rows?${query}`)).body).toMatchObject({
      status: 400,
      errors: [{ code: 'INVALID_VALUE' }],
    });
  },
);

describe('keys and schemas', () => {
  test('a text key, and a relation of a model to itself', async () => {
    const api = serving(
      (r) => ({
        name: r.column('name', { filter: true, sort: true }),
        parent: r.relation('parent', { filter: true }),
        children: r.relation('children', { filter: true }),
      }),
      'Maker',
    );
    expect(await api.ids({ filter: { parent: { parent: { name: { eq: 'Acme' } } } } })).toEqual([uuid(3)]);
    expect(await api.url('filter[children][none][name]=Cog&sort=-name')).toEqual([uuid(3), uuid(1)]);
  });

  test('a compound key', async () => {
    const api = serving((r) => ({ units: r.column('units', { filter: true, sort: true }) }), 'Stock');
    expect(await api.ids({ sort: [{ units: 'DESC' }] })).toEqual(['1:west', '2:east', '1:east']);
    expect(await api.ids({ filter: { or: [] } })).toEqual([]);
  });

  test('a mapped column on a client with $extends', async () => {
    const prisma = db.prisma.$extends({
      result: { product: { shout: { needs: { name: true }, compute: ({ name }) => name.toUpperCase() } } },
    });
    const refiners = db.refiners();
    const refiner = refiners.refiner('Product', {
      definitions: (r) => ({ name: r.column('name', { filter: true, sort: true }) }),
    });
    const input = { filter: { name: { startsWith: 'steel' } }, sort: [{ name: 'ASC' }] };
    expect(await serve({ ...db, prisma }, refiners, refiner).ids(input)).toEqual([1, 2]);
    expect((await refiner.paginate(prisma.product, input, {})).nodes[0].shout).toBe('STEEL HAMMER');
  });
});

describe('computed values', () => {
  const definitions = (r) => ({
    nameLength: r.column('nameLength', { filter: true, sort: true }),
    seenHour: r.column('seenHour', { filter: true }),
    sites: r.column('stats.sites', { filter: true, sort: true }),
  });

  test('generated columns and a view filter, sort and page like any column', async () => {
    const api = serving(definitions);
    expect(await api.ids({ filter: { nameLength: { gt: 8 } }, sort: [{ nameLength: 'ASC' }] })).toEqual([
      2, 1,
    ]);
    expect(await api.ids({ filter: { seenHour: { gte: 18 } } })).toEqual([2]);
    expect(await api.url('filter[sites][gte]=2')).toEqual([1]);
    expect(await asking(db.prisma).walk(api.refiner, { sort: [{ sites: 'DESC' }] }, { size: 1 })).toEqual([
      1, 2, 4, 3,
    ]);
  });
});

describe('exact numbers', () => {
  const definitions = (r) => ({
    id: r.column('id', { filter: true, sort: true }),
    price: r.column('price', { filter: true, sort: true }),
  });
  const [odd, even] = ['9007199254740993', '9007199254740992'];
  const fine = '1.00000000000000000001';

  test('a BigInt past 2^53 keeps every digit', async () => {
    await db.prisma.product.createMany({
      data: [
        { id: BigInt(odd), name: 'odd', price: fine },
        { id: BigInt(even), name: 'even', price: '1' },
      ],
    });
    const api = serving(definitions);
    expect(await api.ids({ filter: { id: { in: [odd, 1] } } })).toEqual([1, odd]);
    expect(
      (await api.graphql(`{ rows(filter: { id: { gt: ${even} } }) { nodes { id } } }`)).data.rows.nodes,
    ).toEqual([{ id: odd }]);
    const { body } = await api.rest('/api/rows?sort=-id&page[size]=1');
    expect((await api.rest(body.links.next)).body.data).toEqual([{ id: even }]);
    expect(
      (await refusalOf(() => api.refiner.compile({ filter: { id: { eq: Number(even) } } }, {}))).message,
    ).toContain('as a string');
  });

  test('a Decimal keeps every digit, or is refused where the database would round it', async () => {
    const api = serving(definitions);
    const filter = { price: { in: [fine, '2'] } };
    if (provider === 'sqlite')
      return expect((await api.refusal({ filter })).message).toContain('15 significant digits');
    expect(await api.ids({ filter })).toEqual([odd]);
    expect(await api.ids({ filter: { price: { gt: '1' } } })).toEqual([odd]);
  });
});
