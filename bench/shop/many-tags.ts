import { duration, type Report, race, ratio } from '../measure.js';
import { times } from '../times.js';
import { shopRefiners } from './app.js';
import type { Shop } from './database.js';

/** A page and a count of one tenant's orders that have many tags. Most of this is the database's planning. */
export async function manyTags(shop: Shop, report: Report): Promise<void> {
  const { orders } = shopRefiners(shop, 1).lists;
  const names = (count: number): string[] => times(count, (index) => `tag${index + 1}`);
  const ask = (filter: object) => async () =>
    (await orders.paginate(shop.prisma, { filter }, {})).totalCount();
  const all = (count: number) => ask({ allTags: names(count) });
  const and = (count: number) =>
    ask({ and: names(count).map((eq) => ({ tags: { some: { name: { eq } } } })) });

  const timed = await race(
    { one: all(1), all16: all(16), all64: all(64), and16: and(16), and64: and(64) },
    { rounds: 9, warmUp: 2 },
  );
  report.add('Many tags, against one', {
    Database: shop.label,
    'One tag': duration(timed.one),
    '16 in `allTags`': ratio(timed.all16, timed.one),
    '64 in `allTags`': ratio(timed.all64, timed.one),
    '16 in an `and`': ratio(timed.and16, timed.one),
    '64 in an `and`': ratio(timed.and64, timed.one),
  });
}
