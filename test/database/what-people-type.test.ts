import { parseQuery, queryState, stringifyQuery } from 'pothos-plugin-refiner/url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { refusalOf } from '../support/asking.js';
import { openBlog } from '../support/blog.js';
import { serve } from '../support/serve.js';

const blog = await openBlog();
await blog.prisma.post.update({ where: { id: 2 }, data: { subtitle: ' ' } });
const filter = true;
const ALL = [1, 2, 3, 4, 5, 6, 7, 8];

function served(definitions, settings = {}) {
  const refiners = blog.declare(settings);
  const refiner = refiners.refiner('Post', { definitions });
  return { refiner, ...serve(blog, refiners, refiner) };
}

describe('a value with no operator', () => {
  const { url, rest } = served((r) => ({
    views: r.column('views', { filter, operators: { eq: false } }),
    range: r.column('views', { filter, operators: { eq: false, neq: false, in: false, notIn: false } }),
    title: r.column('title', { filter, operators: { eq: false } }),
    featured: r.column('featured', { filter, operators: { eq: false } }),
    among: r.column('views', { filter, operators: { eq: false, neq: false } }),
    listed: r.column('views', { filter: ['lt', 'eq'] }),
    named: r.column('views', { filter, operators: { eq: false }, defaultOperator: 'gte' }),
  }));

  test.each(['[views]=200', '[views][]=200', '[range]=200', '[title]=a', '[featured]'])(
    'never falls to one that nobody chose: %s',
    async (query) => {
      const { status, body } = await rest(`/api/rows?filter${query}`);
      expect([status, body.detail]).toEqual([400, expect.stringContaining('needs an operator. Allowed: ')]);
    },
  );

  test.each([
    ['[among]=200', [2, 3]],
    ['[listed]=100', [5, 6]],
    ['[named]=888', [7, 8]],
    ['[views][in]=200', [2, 3]],
    ['[views]=', ALL],
  ])('%s', async (query, ids) => expect(await url(`filter${query}`)).toEqual(ids));
});

describe('spaces', () => {
  const { url, ids, refiner } = served((r) => ({
    code: r.column('subtitle', { filter, trim: false }),
    spaced: r.filter({ operand: 'String', trim: false, where: (text) => ({ title: { contains: text } }) }),
    subtitle: r.column('subtitle', { filter }),
    views: r.column('views', { filter }),
  }));

  test.each([
    ['filter[code]=%20', [2]],
    ['filter[code][in]=Soft,+', [1, 2]],
    ['filter[code][]=+&filter[code][]=Names', [2, 3]],
    ['filter[spaced]=+', [1, 2, 6]],
    ['filter[code]=', ALL],
    ['filter[subtitle]=%20&filter[views]=%20', ALL],
  ])('are a value only for text that is not trimmed: %s', async (query, expected) => {
    expect(await url(query)).toEqual(expected);
  });

  test('survive the links of a page', async () => {
    const input = parseQuery(refiner, 'filter[code]=%20');
    expect([await ids(input), queryState(input).filterValue('code')]).toEqual([[2], ' ']);
    expect(await url(queryState(input).withPage({ number: 1 }))).toEqual([2]);
    expect(await url(queryState({}).withFilter('code.eq', ' '))).toEqual([2]);
    expect(await url(queryState({}).withFilter('subtitle.eq', ' '))).toEqual(ALL);
  });
});

test('a list that looks like one number is written member by member', async () => {
  const { url, rest } = served((r) => ({
    big: r.filter({ operand: ['BigInt'], where: (values) => ({ id: { in: values.map(Number) } }) }),
  }));
  expect((await rest('/api/rows?filter[big]=1,007')).status).toBe(400);
  expect(await url(stringifyQuery({ filter: { big: ['1', '007'] } }))).toEqual([1, 7]);
});

describe("nullOperands: 'ignoreEmpty'", () => {
  const definitions = (r) => ({ id: r.column('id', { filter }), title: r.column('title', { filter }) });
  const forgiving = served(definitions, { nullOperands: 'ignoreEmpty' });
  const ask = async ({ graphql }, text, variables) => {
    const { data } = await graphql(
      `query ($a: String) { rows(filter: ${text}) { nodes { id } } }`,
      variables,
    );
    return data.rows.nodes.map(({ id }) => Number(id));
  };

  test.each([
    ['{ not: { title: { eq: $a } } }', ALL],
    ['{ or: [{ title: { eq: $a } }, { id: { eq: 2 } }] }', [2]],
    ['{ or: [{ and: [{ not: { title: { eq: $a } } }] }, { id: { eq: 2 } }] }', [2]],
    ['{ not: { or: [{ title: { eq: $a } }, { id: { gt: 2 } }] } }', [1, 2]],
    ['{ title: { eq: $a }, id: { in: [] } }', []],
  ])('an omitted variable is like a null in %s', async (text, ids) => {
    expect([await ask(forgiving, text, {}), await ask(forgiving, text, { a: null })]).toEqual([ids, ids]);
  });

  test('in a JSON filter too', async () => {
    expect(await forgiving.url('filter={"or":[{"title":{}},{"id":{"eq":2}}],"not":{}}')).toEqual([2]);
  });

  test("while 'ignore' takes an empty object literally", async () => {
    const literal = served(definitions, { nullOperands: 'ignore' });
    expect(await ask(literal, '{ not: { title: { eq: $a } } }', {})).toEqual([]);
  });
});

