import type { Seed } from './seed.js';

const AUTHORS = [
  'Amara',
  'Bruno',
  'Chen',
  'Dalia',
  'Emeka',
  'Freya',
  'Goran',
  'Hana',
  'Inés',
  'Jonas',
  'Kavya',
  'Luca',
];
const CATEGORIES = ['Guides', 'Deep Dives', 'News', 'Reviews', 'Opinion'];
const TAGS = ['sql', 'graphql', 'prisma', 'performance', 'security', 'testing', 'typescript', 'ops'];

/** Each topic, with the tag that a post about it always has. */
const TOPICS: [string, string][] = [
  ['keyset pagination', 'performance'],
  ['partial indexes', 'sql'],
  ['connection pools', 'ops'],
  ['persisted queries', 'graphql'],
  ['row-level security', 'security'],
  ['schema migrations', 'prisma'],
  ['property tests', 'testing'],
  ['branded types', 'typescript'],
  ['soft deletes', 'prisma'],
  ['window functions', 'sql'],
  ['query batching', 'graphql'],
  ['read replicas', 'ops'],
  ['rate limits', 'security'],
  ['snake_case columns', 'sql'],
  ['time zones', 'testing'],
  ['JSON columns', 'prisma'],
];
const HEADLINES = [
  'A field guide to #',
  'What we learned from a year of #',
  'Five mistakes with #',
  'The case against #',
  'Getting started with #',
  'How # cut our latency by 40%',
  'Debugging # at 3 a.m.',
  'When to reach for #',
  'A checklist for #',
  'The hidden cost of #',
  'Benchmarking #',
  'Explaining # to your team',
  'Moving a large app to #',
  'Myths about #',
  'Monitoring # in production',
];
const SUBTITLES = ['Notes from production', 'With numbers', 'A short introduction', 'Part one of two'];
const SENTENCES = [
  'We started with the simplest thing that could work.',
  'The query plan told a different story.',
  'It held up until the table passed a million rows.',
  'The fix was one index and one deleted line.',
  'Measure before you change anything.',
  'The trade-offs are smaller than they first look.',
];
const REMARKS = [
  'This saved me an afternoon.',
  'How does this behave on MySQL?',
  'We hit the same thing last month.',
  'I would love a follow-up with more numbers.',
  'Not convinced, but well argued.',
];

const START = Date.UTC(2023, 0, 9);
const HOUR = 3_600_000;

/** The blog's built-in content. It is generated, and the same on every run. */
export function createSample(): Seed {
  let state = 2024;
  const below = (limit: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const pick = <T>(items: T[]): T => items[below(items.length)];
  const chance = (percent: number): boolean => below(100) < percent;

  const posts = Array.from(
    { length: TOPICS.length * HEADLINES.length },
    (_, index): Seed['posts'][number] => {
      const [topic, tag] = TOPICS[index % TOPICS.length];
      const createdAt = START + index * 100 * HOUR + below(90) * HOUR;
      const status = chance(10) ? 'DRAFT' : chance(12) ? 'ARCHIVED' : 'PUBLISHED';
      const isPublic = status !== 'DRAFT';
      return {
        id: index + 1,
        title: HEADLINES[index % HEADLINES.length].replace('#', topic),
        subtitle: chance(40) ? pick(SUBTITLES) : null,
        body: `This post is about ${topic}. ${pick(SENTENCES)} ${pick(SENTENCES)}`,
        status,
        featured: isPublic && chance(15),
        views: isPublic ? below(40) * below(60) + below(90) : 0,
        rating: isPublic && chance(75) ? pick([2, 3, 3, 4, 4, 4, 5, 5]) : null,
        price: chance(20) ? pick(['2.99', '4.50', '9.99', '19.00']) : null,
        createdAt: new Date(createdAt),
        publishedAt: isPublic ? new Date(createdAt + (below(72) + 1) * HOUR) : null,
        deletedAt: chance(4) ? new Date(createdAt + 500 * HOUR) : null,
        authorId: below(AUTHORS.length - 1) + 1,
        categoryId: chance(85) ? below(CATEGORIES.length) + 1 : null,
        tagIds: [...new Set([tag, pick(TAGS)])].map((name) => TAGS.indexOf(name) + 1),
      };
    },
  );

  const comments = posts.flatMap(({ id, publishedAt }) =>
    Array.from({ length: publishedAt ? below(6) : 0 }, () => ({
      body: pick(REMARKS),
      score: chance(70) ? below(5) + 1 : null,
      approved: chance(85),
      createdAt: new Date(Number(publishedAt) + (below(200) + 1) * HOUR),
      postId: id,
      authorId: below(AUTHORS.length) + 1,
    })),
  );

  return {
    users: AUTHORS.map((name, index) => ({
      id: index + 1,
      name,
      email: `user${index + 1}@example.com`,
      passwordHash: `demo-hash-${index + 1}`,
    })),
    categories: CATEGORIES.map((name, index) => ({
      id: index + 1,
      name,
      slug: name.toLowerCase().replace(' ', '-'),
    })),
    tags: TAGS.map((name, index) => ({ id: index + 1, name })),
    posts,
    comments: comments.map((comment, index) => ({ id: index + 1, ...comment })),
  };
}
