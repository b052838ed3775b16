import { skip } from '@prisma/client/runtime/client';
import { expect, test } from 'vitest';
import { faultOf } from '../support/asking.js';
import { openDatabase } from '../support/database.js';

const db = await openDatabase('blog');

function posts({ where = {}, ...options } = {}) {
  return db.refiners().refiner('Post', {
    definitions: (r) => ({
      rating: r.column('rating', { filter: true }),
      custom: r.filter({ operand: 'Boolean', where: () => where }),
    }),
    ...options,
  });
}

test.each([
  ['where', skip],
  ['where.rating', { rating: skip }],
  ['where.rating.not', { rating: { not: skip } }],
  ['where.rating.in.1', { rating: { in: [1, skip] } }],
  ['where.OR.0.author.is', { OR: [{ author: { is: skip } }] }],
  ['where.comments.some.id', { comments: { some: { id: skip } } }],
])('Prisma.skip at %s is the app’s error', async (path, where) => {
  for (const compile of [
    () => posts({ scope: () => where }).compile({}, {}),
    () => posts({ where }).compile({ filter: { custom: true } }, {}),
    () => posts().compile({}, {}, { where }),
  ]) {
    expect(await faultOf(compile)).toContain(`\`${path}\` is Prisma.skip`);
  }
});

test.each(['filter', 'override'])('and so it is in the %s option', async (option) => {
  for (const filter of [skip, { rating: skip }, { rating: { gt: skip } }]) {
    expect(await faultOf(() => posts().compile({}, {}, { [option]: filter }))).toContain('is Prisma.skip');
  }
});
