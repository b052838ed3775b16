import { parseQuery } from 'pothos-plugin-refiner/url';
import { describe, expect, test } from 'vitest';
import { refusalOf } from '../support/asking.js';
import { GUEST, openBlog } from '../support/blog.js';

const { posts } = await openBlog();

describe('the grammar', () => {
  test.each([
    ['filter[views][gte]=100', { views: { gte: 100 } }],
    ['?filter[title]=prisma', { title: { contains: 'prisma' } }],
    ['/posts?filter.views.gte=1#top', { views: { gte: 1 } }],
    ['localhost:4000/@me/a%20b?filter[views]=1', { views: { eq: 1 } }],
    ['filter[title]=why?', { title: { contains: 'why?' } }],
    ['filter[title][notIn]=a,b&filter[title][notIn]=', { title: { notIn: ['a', 'b'] } }],
    ['filter[status]=&filter[status]=DRAFT,ARCHIVED', { status: { in: ['DRAFT', 'ARCHIVED'] } }],
    ['filter[views][between]=1,2&filter[views][between][from]=', { views: { between: { from: 1, to: 2 } } }],
    ['filter={"id":{"in":[]}}&filter[views]=1', { id: { in: [] }, views: { eq: 1 } }],
    ['https://example.test/?filter[views]=1', { views: { eq: 1 } }],
    ['filter%5Bid%5D%5Bin%5D=1%2C2', { id: { in: [1, 2] } }],
    ['filter[title][in][]=a,b', { title: { in: ['a,b'] } }],
    ['filter[title][in][1]=c&filter[title][in][0]=a,b', { title: { in: ['a,b', 'c'] } }],
    ['filter[title][in]=a,b&filter[title][in]=c', { title: { in: ['a,b', 'c'] } }],
    ['filter[status]=draft,Published', { status: { in: ['DRAFT', 'PUBLISHED'] } }],
    ['filter[subtitle]=a,b', { subtitle: { eq: 'a,b' } }],
    ['filter[subtitle][]=a', { subtitle: { in: ['a'] } }],
    ['filter[title]=a&filter[title]=b', { or: [{ title: { contains: 'a' } }, { title: { contains: 'b' } }] }],
    [
      'filter[title][]=a&filter[title][]=b&filter[or][0][id]=1',
      {
        or: [{ id: { eq: 1 } }],
        and: [{ or: [{ title: { contains: 'a' } }, { title: { contains: 'b' } }] }],
      },
    ],
    ['filter[views][between]=100,250', { views: { between: { from: 100, to: 250 } } }],
    ['filter[views][between]=,250', { views: { between: { to: 250 } } }],
    ['filter[views][between][]=&filter[views][between][]=5', { views: { between: { to: 5 } } }],
    ['filter[views][between][1]=5', { views: { between: { to: 5 } } }],
    ['filter[views][between][from]=5', { views: { between: { from: 5 } } }],
    [
      'filter[published_at][IS-NULL]&filter[has_comments]',
      { publishedAt: { isNull: true }, hasComments: true },
    ],
    ['filter[created_at][gte]=2024&filter[createdAt][lt]=2025', { createdAt: { gte: '2024', lt: '2025' } }],
    ['filter[author.name]=007&filter[author][id]=7', { author: { name: { eq: '007' }, id: { eq: 7 } } }],
    [
      'filter[comments.score][gte]=4&filter[comments.approved]=ON',
      { comments: { some: { score: { gte: 4 }, approved: { eq: true } } } },
    ],
    [
      'filter[comments.score]=4&filter[comments][some][id]=1&filter[comments][none][id]=2',
      { comments: { some: { score: { eq: 4 }, id: { eq: 1 } }, none: { id: { eq: 2 } } } },
    ],
    [
      'filter[or][10][id]=2&filter[or][9][id]=1&filter[not][featured]=no',
      { or: [{ id: { eq: 1 } }, { id: { eq: 2 } }], not: { featured: { eq: false } } },
    ],
    ['filter={"id":{"in":[]},"title":{"eq":""}}', { id: { in: [] }, title: { eq: '' } }],
    ['filter[createdAt]=2024/3/1+09:00:00+02:00', { createdAt: { eq: '2024-03-01T09:00:00+02:00' } }],
    ...Object.entries({
      '2024-3-5': '2024-03-05',
      '2024-3': '2024-03',
      '2024-03-05 9:00': '2024-03-05T09:00',
      '2024-3-5T9:00:30.5Z': '2024-03-05T09:00:30.5Z',
      '2024-03-05 10:00:00 %2B0200': '2024-03-05T10:00:00+0200',
      '2024-03-05 10:00:00 +0200': '2024-03-05T10:00:00+0200',
      '2024-03-05 10:00:00 -05:00': '2024-03-05T10:00:00-05:00',
      '2024-03-05 10:00:00 UTC': '2024-03-05T10:00:00Z',
    }).map(([typed, eq]) => [`filter[createdAt]=${typed}`, { createdAt: { eq } }]),
    ['filter[views]=1000.0', { views: { eq: 1000 } }],
    [
      'filter[price][between]=100,250.50&filter[price][in]=1,234.50',
      { price: { between: { from: '100', to: '250.50' }, in: ['1', '234.50'] } },
    ],
    ['filter[title]=100%+%zz%20a=b', { title: { contains: '100% %zz a=b' } }],
    [
      'filter[createdAt][between]=today-1mo,now+7d',
      { createdAt: { between: { from: 'today-1mo', to: 'now+7d' } } },
    ],
    ['filter[views]=1,0,500&filter[id]=01,02', { views: { in: [1, 0, 500] }, id: { in: [1, 2] } }],
    [
      'filter[price][between]=0,0.5&filter[title][in]=1,000',
      { price: { between: { from: '0', to: '0.5' } }, title: { in: ['1', '000'] } },
    ],
    ['filter[views][]=1&filter[views][]=000', { views: { in: [1, 0] } }],
    ['filter[price][gt]=10.10', { price: { gt: '10.10' } }],
    ['filter[id][eq]=1&filter[id][eq]=01&filter[id]=1', { id: { eq: 1 } }],
    [
      'filter[or][0][title]=&filter[or][1][id]=1&filter[not][id]=+&filter[tags][none][name]=&filter[id][in]=,',
      { or: [{ id: { eq: 1 } }] },
    ],
    [
      'filter=&filter[featured]=&filter[views][between]=,&filter[author]=&sort=&page=&other[x]=%ff&utm_source=a',
      undefined,
    ],
  ])('%s', (query, filter) => expect(parseQuery(posts, query)).toStrictEqual(filter ? { filter } : {}));

  test.each([
    [
      'sort=-createdAt,author.name,-comments.count',
      [{ createdAt: 'DESC' }, { author: { name: 'ASC' } }, { comments: { count: 'DESC' } }],
    ],
    ['sort=rating:desc_nulls_first,+views', [{ rating: 'DESC_NULLS_FIRST' }, { views: 'ASC' }]],
    ['sort[]=views&sort[]=-id', [{ views: 'ASC' }, { id: 'DESC' }]],
    [
      'sort[views]=desc&sort[rating]=&sort[author][name]=Asc',
      [{ views: 'DESC' }, { author: { name: 'ASC' } }],
    ],
    ['sort[1][id]=asc&sort[0][views]=desc', [{ views: 'DESC' }, { id: 'ASC' }]],
  ])('%s', (query, sort) => expect(parseQuery(posts, query)).toEqual({ sort }));

  test.each([
    ['page[size]=5', { first: 5 }],
    ['page[size]=5&page[after]=c', { first: 5, after: 'c' }],
    ['page[size]=5&page[before]=c', { last: 5, before: 'c' }],
    ['page[number]=2', { limit: 20, offset: 20 }],
    ['page=3&per_page=10', { limit: 10, offset: 20 }],
    ['limit=20&offset=45', { limit: 20, offset: 45 }],
  ])('%s', (query, paging) => expect(parseQuery(posts, query)).toEqual(paging));
});

