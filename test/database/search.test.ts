import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { asking, faultOf, refusalOf, times } from '../support/asking.js';
import { openDatabase, provider } from '../support/database.js';
import { serve } from '../support/serve.js';

const db = await openDatabase('catalog');
const { ids } = asking(db.prisma);
const hasFullText = provider !== 'sqlite';
const LONG = 'z'.repeat(90);

const ROWS = [
  ['The red fox', 'digs a den'],
  ['A fox that is red', null],
  ['fox hunt, painted red', 'fox cub, also red'],
  ['Node.js 3.5', 'write to ann@shop.test'],
  ['Node 3 of 5', 'ann runs a shop test'],
  ['Gone with the wind', null],
  ["O'Brien's state-of-the-art saw", 'see https://docs.example/a?b=1&c=2 or C:\\tools\\saw'],
  ['snake_case 5" nail 100%', `${LONG} 東京 😀`],
  ['To be or not to be', 'Tom &amp; Jerry <br> TV'],
];
await db.prisma.product.createMany({
  data: ROWS.map(([name, blurb], index) => ({ id: index + 1, name, blurb })),
});
const ALL = times(ROWS.length, (index) => index + 1);

const refiners = db.refiners();
const products = refiners.refiner('Product', {
  definitions: (r) => ({
    id: r.column('id', { filter: true }),
    plain: r.search(['name', 'blurb']),
    ...(hasFullText && {
      full: r.search(['name', 'blurb'], { fullText: true }),
      inName: r.search(['name'], { fullText: true }),
      inBlurb: r.search(['blurb'], { fullText: true }),
    }),
  }),
});
const api = serve(db, refiners, products);

async function expectRows(filter, expected) {
  expect(await api.ids({ filter })).toEqual(expected);
  expect(await api.ids({ filter: { not: filter } })).toEqual(ALL.filter((id) => !expected.includes(id)));
}

describe.each(hasFullText ? ['plain', 'full'] : ['plain'])('phrases in a %s search', (name) => {
  test.each([
    ['red fox', [1, 2, 3]],
    ['"red fox"', [1]],
    ['“RED fox”', [1]],
    ['„red fox“', [1]],
    ['" red fox "', [1]],
    ['"fox red"', []],
    ['den "red fox"', [1]],
    ['"red fox" cub', []],
    ['"fox hunt" "also red"', [3]],
    ['"fox hunt" "red fox"', []],
    ['"with the wind"', [6]],
    ['"in the wind"', []],
    ['"to be or not"', [9]],
    ['"nail 100%"', [8]],
    ['"nail 1_0%"', []],
    ['100% 5" nail', [8]],
    ['""', []],
  ])('%s finds %j', (search, expected) => expectRows({ [name]: search }, expected));

  test('a phrase is one condition for each column', async () => {
    const words = times(300, (index) => `w${100 + index}`).join(' ');
    expect(await ids(products, { filter: { [name]: `"${words}"` } })).toEqual([]);
    const phrases = times(251, (index) => `"w${100 + index}"`).join(' ');
    const { message } = await refusalOf(() => products.compile({ filter: { [name]: phrases } }, {}));
    expect(message).toContain('limit of 500');
  });
});

test('a quote without a partner is text in a plain search', async () => {
  await expectRows({ plain: '5"' }, [8]);
  await expectRows({ plain: '"red fox' }, []);
});

describe.runIf(hasFullText)('full text', () => {
  test.each([
    ['Node.js', [4]],
    ['3.5', [4]],
    ['3.6', []],
    ['ann@shop.test', [4]],
    ['(ann@shop.test), node.js!', [4]],
    ['Gone with the wind', [6]],
    ['gone about wind', [6]],
    ['gone xy wind', []],
    ['gone 😀', []],
    ['gone ½', []],
    [`gone ${LONG}`, []],
    [`gone ${'東'.repeat(700)}`, []],
    ['with the', []],
    ["o'brien's", [7]],
    ['state-of-the-art', [7]],
    ['https://docs.example/a?b=1&c=2', [7]],
    ['C:\\tools\\saw', [7]],
    ['saw\\', [7]],
    ['snake_case', [8]],
    [`${LONG} nail`, [8]],
    ['東京', [8]],
    ['the 😀', [8]],
    ['Tom &amp; Jerry <br>', [9]],
    ['tv', [9]],
    ['den,red', [1]],
    ['red-fox digs', [1]],
    ['"red fox', [1, 2, 3]],
    ['fox -den', [1]],
    ['fox & !den', [1]],
    ['den | cub', []],
    ['wind* @3', []],
  ])('%s finds %j', (full, expected) => expectRows({ full }, expected));

  test('searches beside each other stay apart', async () => {
    for (const column of provider === 'mysql' ? ['product_name', 'blurb'] : [])
      await db.sql(`CREATE FULLTEXT INDEX "by_${column}" ON "products" ("${column}")`);
    await expectRows({ or: [{ full: 'den' }, { full: 'wind' }] }, [1, 6]);
    await expectRows({ and: [{ full: 'fox' }, { full: 'cub' }] }, [3]);
    await expectRows({ or: [{ inName: 'fox den' }, { inBlurb: 'fox den' }] }, []);
    await expectRows({ inName: 'fox', inBlurb: 'fox' }, [3]);
  });

  test('is an error in memory', async () => {
    expect(await faultOf(() => products.inMemory({ filter: { full: 'fox' } }, {}))).toContain(
      'Only a database',
    );
  });

  test('any words of a row’s own text find it, and no longer with a word that it lacks', async () => {
    const STOP_WORDS = ['the', 'With', 'a', 'of', 'about'];
    const stem = fc.constantFrom(
      ...`fox Running x js 3 42 https://a.example/b école ÜBER 東京 слово 𠀀𠀁𠀂 ${LONG}`.split(' '),
    );
    const glue = fc.constantFrom(..."..@--__''’/\\:,&|!*+=?#%()~", '<->');
    const edge = fc.constantFrom('', '', '', '', ..."().,!?'-+*~@_/\\:$#");
    const compound = fc
      .tuple(
        edge,
        stem,
        fc.array(fc.tuple(glue, fc.oneof(stem, fc.constantFrom(...STOP_WORDS))), { maxLength: 2 }),
        edge,
      )
      .map((parts) => parts.flat(2).join(''));
    const words = fc.array(fc.oneof(compound, compound, fc.constantFrom(...STOP_WORDS)), { maxLength: 4 });
    const row = fc.tuple(compound, words, words).chain(([first, name, blurb]) =>
      fc.record({
        name: fc.constant([first, ...name].join(' ')),
        blurb: fc.constant(blurb.join(' ') || null),
        search: fc.shuffledSubarray([...name, ...blurb]).map((picked) => [...picked, first].join(' ')),
      }),
    );
    const fitting = row.filter(({ name, blurb }) => name.length <= 191 && (blurb ?? '').length <= 191);

    await holds(150, fitting, fc.constantFrom('qq', 'quartz', '7.7', 'q_q'), async (sample, lacking) => {
      const { search, ...data } = sample;
      await db.prisma.product.upsert({ where: { id: 100 }, create: { id: 100, ...data }, update: data });
      const among = (filter) => ids(products, { filter: { id: { eq: 100 }, ...filter } });
      expect(await among({ full: search })).toEqual([100]);
      expect(await among({ not: { full: search } })).toEqual([]);
      expect(await among({ full: `${search} ${lacking}` })).toEqual([]);
    }).finally(() => db.prisma.product.deleteMany({ where: { id: 100 } }));
  });
});
