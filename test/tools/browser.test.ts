import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { createSample } from '../../prisma/sample.js';
import { startExample } from '../support/example.js';
import { scratchDatabase } from '../support/scratch-database.js';

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM_PATH || onPath.find(existsSync);
const SCREENSHOTS = '.cache/screenshots';
const HOSTILE_TITLE = '<script>document.title="owned"</script> & "friends"';

describe.skipIf(!executablePath)('the example in Chromium', () => {
  let [example, browser, page, database, strays] = [];

  beforeAll(async () => {
    const seed = createSample();
    Object.assign(seed.posts[0], { title: HOSTILE_TITLE, status: 'PUBLISHED', deletedAt: null, views: 0 });
    mkdirSync(SCREENSHOTS, { recursive: true });
    writeFileSync('.cache/browser-seed.json', `\ufeff${JSON.stringify(seed)}`);
    database = await scratchDatabase('sqlite');
    example = await startExample({ DATABASE_URL: database.url, SEED_FILE: '.cache/browser-seed.json' });
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(async () => {
    await browser?.close();
    await example?.stop();
    await database?.drop();
  });

  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    strays = [];
    await page.route(
      (url) => url.protocol.startsWith('http') && url.origin !== example.origin,
      (route) => strays.push(route.request().url()) && route.abort(),
    );
  });
  afterEach(async () => {
    await page.close();
    expect(strays).toEqual([]);
  });

  test('GraphiQL opens on a query that works, and explains PostFilterInput', async () => {
    await page.goto(`${example.origin}/graphql`);
    await page.getByRole('button', { name: /Execute query/ }).click();
    const expected = createSample().posts.filter(
      (post) =>
        post.status !== 'DRAFT' &&
        !post.deletedAt &&
        post.createdAt >= new Date('2024') &&
        (post.rating >= 4 || post.tagIds.includes(1)),
    );
    await page
      .locator('.result-window')
      .getByText(String(Math.max(...expected.map((post) => post.views))))
      .first()
      .waitFor();

    await page.getByRole('button', { name: /Show Documentation Explorer/ }).click();
    const explorer = page.locator('.graphiql-doc-explorer');
    await explorer.getByRole('link', { name: 'PostFilterInput', exact: true }).first().click();
    await explorer.getByText('Has every one of these tags.').waitFor();
    expect(await explorer.locator('.graphiql-doc-explorer-title').innerText()).toBe('PostFilterInput');
    await page.screenshot({ path: `${SCREENSHOTS}/graphiql.png` });
  });

  test('Swagger UI sends a filter and shows its rows', async () => {
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.goto(example.origin);
    await page.getByRole('link', { name: 'REST', exact: true }).click();
    await page.getByText('/api/posts', { exact: true }).click();
    await page
      .locator('tr[data-param-name="filter"] textarea')
      .fill('{ "title": { "contains": "<script>" } }');
    await page.screenshot({ path: `${SCREENSHOTS}/swagger.png` });

    const [response] = await Promise.all([
      page.waitForResponse(/\/api\/posts/),
      page.getByRole('button', { name: 'Execute' }).click(),
    ]);
    expect((await response.json()).data.map(({ title }) => title)).toEqual([HOSTILE_TITLE]);
    await page.locator('.live-responses-table').getByText('friends').scrollIntoViewIfNeeded();
    await page.screenshot({ path: `${SCREENSHOTS}/swagger-answer.png` });
    expect([complaints, await page.title()]).toEqual([[], 'Example blog: REST']);
  });

  const column = (index) => page.locator(`tbody td:nth-child(${index})`).allInnerTexts();
  const press = (key) => Promise.all([page.waitForEvent('load'), page.keyboard.press(key)]);
  async function tabTo(locator) {
    for (let presses = 0; presses < 120; presses++) {
      if (await locator.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error('The Tab key does not reach it.');
  }

  test('the home page filters, sorts and pages by keyboard', async () => {
    await page.goto(`${example.origin}/?filter[rating][gte]=3&per_page=10`);
    await tabTo(page.getByLabel('At least'));
    await page.keyboard.type('500');
    await press('Enter');
    for (const order of ['ascending', 'descending']) {
      await tabTo(page.getByRole('link', { name: 'Views', exact: true }));
      await press('Enter');
      expect(await page.locator('th[aria-sort]').getAttribute('aria-sort')).toBe(order);
    }
    const views = async () => (await column(3)).map((text) => Number(text.replace(',', '')));
    const firstPage = await views();
    await page.screenshot({ path: `${SCREENSHOTS}/home.png`, fullPage: true });

    const { data } = await example.graphql(await page.locator('#graphql').innerText());
    expect(data.posts.map((post) => post.views)).toEqual(firstPage);
    expect(data.posts.every((post) => post.rating >= 3)).toBe(true);

    await tabTo(page.getByRole('link', { name: 'Next' }));
    await press('Enter');
    const both = [...firstPage, ...(await views())];
    expect([both.length, both.at(-1) >= 500, await page.getByLabel('At least').inputValue()]).toEqual([
      20,
      true,
      '500',
    ]);
    expect(both).toEqual(both.toSorted((a, b) => b - a));
  });

  const visible = createSample()
    .posts.map((post, index) =>
      index === 0 ? { ...post, status: 'PUBLISHED', deletedAt: null, views: 0 } : post,
    )
    .filter((post) => post.status !== 'DRAFT' && !post.deletedAt);
  const total = async () => Number.parseInt(await page.locator('.chips h2').innerText(), 10);
  const chips = () => page.locator('.chip').allInnerTexts();
  const box = (name) => page.getByRole('checkbox', { name: new RegExp(`^${name} \\d+$`) });
  const follow = (locator) => Promise.all([page.waitForEvent('load'), locator.click()]);

  test('the report ranks the authors of a chosen year, has every week, and downloads the list', async () => {
    await page.goto(`${example.origin}/?filter[rating][gte]=3`);
    await tabTo(page.getByRole('navigation', { name: 'Period' }).getByRole('link', { name: '2024' }));
    await press('Enter');
    const chosen = visible.filter((post) => post.rating >= 3 && post.createdAt.getUTCFullYear() === 2024);
    const views = new Map();
    for (const post of chosen) views.set(post.authorId, (views.get(post.authorId) ?? 0) + post.views);
    const top = [...views.values()].sort((a, b) => b - a).slice(0, 5);
    expect(await page.locator('.ranking .number').allInnerTexts()).toEqual(
      top.map((sum) => sum.toLocaleString('en')),
    );

    const weeks = await page.locator('.weeks span').evaluateAll((bars) => bars.map((bar) => bar.title));
    const numbers = weeks.filter((week) => week.startsWith('2024')).map((week) => Number(week.slice(6, 8)));
    expect(numbers).toEqual(numbers.map((_, index) => numbers[0] + index));
    expect(weeks.some((week) => week.endsWith(': 0 posts'))).toBe(true);
    expect(weeks.reduce((sum, week) => sum + Number.parseInt(week.slice(10), 10), 0)).toBe(chosen.length);
    await page.screenshot({ path: `${SCREENSHOTS}/report.png`, fullPage: true });

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: /as CSV/ }).click(),
    ]);
    const lines = readFileSync(await download.path(), 'utf8')
      .trimEnd()
      .split('\r\n');
    expect(
      lines
        .slice(1)
        .map((line) => Number.parseInt(line, 10))
        .sort(),
    ).toEqual(chosen.map(({ id }) => id).sort());
  });

  test('checkboxes, bars and chips filter by keyboard, and the counts and totals follow', async () => {
    await page.goto(example.origin);
    for (const name of ['Published', 'sql', 'prisma']) {
      await tabTo(box(name));
      await page.keyboard.press('Space');
    }
    await press('Enter');
    const tagged = visible.filter(({ tagIds }) => tagIds.includes(1) || tagIds.includes(3));
    const chosen = tagged.filter(({ status }) => status === 'PUBLISHED');
    const views = chosen.map((post) => post.views);
    const shown = (number) => number.toLocaleString('en');
    expect([await total(), (await chips()).sort()]).toEqual([
      chosen.length,
      ['Status: Published', 'Tags: prisma', 'Tags: sql'],
    ]);
    expect(
      await page.getByRole('checkbox', { name: `Archived ${tagged.length - chosen.length}` }).isChecked(),
    ).toBe(false);
    expect(await page.locator('legend', { hasText: 'Views' }).innerText()).toContain(
      `${shown(Math.min(...views))} to ${shown(Math.max(...views))}`,
    );
    expect(await page.locator('tfoot .number').first().innerText()).toBe(
      shown(views.reduce((a, b) => a + b)),
    );

    const inMarch = chosen.filter(({ createdAt }) => createdAt.toISOString().startsWith('2024-03'));
    const bar = page.getByRole('link', { name: `March 2024: ${inMarch.length} post` });
    await tabTo(bar);
    await press('Enter');
    expect([await total(), await bar.getAttribute('aria-current')]).toEqual([inMarch.length, 'true']);

    await box('prisma').uncheck();
    await press('Enter');
    expect((await chips()).sort()).toEqual(['Status: Published', 'Tags: sql', 'Written in 2024-03']);
    for (const name of ['Written in 2024-03', 'Tags: sql', 'Status: Published']) {
      await tabTo(page.getByRole('link', { name: `Remove ${name}` }));
      await press('Enter');
    }
    expect([await total(), await chips()]).toEqual([visible.length, []]);
  });

  test.each([
    'filter[search]=&filter[title][contains]=of&filter[allTags]=sql&filter[status][eq]=PUBLISHED&filter[views][gte]=5&filter[createdAt][gte]=2023-03&filter[createdAt][lte]=2025&filter[hasComments]=true&sort=-comments.count&page[number]=1&page[size]=20',
    'filter[category.slug]=news&filter[tags.name][in]=sql,unheard-of&filter[not][featured]=1&filter[status][neq]=ARCHIVED',
  ])('the form keeps all that a saved URL says: %#', async (query) => {
    const { meta } = await (await example.get(`/api/posts?${query}&page[total]=true`)).json();
    await page.goto(`${example.origin}/?${query}`);
    const before = [await total(), (await chips()).sort(), await column(1)];
    await follow(page.getByRole('button', { name: 'Apply filters' }));
    expect([await total(), (await chips()).sort(), await column(1)]).toEqual(before);
    expect([before[0], meta.total > 0]).toEqual([meta.total, true]);
  });

  test('a bar outside a typed range gives the posts that it counts, and aggregates sort', async () => {
    await page.goto(`${example.origin}/?filter[createdAt][gte]=2025`);
    const bar = page.getByRole('link', { name: /^June 2023/ });
    const count = Number(/: (\d+)/.exec(await bar.getAttribute('aria-label'))[1]);
    await follow(bar);
    for (let turn = 0; turn < 2; turn++)
      await follow(page.getByRole('link', { name: 'Comments', exact: true }));
    const comments = (await column(5)).map(Number);
    expect([await total(), comments]).toEqual([count, comments.toSorted((a, b) => b - a)]);
    expect(new Set(comments).size).toBeGreaterThan(1);
  });

  test('on a phone nothing is wider than the screen, and the filters open on demand', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    await page.goto(`${example.origin}/?per_page=5`);
    expect(await box('Archived').isVisible()).toBe(false);
    await tabTo(page.getByText('Filters', { exact: true }));
    await page.keyboard.press('Enter');
    await box('Archived').check();
    await page.screenshot({ path: `${SCREENSHOTS}/phone-filters.png` });
    await follow(page.getByRole('button', { name: 'Apply filters' }));
    await page.screenshot({ path: `${SCREENSHOTS}/phone.png`, fullPage: true });
    const overflows = await page
      .locator('html, #posts')
      .evaluateAll((all) => all.map((one) => one.scrollWidth - one.clientWidth));
    expect([await chips(), overflows]).toEqual([['Status: Archived'], [0, 0]]);
  });

  test('a bad value shows its message beside its field, and the other fields keep theirs', async () => {
    await page.goto(example.origin);
    await page.getByLabel('Search').fill('"><b>index');
    await page.getByText('More filters').click();
    await page.getByLabel('Written from').fill('03/04/2024');
    await press('Enter');
    const field = page.getByLabel('Written from');
    expect(await page.locator(`#${await field.getAttribute('aria-describedby')}`).innerText()).toContain(
      'ambiguous',
    );
    expect([
      await field.inputValue(),
      await page.getByLabel('Search').inputValue(),
      await page.locator('table').count(),
    ]).toEqual(['03/04/2024', '"><b>index', 0]);
    await page.screenshot({ path: `${SCREENSHOTS}/refused.png` });

    await page.goto(`${example.origin}/?filter[trashed]=only`);
    expect(await page.getByRole('alert').innerText()).toContain('You may not filter by "trashed"');
    await page.getByRole('button', { name: 'Apply filters' }).click();
    await page.locator('table').waitFor();
  });

  test('a title that holds a script stays text', async () => {
    await page.goto(`${example.origin}/?filter[title]=<script>`);
    expect((await column(1))[0]).toContain(HOSTILE_TITLE);
    expect([await page.locator('script').count(), await page.title()]).toEqual([0, 'Example blog']);
  });
});