describe('a refusal names the parameter as it was written', () => {
  test.each([
    ['filter[titel]=', 'UNKNOWN_NAME', 'Did you mean "title"?'],
    ['filter[price]=1,234.50', 'INVALID_VALUE', 'one number or several'],
    ['filter[price]=1.234,50', 'INVALID_VALUE', 'one number or several'],
    ['filter[views]=1,234.00', 'INVALID_VALUE', 'one number or several'],
    ['filter[views]=1000.01', 'INVALID_VALUE', 'a whole number'],
    ['filter[createdAt]=2024-02-30', 'INVALID_VALUE', 'no such day'],
    ['filter[createdAt]=2023-2-29 10:00', 'INVALID_VALUE', 'no such day'],
    ['filter[createdAt]=2024-03-05 10:00 CET', 'INVALID_VALUE', 'an instant such as'],
    ['filter[Views][like]=1', 'UNKNOWN_NAME', 'Unknown operator'],
    ['filter[views][gte][x]=1', 'UNKNOWN_NAME', 'Expected a value'],
    ['filter[__proto__][x]=1', 'UNKNOWN_NAME', '__proto__'],
    ['filter[id][in][-1]=1', 'UNKNOWN_NAME', '"-1"'],
    ['filter[id][in][999999999]=1', 'LIMIT_EXCEEDED', 'index'],
    ['filter[or][999999999][id]=1', 'LIMIT_EXCEEDED', 'index'],
    ['filter[or][][id]=1', 'INVALID_VALUE', 'Number the parts'],
    ['filter[views]=1e3', 'INVALID_VALUE', 'whole number'],
    ['filter[views][gt]=1,2', 'INVALID_VALUE', 'whole number'],
    ['filter[views]=1,000', 'INVALID_VALUE', 'one number or several'],
    ['filter[views][notIn]=5,-1,234,050', 'INVALID_VALUE', 'one number or several'],
    ['filter[views][between]=1,000', 'INVALID_VALUE', 'one number or several'],
    ['filter[price]=0,05', 'INVALID_VALUE', 'one number or several'],
    ['filter[price][in]=12,000.50', 'INVALID_VALUE', 'one number or several'],
    ['filter[views][between]=5', 'INVALID_VALUE', 'from,to'],
    ['filter[views][between][]=5', 'INVALID_VALUE', 'from,to'],
    ['filter[views][between]=1,2,3', 'INVALID_VALUE', 'at most 2'],
    ['filter[created_at]=03/04/2024', 'INVALID_VALUE', 'ambiguous'],
    ['filter[author]=5', 'INVALID_VALUE', 'Expected a filter'],
    ['filter[comments]', 'INVALID_VALUE', 'Expected a filter'],
    ['filter[title]=%E0%A4%A', 'INVALID_VALUE', 'UTF-8'],
    ['filter[title=a', 'INVALID_VALUE', 'brackets'],
    ['filter={', 'INVALID_VALUE', 'JSON'],
    ['filter={"views":{"gt":"1"}}', 'INVALID_VALUE', 'whole number'],
    ['filter={"id":{"eq":1}}&filter[id]=1', 'CONFLICT', 'not both'],
    ['filter[views][gt]=1&filter[views][gt]=2', 'CONFLICT', 'two different values'],
    ['filter[views]=1&filter[views][eq]=2', 'CONFLICT', 'two different values'],
    [`filter${'[not]'.repeat(5000)}=1`, 'LIMIT_EXCEEDED', 'limit of 16'],
    ['sort=emial', 'UNKNOWN_NAME', 'Unknown sort'],
    ['sort=author', 'INVALID_VALUE', 'is a relation'],
    ['sort=views.x', 'INVALID_VALUE', 'nothing after'],
    ['sort[views]=up', 'INVALID_VALUE', 'ASC, DESC'],
    ['page[sise]=1', 'UNKNOWN_NAME', 'Did you mean "size"?'],
    ['per_page=101', 'LIMIT_EXCEEDED', 'limit of 100'],
    ['page=0', 'INVALID_VALUE', '1 or more'],
    ['page=99999999999', 'LIMIT_EXCEEDED', 'limit of 1000000'],
    ['page=2&page[after]=c', 'CONFLICT', 'page[after]'],
    ['limit=6&page[size]=5', 'CONFLICT', 'page[size]'],
  ])('%# %s', async (query, code, mention) => {
    const { issues } = await refusalOf(() => parseQuery(posts, query));
    expect(issues).toEqual([
      expect.objectContaining({
        code,
        parameter: query.split(/[=&]/)[0],
        message: expect.stringContaining(mention),
      }),
    ]);
  });

  test.each([
    ['filter[id]=1&filter[or][3][id]=&filter[or][7][Author.EMAIL]=a', 'filter[or][7][Author.EMAIL]'],
    ['filter[comments.id]=1&filter[comments.author.email]=a', 'filter[comments.author.email]'],
    ['sort[id]=asc&sort[author.email]=asc', 'sort[author.email]'],
    ['filter[comments.some.author.name]=a&filter[comments.author.email]=x', 'filter[comments.author.email]'],
    [
      'filter[or][0][id][in]=,&filter[or][1][id]&filter[or][2][author.email]=x',
      'filter[or][2][author.email]',
    ],
    ['filter[id]=1&filter={"author":{"email":{}}}', 'filter'],
    ['page[after]=nonsense', 'page[after]'],
  ])('and so does one that the compiler makes of %s', async (query, parameter) => {
    expect((await refusalOf(() => posts.compile(parseQuery(posts, query), GUEST))).issues[0].parameter).toBe(
      parameter,
    );
  });

  test('a guarded name is never suggested', async () => {
    expect((await refusalOf(() => parseQuery(posts, 'filter[author.emial]=a'))).message).not.toContain(
      'email',
    );
  });

  test('the length limit counts bytes', async () => {
    expect(parseQuery(posts, `a=${'x'.repeat(65_534)}`)).toEqual({});
    expect((await refusalOf(() => parseQuery(posts, `a=${'é'.repeat(40_000)}`))).message).toContain(
      'limit of 65536',
    );
  });
});

