import axios from 'axios';
import express5 from 'express';
import express4 from 'express4';
import { parseQuery, RefinerError } from 'pothos-plugin-refiner/url';
import qs from 'qs';
import { describe, expect, test } from 'vitest';
import { refusalOf, times } from '../support/asking.js';
import { GUEST, openBlog } from '../support/blog.js';
import { listen } from '../support/listen.js';

const { prisma, posts } = await openBlog();

const flatLists = {
  filter: {
    id: { in: times(30, (index) => index + 1) },
    title: { notIn: ['C++ & 100%', 'a[0]=b'] },
    createdAt: { gte: '2024-01-01T01:00:00+01:00' },
    comments: { some: { author: { posts: { some: { views: { between: { from: 0, to: 900 } } } } } } },
  },
};
const objectLists = {
  filter: { or: [{ views: { gt: 1 }, featured: { eq: true } }, { id: { in: [1, 2] } }] },
  sort: [{ views: 'DESC' }, { author: { name: 'ASC' } }],
};

describe('what clients write', () => {
  describe.each(['indices', 'brackets', 'repeat', 'comma'])('qs with %s', (arrayFormat) => {
    test.each([{}, { encodeValuesOnly: true }, { allowDots: true }])('%j', (options) => {
      const query = qs.stringify({ ...flatLists, sort: ['-views', 'id'] }, { arrayFormat, ...options });
      expect(parseQuery(posts, query)).toEqual({ ...flatLists, sort: [{ views: 'DESC' }, { id: 'ASC' }] });
    });

    test('lists of objects are read where the format keeps them apart, and refused where it does not', async () => {
      const query = qs.stringify(objectLists, { arrayFormat });
      if (arrayFormat === 'indices') expect(parseQuery(posts, query)).toEqual(objectLists);
      else
        expect((await refusalOf(() => parseQuery(posts, query))).issues[0].parameter).toMatch(/^filter\[or]/);
    });
  });

  test.each([flatLists, objectLists])('axios %#', (params) =>
    expect(parseQuery(posts, axios.getUri({ url: '/posts', params }))).toEqual(params),
  );

  test('URLSearchParams', async () => {
    const form = new URLSearchParams([
      ['filter[title][in]', 'a b+c'],
      ['filter[title][in]', '&'],
      ['filter[featured]', ''],
    ]);
    for (const source of [form, String(form)])
      expect(parseQuery(posts, source)).toEqual({ filter: { title: { in: ['a b+c', '&'] } } });
    expect(
      (await refusalOf(() => parseQuery(posts, new URLSearchParams('filter[rating][is_null]')))).message,
    ).toContain('Write true or false');
  });
});

describe.each([
  ['Express 4', express4()],
  ['Express 5', express5()],
  ['Express 5, extended', express5().set('query parser', 'extended')],
])('the plain route in %s', async (_, app) => {
  app.get('/posts', async (request, response) => {
    try {
      const input = parseQuery(posts, request.query);
      const rows = await prisma.post.findMany(await posts.compile(input, GUEST));
      response.json({ input, ids: rows.map((row) => row.id) });
    } catch (error) {
      response.status(error instanceof RefinerError ? error.status : 500).json({ message: error.message });
    }
  });
  const origin = await listen(app);
  const get = (query) => fetch(`${origin}/posts?${query}`);

  test.each([
    ...['indices', 'brackets', 'repeat', 'comma'].map((arrayFormat) =>
      qs.stringify(flatLists, { arrayFormat }),
    ),
    qs.stringify(objectLists),
    'filter[title][in][]=a,b&filter[author.name]=&sort=-views&sort=id&page=1&page=1&utm[a]=1',
    'filter[title]=snake&filter[title]=100&filter[views][between][]=&filter[views][between][]=250',
    'filter={"id":{"in":[]}}',
    'filter[title]=a&filter[title][neq]=b&page=2&page[size]=5',
  ])('reads its query object as it would the string: %#', async (query) => {
    expect((await (await get(query)).json()).input).toEqual(parseQuery(posts, query));
  });

  test('returns the rows', async () => {
    expect((await (await get('filter[views][gte]=200&sort=-views&limit=2')).json()).ids).toEqual([4, 3]);
  });

  test.each([
    'filter[rating][isNull]',
    'filter[hasComments]',
    'filter[__proto__][x]=1',
    'filter[titel]=a',
    `${'a=1&'.repeat(1000)}filter[id]=1`,
    'filter=x&filter[id]=1',
    'filter[title]=%E0%A4%A&filter[id]=0',
  ])('never gives an unfiltered list by mistake: %#', async (query) => {
    const response = await get(query);
    expect(response.status === 400 ? [] : (await response.json()).ids).toEqual([]);
  });
});