describe('now and today', () => {
  const seen = [];
  const spy = (r, operand) => r.filter({ operand, where: (period) => seen.push(period) && {} });
  const { ids, url, refusal, refiner } = served(
    (r) => ({
      createdAt: r.column('createdAt', { filter }),
      instant: spy(r, 'DateTime'),
      day: spy(r, 'Date'),
    }),
    { timeZone: ({ zone }) => zone },
  );
  const OSLO = { zone: 'Europe/Oslo' };
  const setNow = (now) => vi.useFakeTimers({ toFake: ['Date'], now: new Date(now) });
  afterEach(() => vi.useRealTimers());

  // Oslo's clocks went forward on 2024-03-31 at 01:00 UTC, and back on 2024-10-27 at 01:00 UTC.
  test.each([
    ['2024-03-31T10:00Z', { instant: 'now' }, '2024-03-31T10:00Z'],
    ['2024-03-31T10:00Z', { instant: 'now-90min' }, '2024-03-31T08:30Z'],
    ['2024-03-31T10:00Z', { instant: 'now-24h' }, '2024-03-30T10:00Z'],
    ['2024-03-31T10:00Z', { instant: 'now-1d' }, '2024-03-30T11:00Z'],
    ['2024-03-31T10:00Z', { instant: 'NOW+2w' }, '2024-04-14T10:00Z'],
    ['2024-03-31T10:00Z', { instant: 'now-1mo' }, '2024-02-29T11:00Z'],
    ['2024-02-29T10:00Z', { instant: 'now+1y' }, '2025-02-28T10:00Z'],
    ['2024-10-27T01:30Z', { instant: 'now' }, '2024-10-27T01:30Z'],
    ['2024-03-30T23:30Z', { instant: 'today' }, '2024-03-30T23:00Z', '2024-03-31T22:00Z'],
    ['2024-03-30T23:30Z', { instant: 'today-1mo' }, '2024-02-28T23:00Z', '2024-02-29T23:00Z'],
    ['2024-03-30T23:30Z', { day: 'today' }, '2024-03-31T00:00Z', '2024-04-01T00:00Z'],
    ['2024-03-30T23:30Z', { day: 'today+1d' }, '2024-04-01T00:00Z', '2024-04-02T00:00Z'],
  ])('at %s in Oslo, %j starts at %s', async (now, given, start, end = Date.parse(start) + 1) => {
    setNow(now);
    await refiner.compile({ filter: given }, OSLO);
    expect(seen.at(-1)).toEqual({ gte: new Date(start), lt: new Date(end) });
  });

  test('find rows by every way in', async () => {
    setNow('2024-03-01T12:00Z');
    expect(await ids({ filter: { createdAt: { eq: 'today' } } })).toEqual([4]);
    expect(await ids({ filter: { createdAt: { eq: 'today' } } }, OSLO)).toEqual([3, 4]);
    expect(await ids({ filter: { createdAt: { between: { from: 'now-7d', to: 'now+1mo' } } } })).toEqual([
      3, 4, 5,
    ]);
    expect(await url('filter[createdAt][gt]=now+1y')).toEqual([6]);
  });

  test('count from one moment, however long the callbacks take', async () => {
    setNow('2024-03-01T12:00Z');
    const slow = refiner.extend('Slow', {
      definitions: (r) => ({
        late: r.filter({
          operand: 'DateTime',
          default: () => {
            vi.setSystemTime('2030-01-01');
            return 'now';
          },
          where: (period) => seen.push(period) && {},
        }),
      }),
    });
    seen.length = 0;
    await slow.compile({ filter: { instant: 'now' } }, {});
    expect(seen.map(({ gte }) => gte)).toEqual([
      new Date('2024-03-01T12:00Z'),
      new Date('2024-03-01T12:00Z'),
    ]);
  });

  test.each([
    ['now-3000y', 'years 0001 to 9999'],
    ['today+8000y', 'years 0001 to 9999'],
    ['now+9007199254740991mo', 'years 0001 to 9999'],
    ['now-9007199254740991min', 'years 0001 to 9999'],
    [`today-${'9'.repeat(400)}d`, 'years 0001 to 9999'],
    ['now-1m', 'one of d, w, mo and y'],
    ['now-1.5d', 'a whole number'],
    ['now-7', 'a whole number'],
    ['today-3h', 'After now, min and h'],
  ])('%# is refused', async (gte, mention) => {
    expect((await refusal({ filter: { createdAt: { gte } } }, OSLO)).message).toContain(mention);
  });

  test('a date has no now', async () => {
    expect((await refusalOf(() => refiner.compile({ filter: { day: 'now' } }, {}))).message).toContain(
      'use today',
    );
  });

  test('a space stands for T by every way in', async () => {
    expect(await ids({ filter: { createdAt: { eq: '2024-03-31 03:30:00+02:00' } } })).toEqual([5]);
    expect(await ids({ filter: { createdAt: { eq: '2024-03-01 01:00' } } }, OSLO)).toEqual([4]);
  });
});