test.each([undefined, new Request('http://localhost/?filter[id]=1')])(
  'a source that is no query does not pass for an empty one: %#',
  (source) => {
    expect(() => parseQuery(posts, source)).toThrow('Expected a query string');
  },
);

describe('a near miss of a key', () => {
  test.each([
    ['Filter[views][gte]', 'filter'],
    ['filters[views][gte]', 'filter'],
    ['filters', 'filter'],
    ['fitler.views', 'filter'],
    ['filtr[views]', 'filter'],
    ['filtar[views]', 'filter'],
    ['amp;filter[views]', 'filter'],
    ['$filter', 'filter'],
    ['filter%5Bviews%5D', 'filter'],
    ['filter [views]', 'filter'],
    ['SORT', 'sort'],
    ['sort_by', 'sort'],
    ['_sort', 'sort'],
    ['pgae', 'page'],
    ['pag[size]', 'page'],
    ['pageSize', 'page[size]'],
    ['perPage', 'per_page'],
    ['limt', 'limit'],
    ['ofset', 'offset'],
    ['Where[id]', 'where', { keys: { filter: 'where' } }],
    ['F_views', 'f_views', { flat: 'f_' }],
    ['priceFrom', 'price_from', { aliases: { price_from: 'price.gte' } }],
  ])('%s is refused, unless it is ignored', async (name, meant, options = {}) => {
    const source = new URLSearchParams({ [name]: '5' });
    expect((await refusalOf(() => parseQuery(posts, source, options))).issues).toMatchObject([
      { code: 'UNKNOWN_NAME', parameter: name, message: expect.stringContaining(`Did you mean "${meant}"?`) },
    ]);
    expect(parseQuery(posts, source, { ...options, ignore: [name] })).toEqual({});
  });

  test('is not a word that only looks like one, nor a key that only REST reads', () => {
    const names =
      'age pace pager port sport short filler filtered released exclude utm_source _ field includes';
    expect(parseQuery(posts, names.replaceAll(' ', '=1&'))).toEqual({});
  });

  test('is not an alias or a flat filter of that name', () => {
    const paged = posts.extend('Paged', {
      definitions: (r) => ({ pages: r.column('views', { filter: true }) }),
    });
    for (const options of [{ flat: true }, { aliases: { pages: 'pages' } }])
      expect(parseQuery(paged, 'pages=5', options)).toEqual({ filter: { pages: { eq: 5 } } });
  });
});

