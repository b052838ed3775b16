import { build } from 'esbuild';
import fc from 'fast-check';
import { parseQuery, queryState, RefinerError, stringifyQuery } from 'pothos-plugin-refiner/url';
import { describe, expect, test } from 'vitest';
import { blogFilters, holds, postSorts } from '../support/arbitraries.js';
import { times } from '../support/asking.js';
import { GUEST, openBlog } from '../support/blog.js';

const { posts } = await openBlog();

describe('stringifyQuery', () => {
  const awkward = fc.oneof(
    fc.constantFrom(
      '',
      ' ',
      'a,b',
      'a;b',
      ',',
      '100%',
      '%41',
      'a+b',
      'a&b=c',
      'a[0]',
      '#',
      '?',
      '007',
      'true',
      ' padded ',
      '{"a":1}',
      '東京😀',
      '\n',
    ),
    fc.string({ unit: 'grapheme', maxLength: 6 }).filter((text) => !text.includes('\0')),
  );
  const [size, cursor] = [fc.nat(100), fc.constantFrom('abc', 'x-_')];
  const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
  const paging = fc.oneof(
    optional({ limit: size, offset: fc.nat(200) }),
    optional({ first: size, last: size, after: cursor, before: cursor, offset: fc.nat(9) }),
  );
  const spelling = fc.constantFrom(
    undefined,
    { separator: ';' },
    { flat: true, ignore: ['views'], aliases: { title: 'subtitle' } },
    { flat: 'f_' },
    { keys: { filter: 'search', page: 'p' } },
  );

  test('round-trips every valid input', async () => {
    let inBrackets = 0;
    await holds(
      3000,
      optional({ filter: blogFilters(awkward).posts, sort: postSorts }),
      paging,
      spelling,
      async (list, page, options) => {
        const { filter, ...input } = { ...list, ...page };
        const query = stringifyQuery({ filter, ...input }, options);
        const { filter: parsed = {}, ...rest } = parseQuery(
          posts,
          new URL(`http://localhost/?${query}`),
          options,
        );
        expect([parsed, rest]).toEqual([filter ?? {}, input]);
        if (filter && !query.includes('%7B')) inBrackets++;
      },
    );
    expect(inBrackets).toBeGreaterThan(500);
  });

  test('writes what a person would', () => {
    const input = {
      filter: { id: { in: [1, 2] }, title: { contains: 'a & b' }, createdAt: { gte: new Date(0) } },
      sort: [{ views: 'DESC' }],
      limit: 10,
      offset: 20,
    };
    expect(stringifyQuery(input)).toBe(
      'filter[id][in]=1,2&filter[title][contains]=a%20%26%20b&filter[createdAt][gte]=1970-01-01T00:00:00.000Z&sort=-views&page[number]=3&page[size]=10',
    );
  });

  test('keeps a long list of awkward text within the length limit', () => {
    const filter = {
      author: { posts: { some: { subtitle: { notIn: times(900, (index) => `text, number ${index}`) } } } },
    };
    expect(parseQuery(posts, stringifyQuery({ filter }))).toEqual({ filter });
  });

  test('is as small from the built package as from the source', async () => {
    async function sizeFrom(entry) {
      const stdin = { contents: `export { stringifyQuery } from '${entry}'`, resolveDir: '.' };
      const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
      return outputFiles[0].contents.length;
    }
    expect(await sizeFrom('./dist/esm/url/index.js')).toBeLessThan(
      1.1 * (await sizeFrom('./src/url/index.ts')),
    );
  });

  test('bundles for a browser with no Prisma, GraphQL or Node module', async () => {
    const contents = "export { stringifyQuery, queryState } from './src/url/index.ts'";
    const { metafile, outputFiles } = await build({
      stdin: { contents, resolveDir: '.' },
      bundle: true,
      minify: true,
      platform: 'browser',
      format: 'iife',
      globalName: 'api',
      write: false,
      metafile: true,
    });
    const bundled = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
      ([, { bytesInOutput }]) => bytesInOutput > 0,
    );
    expect(bundled.map(([file]) => file).filter((file) => !/^src\/|^<stdin>$/.test(file))).toEqual([]);
    expect(
      new Function(`${outputFiles[0].text}; return api`)().stringifyQuery({ sort: [{ id: 'DESC' }] }),
    ).toBe('sort=-id');
  });
});

