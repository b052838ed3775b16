import { createRefiners } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { openDatabase } from '../support/database.js';
import { builderFor, serve } from '../support/serve.js';

const db = await openDatabase('blog');

function declare(definitions, options = {}, model = 'Post') {
  const { refiner, verify } = db.refiners();
  refiner(model, { definitions, ...options });
  verify();
}

describe('a wrong definition is an error that names it', () => {
  test.each([
    [(r) => r.column('titel', { filter: true }), 'Unknown Post column "titel". Did you mean "title"?'],
    [(r) => r.column('author', { filter: true }), 'Unknown Post column "author"'],
    [(r) => r.column('autor.name', { filter: true }), 'Unknown Post relation "autor"'],
    [(r) => r.column('tags.name', { filter: true }), '"tags" is a list'],
    [(r) => r.column('views', { filter: ['contains'] }), 'Unknown operator "contains"'],
    [(r) => r.column('views', { filter: ['isNull'] }), 'Unknown operator "isNull"'],
    [(r) => r.column('views', { filter: [] }), 'allows no operator'],
    [(r) => r.column('views', { filter: ['gt'], defaultOperator: 'eq' }), 'Unknown operator "eq"'],
    [(r) => r.column('views', { filter: true, operators: { like: true } }), 'Unknown operator "like"'],
    [(r) => r.column('views', { filter: true, native: 'uuid' }), 'Unknown native Int type "uuid"'],
    [(r) => r.column('views', { filter: true, input: 'ID' }), '`input` needs a `map`'],
    [(r) => r.column('views', { filter: true, default: { eq: 'x' } }), 'Expected a whole number'],
    [(r) => r.column('views', { filter: true, authorize: undefined }), '`authorize` must be a function'],
    [
      (r) => r.column('views', { filter: true, authorise: () => false }),
      'Unknown option "authorise". Did you mean "authorize"?',
    ],
    [(r) => r.relation('title', { filter: true }), 'Unknown Post relation "title"'],
    [(r) => r.relation('author', { filter: true }), 'No refiner is declared for User'],
    [(r) => r.relation('author', { filter: true, refiner: 'Post' }), 'Unknown User refiner "Post"'],
    [(r) => r.exists('coments'), 'Did you mean "comments"?'],
    [(r) => r.search(['createdAt']), 'cannot be searched'],
    [(r) => r.softDelete('createdAt'), 'must be nullable'],
    [(r) => r.hasAll('author.name'), 'crosses no to-many relation'],
    [(r) => r.json('title', { path: ['a'], type: 'Int' }), 'not a Json column'],
    [(r) => r.filter({ operand: 'Integer', where: () => ({}) }), 'Unknown type "Integer"'],
    [(r) => r.sort({ orderBy: { veiws: 'asc' } }), 'Did you mean "views"?'],
    [() => ({ filter: true }), 'must be made with `r`'],
  ])('%#', (definition, mention) => {
    const work = () => declare((r) => ({ it: definition(r) }));
    expect(work).toThrow('Refiner "Post", definition "it": ');
    expect(work).toThrow(mention);
  });
});

test.each([
  [() => declare(() => ({}), {}, 'Psot'), 'Unknown model "Psot"'],
  [
    () => declare((r) => ({ created_at: r.exists('tags'), createdAt: r.exists('tags') })),
    'the same name in a URL',
  ],
  [() => declare((r) => ({ NOT: r.exists('tags') })), 'a word of the filter language'],
  [() => declare((r) => ({ 'has-tags': r.exists('tags') })), 'must be a letter followed by'],
  [() => declare(() => ({}), { defaultSort: [{ views: 'ASC' }] }), 'Refiner "Post", defaultSort'],
  [() => declare(() => ({}), { scope: undefined }), '`scope` must be a function'],
  [() => declare(() => ({}), { scopes: () => ({}) }), 'Did you mean "scope"?'],
  [
    () => declare((r) => ({ a: r.softDelete('deletedAt'), b: r.softDelete('publishedAt') })),
    'more than one soft delete',
  ],
  [() => db.refiners({ provider: 'mongodb' }), 'Unknown provider "mongodb"'],
  [() => createRefiners({ sql: true }), 'Import createRefiners from the file that the generator writes'],
  [() => db.refiners({ timeZone: 'Mars/Base' }), 'Mars/Base'],
  [() => db.refiners({ limits: { maxDept: 1 } }), 'Did you mean "maxDepth"?'],
  [() => db.refiners({ operators: { Text: {} } }), 'Unknown column type "Text"'],
  [
    () =>
      db
        .refiners({ enums: undefined })
        .refiner('Post', { definitions: (r) => ({ status: r.column('status', { sort: true }) }) }),
    'Pass `enums: $Enums`',
  ],
])('so is a wrong refiner or setting: %#', (work, mention) => expect(work).toThrow(mention));

