import { Validator } from '@seriousme/openapi-schema-validator';
import { execute, validate } from 'graphql';
import { describe, expect, test } from 'vitest';
import { openCatalog, uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { filmRefiners, openFilms } from '../support/films.js';
import { builderFor, restClient } from '../support/serve.js';

const [db, catalog] = [await openFilms(), await openCatalog()];
const NAMES = ['rock/pop', '100%', '%2F', ' two words ', 'a+b', 'v1.2.json', '...', 'a?b#c', '東京'];
const LARGE = 2n ** 63n - 1n;
await db.prisma.genre.createMany({ data: NAMES.map((name) => ({ name })) });
await catalog.prisma.product.create({ data: { id: LARGE, name: 'Large' } });

/** Serves each refiner with one column as `shown`, and returns a function that makes clients. */
function serving(database, refiners, served, more = () => ({})) {
  const builder = builderFor(database, refiners);
  const resources = {};
  for (const [name, [refiner, column]] of Object.entries(served)) {
    builder.prismaObject(refiner.model, {
      fields: (t) => ({ shown: t.string({ resolve: (row) => String(row[column]) }), ...more(t, name) }),
    });
    resources[name] = { connection: name, row: `${name}Row`, fields: ['shown'] };
  }
  builder.queryType({
    fields: (t) =>
      Object.fromEntries(
        Object.entries(served).flatMap(([name, [refiner]]) => [
          [name, t.refinedConnection({ refiner })],
          [`${name}Row`, t.refinedRow({ refiner })],
        ]),
      ),
  });
  const schema = builder.toSchema();
  function checked(args) {
    expect(validate(schema, args.document)).toEqual([]);
    return execute(args);
  }
  return (options = {}) =>
    restClient({ schema, execute: checked, ...options, resources: { ...resources, ...options.resources } });
}

const { refiners, films, genres, actors, roles, copies } = filmRefiners(db.refiners({ sql: true }), (r) => ({
  rate: r.column('rate', { facet: true, totals: true }),
}));
const client = serving(
  db,
  refiners,
  {
    films: [films, 'title'],
    genres: [genres, 'name'],
    actors: [actors, 'first'],
    roles: [roles, 'filmId'],
    copies: [copies, 'filmCode'],
  },
  (t, name) => (name === 'films' ? { id: t.exposeInt('id'), actors: t.refinedRelation('cast.actor') } : {}),
);
const film = {
  connection: 'films',
  row: 'filmsRow',
  fields: ['shown'],
  optionalFields: ['id'],
  include: { actors: { fields: ['shown'] } },
};
const get = client({ resources: { films: film } });

test.each([
  ['films/1', 'Éclair'],
  ['films/1/?utm_source=x', 'Éclair'],
  [`actors/${uuid(2)}`, 'Bob'],
  [`roles/${uuid(1)}/2`, '2'],
  ['copies/1/9', 'f7'],
  ...NAMES.map((name) => [`genres/${encodeURIComponent(name)}`, name]),
  ['genres/a+b', 'a+b'],
])('%s is one row', async (path, shown) => {
  expect((await get(`/api/${path}`)).body).toEqual({ data: { shown } });
});

test('a BigInt key keeps every digit', async () => {
  const declared = catalog.refiners({ sql: false });
  const rest = serving(catalog, declared, {
    products: [declared.refiner('Product', {}), 'name'],
    stock: [declared.refiner('Stock', {}), 'units'],
  })();
  const paths = [`products/${LARGE}`, `products/${LARGE - 1n}`, `products/${LARGE + 1n}`, 'stock/1/west'];
  const answers = await Promise.all(paths.map((path) => rest(`/api/${path}`)));
  expect(answers.map(({ status, body }) => body.data?.shown ?? status)).toEqual(['Large', 404, 400, '7']);
});

test('a row takes fields, includes and their refinements', async () => {
  const query = 'fields[films]=id&include=actors&related[actors][sort]=-first&related[actors][limit]=1';
  expect((await get(`/api/films/1?${query}`)).body).toEqual({
    meta: { truncated: ['/data/actors'] },
    data: { id: 1, actors: [{ shown: 'Bob' }] },
  });
});

test('a hidden row is answered exactly as an absent one', async () => {
  const [hidden, absent] = [await get('/api/copies/2/1'), await get('/api/copies/2/77')];
  expect([hidden.status, hidden.text, [...hidden.headers]]).toEqual([404, absent.text, [...absent.headers]]);
  expect((await get('/api/copies/2/1', { store: 2 })).status).toBe(200);
});

test.each([
  ['films/seven', 400, 'id'],
  ['films/1.5', 400, 'id'],
  ['films/99999999999', 400, 'id'],
  ['films/%20', 400, 'id'],
  ['copies/1/x', 400, 'number'],
  ['genres/100%', 400, 'name'],
  ['genres/%ff', 400, 'name'],
  ['genres/a%00', 400, 'name'],
  [`genres/${'x'.repeat(3000)}`, 400, 'name'],
  ['actors/nobody', ...(provider === 'postgresql' ? [400, 'id'] : [404, null])],
  ['genres/rock/pop', 404, null],
  ['copies/1', 404, null],
  ...[
    'filter[id]',
    'sort',
    'page[size]',
    'per_page',
    'limit',
    'offset',
    'facets',
    'totals',
    'fields',
    'include',
  ].map((name) => [`films/1?${name}=1`, 400, name]),
])('%# is refused', async (path, status, parameter) => {
  expect((await get(`/api/${path}`)).body).toMatchObject({ status, errors: [{ parameter }] });
});

test('only the database knows an undeclared UUID, and a bad one is still no server fault', async () => {
  const declared = db.refiners();
  const rest = serving(db, declared, { actors: [declared.refiner('Actor', {}), 'first'] })();
  expect((await rest('/api/actors/nobody')).status).toBe(provider === 'postgresql' ? 400 : 404);
});

test('`body` stays with lists, and `rowBody` and `headers` serve a row', async () => {
  const options = {
    body: ({ data }) => data.length,
    headers: ({ meta }) => ({ 'x-kind': meta ? 'list' : 'row' }),
  };
  const rest = client(options);
  const [list, row] = [await rest('/api/films'), await rest('/api/films/1')];
  expect([list.body, row.body, row.headers.get('x-kind')]).toEqual([7, { data: { shown: 'Éclair' } }, 'row']);
  expect((await client({ rowBody: ({ data }) => data })('/api/films/1')).body).toEqual({ shown: 'Éclair' });
  expect(await rest('/api/films/1', {}, { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  expect((await rest('/api/films/1', {}, { method: 'DELETE' })).status).toBe(405);
});

test.each([
  ['films', 'was not made with t.refinedRow()'],
  ['actorsRow', 'is of the model Actor, and not of Film'],
  ['filmRow', 'Did you mean "filmsRow"?'],
])('`row: %j` is refused at start-up', (row, message) => {
  expect(() => client({ resources: { films: { connection: 'films', row, fields: ['shown'] } } })).toThrow(
    message,
  );
});

test('OpenAPI describes the rows', async () => {
  const { body } = await get('/api/openapi.json');
  expect(await new Validator().validate(structuredClone(body))).toEqual({ valid: true });
  expect(body.paths['/api/copies/{store}/{number}'].get.parameters).toMatchObject([
    { name: 'store', in: 'path', required: true, schema: { type: 'integer' } },
    { name: 'number', in: 'path' },
    { name: 'fields' },
  ]);
});

describe.each([
  ['its own names', undefined, 'PG_13'],
  ['other names', { all: { value: 'G' }, teens: { value: 'PG_13' }, adults: { value: 'R' } }, 'teens'],
])('an enum that is stored in another spelling, with %s in GraphQL', async (_, values, name) => {
  // No table has an enum in its key, so the datamodel says that this one has.
  const datamodel = structuredClone(db.datamodel);
  function restFor(declared) {
    const refiner = declared.refiner('Film', {
      definitions: (r) => ({ rating: r.column('rating', { filter: true, facet: true }) }),
    });
    const builder = builderFor(db, declared);
    if (values) builder.enumType('Rating', { values });
    builder.prismaObject('Film', { fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.queryType({
      fields: (t) => ({ films: t.refinedConnection({ refiner }), film: t.refinedRow({ refiner }) }),
    });
    return restClient({
      schema: builder.toSchema(),
      resources: { films: { connection: 'films', row: 'film', fields: ['id'] } },
    });
  }
  const rest = restFor(db.refiners({ sql: true }));

  test.each(['PG-13', 'pg-13', 'PG_13', name])('a filter takes %s', async (spelling) => {
    const { body } = await rest(
      `/api/films?filter[rating]=${spelling}&filter[rating][notIn]=Adults+only,g&facets[rating][keepOwnFilter]`,
    );
    expect([body.data, body.meta.facets.rating.buckets]).toEqual([
      [{ id: 2 }, { id: 6 }],
      [{ value: name, count: 2 }],
    ]);
  });

  test('JSON is taken literally, and says what it takes', async () => {
    const { body } = await rest('/api/films?filter={"rating":{"eq":"PG-13"}}');
    expect([body.status, body.detail]).toEqual([400, expect.stringContaining(name)]);
  });

  test('a key takes it too', async () => {
    const model = datamodel.datamodel.models.Film;
    for (const field of model.fields) field.isId = false;
    model.fields.find((field) => field.name === 'rating').isRequired = true;
    model.primaryKey = { name: null, fields: ['rating', 'id'] };
    const keyed = restFor(db.refiners({ datamodel }));
    const paths = [`${name}/2`, 'pg_13/2', 'G/2', 'X/2'];
    const answers = await Promise.all(paths.map((path) => keyed(`/api/films/${path}`)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 404, 400]);
  });
});