test('the parser returns, or throws its own error, whatever it is given', async () => {
  const word = fc.constantFrom(
    'filter',
    'sort',
    'page',
    'limit',
    'title',
    'views',
    'createdAt',
    'author',
    'comments',
    'count',
    'some',
    'or',
    'not',
    'in',
    'between',
    'from',
    'isNull',
    'size',
    '__proto__',
    'constructor',
    '',
    '0',
    '999999999',
    '-1',
  );
  const noise = fc.constantFrom(
    '[',
    ']',
    '.',
    ',',
    '%',
    '%ff',
    '%00',
    '=',
    '&',
    '+',
    ':',
    '-',
    '{',
    '"',
    '1',
    'true',
    '2024',
    '\ud800',
    '{"or":[{}]}',
    'null',
    '[]',
  );
  const junk = fc.array(fc.oneof(word, noise), { maxLength: 5 }).map((parts) => parts.join(''));
  const name = fc
    .tuple(fc.constantFrom('filter', 'filter', 'sort', 'page'), fc.array(word, { maxLength: 4 }))
    .map(([root, keys]) => root + keys.map((key) => `[${key}]`).join(''));
  const text = fc
    .array(
      fc.oneof(
        junk,
        fc.tuple(name, junk).map((pair) => pair.join('=')),
      ),
      { maxLength: 3 },
    )
    .map((pairs) => pairs.join('&'));
  const object = fc.dictionary(
    fc.oneof(word, name),
    fc.anything({
      key: word,
      values: [junk, fc.constantFrom(null, undefined, 1, true, new Date(Number.NaN))],
      maxDepth: 4,
    }),
    { maxKeys: 2 },
  );

  const outcomes = { parsed: 0, refused: 0 };
  await holds(
    15_000,
    fc.oneof(
      text,
      text.map((query) => new URLSearchParams(query)),
      object,
    ),
    fc.boolean(),
    async (source, flat) => {
      try {
        posts.compile(parseQuery(posts, source, { flat }), GUEST);
        outcomes.parsed++;
      } catch (error) {
        expect(error).toBeInstanceOf(RefinerError);
        outcomes.refused++;
      }
    },
  );
  expect(Math.min(outcomes.parsed, outcomes.refused)).toBeGreaterThan(1000);
  expect(Object.keys(Object.prototype)).toEqual([]);
});