describe.each([
  { scope: () => ({ id: 1 }) },
  { definitions: (r) => ({ id: r.column('id', { sort: true }), trashed: r.softDelete('deletedAt') }) },
])('a sort across a relation to a model with hidden rows (%#)', (hiding) => {
  test.each([
    ['Comment', (r, accept) => r.relation('post', { sort: true, ...accept })],
    ['Comment', (r, accept) => r.column('post.views', { sort: true, ...accept })],
    ['Comment', (r, accept) => r.sort({ orderBy: { post: { views: 'asc' } }, ...accept })],
    ['User', (r, accept) => r.relation('posts', { sort: true, ...accept })],
    ['User', (r, accept) => r.sort({ orderBy: { posts: { _count: 'asc' } }, ...accept })],
  ])('from %s must be accepted (%#)', (model, definition) => {
    const work = (accept) => () => {
      const { refiner, verify } = db.refiners();
      refiner(model, { definitions: (r) => ({ it: definition(r, accept) }) });
      refiner('Post', { definitions: (r) => ({ id: r.column('id', { sort: true }) }), ...hiding });
      verify();
    };
    expect(work({})).toThrow('would reveal hidden Post rows');
    expect(work({ unscopedSort: true })).not.toThrow();
  });
});

test('a relation never guesses between refiners, nor goes on without one that comes late', () => {
  const ambiguous = db.refiners();
  for (const name of ['Mine', 'Yours']) ambiguous.refiner('Post', { name });
  ambiguous.refiner('User', { definitions: (r) => ({ hasPosts: r.exists('posts') }) });
  expect(ambiguous.verify).toThrow('Post has several refiners (Mine, Yours)');

  const late = db.refiners();
  late.refiner('User', { definitions: (r) => ({ hasPosts: r.exists('posts') }) }).compile({}, {});
  expect(() => late.refiner('Post', { scope: () => ({ id: 1 }) })).toThrow(
    'Declare it before the first request',
  );
});

test('building a schema checks the links, and names a field that lacks a refiner', () => {
  const refiners = db.refiners();
  const builder = builderFor(db, refiners);
  builder.prismaObject('User', { fields: (t) => ({ posts: t.refinedRelation('posts') }) });
  expect(() => builder.toSchema()).toThrow('User.posts: It needs a refiner for Post');
  refiners.refiner('Comment', { definitions: (r) => ({ author: r.relation('author', { filter: true }) }) });
  expect(() => builderFor(db, refiners).toSchema()).toThrow('No refiner is declared for User');
});

describe('all mistakes are reported together', () => {
  const linesOf = (work) => {
    try {
      work();
    } catch (error) {
      return error.message.split('\n');
    }
  };

  test('within a refiner, which is then not declared', () => {
    const { refiner } = db.refiners();
    const definitions = (r) => ({
      a: r.column('titel', { filter: true }),
      fine: r.column('title', { filter: true }),
      b: r.exists('coments'),
      'not-a-name': r.exists('tags'),
    });
    expect(linesOf(() => refiner('Post', { definitions }))).toEqual([
      'There are 3 mistakes:',
      expect.stringContaining('- Refiner "Post", definition "a": Unknown Post column "titel"'),
      expect.stringContaining('- Refiner "Post", definition "b": Unknown Post relation "coments"'),
      expect.stringContaining('- Refiner "Post": "not-a-name" must be a letter'),
    ]);
    expect(refiner('Post', {}).name).toBe('Post');
  });

  test.each([
    ['verify()', (refiners) => refiners.verify()],
    ['a schema', (refiners) => builderFor(db, refiners).toSchema()],
    ['a request', (_, posts) => posts.compile({}, {})],
  ])('across refiners, by %s, each once', (_, link) => {
    const refiners = db.refiners();
    const posts = refiners.refiner('Post', {
      definitions: (r) => ({ tags: r.relation('tags', { filter: true, refiner: 'Tog' }) }),
      defaultSort: [{ views: 'ASC' }],
    });
    refiners.refiner('Comment', { definitions: (r) => ({ author: r.relation('author', { filter: true }) }) });
    expect(linesOf(() => link(refiners, posts))).toEqual([
      'There are 3 mistakes:',
      expect.stringContaining('- Refiner "Post", definition "tags": Unknown Tag refiner "Tog"'),
      expect.stringContaining('- Refiner "Post", defaultSort'),
      expect.stringContaining('- Refiner "Comment", definition "author": No refiner is declared for User'),
    ]);
  });
});

test('a refiner whose name differs from its model’s only in style is the one that relations use', () => {
  const { refiner } = db.refiners();
  refiner('Post', { name: 'Everything' });
  refiner('Post', { name: 'POST', scope: () => ({ id: 7 }) });
  const users = refiner('User', { definitions: (r) => ({ hasPosts: r.exists('posts') }) });
  expect(JSON.stringify(users.compile({ filter: { hasPosts: true } }, {}).where)).toContain('7');
});

test.each([{ filter: true }, { sort: true }])(
  'GraphQL cannot take a name that every object has: %j',
  (use) => {
    const refiners = db.refiners();
    const refiner = refiners.refiner('Post', {
      definitions: (r) => ({ constructor: r.column('title', use) }),
    });
    expect(() => serve(db, refiners, refiner)).toThrow(/Post\w+Input cannot have a field "constructor"/);
  },
);