describe('options', () => {
  test.each([
    [
      { keys: { filter: 'where', sort: 'order', perPage: 'n' } },
      'where[id]=1&order=-id&n=5&filter[x]=1',
      { filter: { id: { eq: 1 } }, sort: [{ id: 'DESC' }], limit: 5 },
    ],
    [
      { flat: true, ignore: ['ref', /^utm_/] },
      'author_id=10&views[gt]=1&utm_x=1&ref[a]=1&page[size]=3',
      { filter: { authorId: { eq: 10 }, views: { gt: 1 } }, first: 3 },
    ],
    [{ flat: 'f_' }, 'f_author.name=a&views=1', { filter: { author: { name: { eq: 'a' } } } }],
    [
      { aliases: { q: 'search', by: 'author' } },
      'q=a+b&by[id]=1',
      { filter: { search: 'a b', author: { id: { eq: 1 } } } },
    ],
    [
      { separator: '|' },
      'filter[title][in]=a,b|c&sort=id|views',
      { filter: { title: { in: ['a,b', 'c'] } }, sort: [{ id: 'ASC' }, { views: 'ASC' }] },
    ],
  ])('%j', (options, query, input) => expect(parseQuery(posts, query, options)).toEqual(input));

  test.each([
    { keys: { filter: 'q[f]' } },
    { keys: { sort: 'page' } },
    { separator: ':' },
    { separator: '' },
  ])('%j could not be read back, and is an error', (options) => {
    expect(() => parseQuery(posts, '', options)).toThrow(/key|separator/);
  });

  test('in flat mode a mistyped name is refused, and a rewritten one is named as written', async () => {
    expect((await refusalOf(() => parseQuery(posts, 'autor_id=1', { flat: true }))).issues[0].parameter).toBe(
      'autor_id',
    );
    const rewrite = (parameters) => parameters.map((parameter) => ({ ...parameter, name: 'filter[views]' }));
    expect((await refusalOf(() => parseQuery(posts, 'v=x', { rewrite }))).issues[0].parameter).toBe('v');
  });
});

test('a negation is the default operator only where it is chosen', async () => {
  const refiner = posts.extend('Negating', {
    definitions: (r) => ({
      listed: r.column('views', { filter: ['neq', 'gt'] }),
      withEq: r.column('views', { filter: ['notIn', 'eq'] }),
      chosen: r.column('views', { filter: ['neq', 'gt'], defaultOperator: 'neq' }),
    }),
  });
  expect(parseQuery(refiner, 'filter[withEq]=30&filter[chosen]=30').filter).toEqual({
    withEq: { eq: 30 },
    chosen: { neq: 30 },
  });
  const { message } = await refusalOf(() => parseQuery(refiner, 'filter[listed]=30'));
  expect(message).toContain('"listed" needs an operator. Allowed: neq, gt.');
});