describe('queryState', () => {
  const state = queryState(
    parseQuery(posts, 'filter[id][in]=1,2&filter[author.name]=Bo&sort=author.name,-views&page=3&per_page=5'),
  );
  const filters = 'filter[id][in]=1,2&filter[author][name][eq]=Bo';

  test('reads values and directions', () => {
    expect(['id.in', 'author.name.eq', 'views.gte', 'constructor'].map(state.filterValue)).toEqual([
      '1,2',
      'Bo',
      '',
      '',
    ]);
    expect(['author.name', 'views', 'id'].map(state.sortDirection)).toEqual(['ASC', 'DESC', undefined]);
  });

  test('a change of sort or filter returns to the first page', () => {
    expect(state.toggleSort('author.name')).toBe(`${filters}&sort=-author.name&page[number]=1&page[size]=5`);
    expect(state.toggleSort('views')).toBe(`${filters}&sort=views&page[number]=1&page[size]=5`);
    expect(state.withFilter('author.name.eq', '')).toBe(
      'filter[id][in]=1,2&sort=author.name,-views&page[number]=1&page[size]=5',
    );
    expect(queryState({ first: 5, after: 'c' }).withFilter('views.gte', 0)).toBe(
      'filter[views][gte]=0&page[size]=5',
    );
  });

  test('takes paths as a URL spells them, and values as a form holds them', () => {
    const loose = queryState(
      parseQuery(
        posts,
        'filter[title]=a&filter[comments.approved]=1&filter[views][between]=,9&filter={"id":{"notIn":[]}}',
      ),
    );
    expect(['title', 'comments.approved', 'views.between'].map(loose.filterValue)).toEqual([
      'a',
      'true',
      ',9',
    ]);
    const changed = (path, value) => parseQuery(posts, loose.withFilter(path, value)).filter;
    expect(changed('comments.approved', '')).not.toHaveProperty('comments');
    expect(changed('comments.approved', false).comments).toEqual({ some: { approved: { eq: false } } });
    expect(changed('views.between', { from: '1', to: '' })).toMatchObject({
      views: { between: { from: 1 } },
      id: { notIn: [] },
    });
    expect(changed('status.in', [''])).not.toHaveProperty('status');
  });

  const filterIn = (query) => parseQuery(posts, query).filter;
  const stateOf = (query) => queryState(parseQuery(posts, query));

  test.each([
    ['status', ['DRAFT', 'ARCHIVED', 'PUBLISHED']],
    ['status.in', ['DRAFT', 'ARCHIVED']],
    ['views', [0, 1, 100]],
    ['title.in', ['a,b', 'c']],
    ['createdAt', ['2024-03', '2024-05']],
    ['category.slug', ['a,b', 'c & d']],
    ['tags.name', ['a,b', 'sql', 'api']],
    ['tags.some.name.in', ['', 'sql']],
    ['author.posts.tags.name', ['sql', 'api']],
  ])('toggles the values of %s on and off', (path, values) => {
    let query = 'filter[id][gt]=1';
    const toggle = (value, expected) => {
      query = stateOf(query).toggleFilter(path, value);
      expect(stateOf(query).filterValues(path)).toEqual(expected.map(String));
    };
    for (const [index, value] of values.entries()) toggle(value, values.slice(0, index + 1));
    for (const [index, value] of values.entries()) toggle(String(value), values.slice(index + 1));
    expect(query).toBe('filter[id][gt]=1');
  });

  test.each([
    ['filter[views][gt]=1&filter[views]=5', 'views', 7, { views: { gt: 1, in: [5, 7] } }],
    ['filter[views]=5', 'views.in', 7, { views: { in: [5, 7] } }],
    ['filter[views]=5', 'views.eq', 7, { views: { eq: 7 } }],
    ['filter[views]=5&filter[views][in]=5,6', 'views', 5, undefined],
    ['filter[featured]=1', 'featured', false, { featured: { eq: false } }],
    ['', 'featured', true, { featured: { eq: true } }],
    ['', 'hasComments', true, { hasComments: true }],
    ['filter[hasComments]=1', 'hasComments', true, undefined],
    [
      'filter={"tags":{"none":{}}}',
      'tags.name.in',
      'a',
      { tags: { none: {}, some: { name: { in: ['a'] } } } },
    ],
  ])('from "%s", toggles %s %j', (query, path, value, filter) => {
    expect(filterIn(stateOf(query).toggleFilter(path, value))).toEqual(filter);
  });

  test('lists the active filters, each with the link that removes it alone', () => {
    const parts = [
      ['filter[tags.name][in][]=a,b', 'tags.name.in', 'a,b'],
      ['filter[tags.name][in][]=c', 'tags.name.in', 'c'],
      ['filter[views][between]=1,9', 'views.between', '1,9'],
      ['filter[rating][gt]=1', 'rating.gt', '1'],
      ['filter[rating][lt]=5', 'rating.lt', '5'],
      ['filter[search]=x y', 'search', 'x y'],
      ['filter[or][0][id]=1&filter[or][1][id]=2', 'or', ''],
      ['filter[comments][none][score]=1&filter[comments][none][approved]=1', 'comments.none', ''],
    ];
    const queryOf = (some) => some.map(([query]) => query).join('&');
    const active = stateOf(queryOf(parts)).activeFilters();
    expect(active.map(({ path, value, without }) => [path, value, filterIn(without)])).toEqual(
      parts.map(([, path, value], index) => [path, value, filterIn(queryOf(parts.toSpliced(index, 1)))]),
    );
    expect(
      queryState({ filter: { near: { x: 1, y: 2 }, id: { in: [] }, tags: { some: {} } } })
        .activeFilters()
        .map(({ path }) => path),
    ).toEqual(['near', 'id.in', 'tags.some']);
  });

  test('turns pages', () => {
    expect(state.withPage({ number: 4 })).toBe(
      `${filters}&sort=author.name,-views&page[number]=4&page[size]=5`,
    );
    expect(queryState({}).withPage({ number: 2 })).toBe('page[number]=2');
    expect(queryState({ first: 5, after: 'c' }).withPage({ before: 'b' })).toBe(
      'page[size]=5&page[before]=b',
    );
  });
});
