import { expect, test } from 'vitest';
import { openDatabase } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const db = await openDatabase('blog');

/** A list of users and one of posts, each with the refiner that `declare` gives for it. */
function build({ user = {}, post = {}, options = {}, declare = (_builder) => {} }) {
  const refiners = db.refiners({ sql: true });
  const id = (r) => ({ id: r.column('id', { filter: true, sort: true }) });
  const users = refiners.refiner('User', { definitions: id, ...user });
  const posts = refiners.refiner('Post', { definitions: id, ...post });
  const builder = builderFor(db, refiners, { refiner: options });
  for (const model of ['User', 'Post'])
    builder.prismaObject(model, { fields: (t) => ({ id: t.exposeInt('id') }) });
  builder.queryType({
    fields: (t) => ({
      users: t.refinedConnection({ refiner: users }),
      posts: t.refinedConnection({ refiner: posts }),
    }),
  });
  declare(builder);
  return builder.toSchema();
}

const withPosts = { definitions: (r) => ({ posts: r.relation('posts', { filter: true }) }) };
const withStatus = { definitions: (r) => ({ status: r.column('status', { filter: true, facet: true }) }) };

test('two refiners that need one name are both named, with the fix', () => {
  expect(() => build({ user: { ...withPosts, name: 'PostList' } })).toThrow(
    [
      'Two types would be named PostListFilterInput:',
      '- one of the refiner "PostList": Selects User rows. A row must pass every key that is given.',
      `- one of the refiner "Post": Tests on a row's related Post rows.`,
      'Give the refiner "PostList" or "Post" another `name`.',
    ].join('\n'),
  );
  expect(build({ user: { ...withPosts, name: 'PostListRow' } }).getType('PostListFilterInput')).toBeDefined();
});

test.each([
  ['Facet', { facet: true }],
  ['Operators', { filter: ['eq'] }],
])("so are those whose definitions' names run together, in a type of %s", (suffix, options) => {
  const user = { name: 'Blog', definitions: (r) => ({ postStatus: r.column('name', options) }) };
  const post = { name: 'BlogPost', definitions: (r) => ({ status: r.column('status', options) }) };
  expect(() => build({ user, post })).toThrow(
    new RegExp(
      `named BlogPostStatus${suffix}:.*Give the refiner "Blog(Post)?" or "Blog(Post)?" another`,
      's',
    ),
  );
});

test("a refiner that needs a name of the plugin's is named", () => {
  const post = { name: 'Count' };
  const user = { definitions: (r) => ({ posts: r.relation('posts', { sort: true }) }) };
  expect(() => build({ user, post })).toThrow(
    /one of the plugin's: Orders.*Give the refiner "Count" another/s,
  );
});

test("a clash with the app's own type says so, and `typeName` cures it", () => {
  const declare = (builder) =>
    builder.objectRef('PostFacets').implement({ fields: (t) => ({ id: t.int({ resolve: () => 1 }) }) });
  expect(() => build({ post: withStatus, declare })).toThrow(
    /named PostFacets:\n- one of your own\n- one of the refiner "Post": Counts.*`typeName`/s,
  );
  const options = { typeName: (name) => name.replace(/^PostFacets$/, 'PostCounts') };
  expect(build({ post: withStatus, declare, options }).getType('PostCounts')).toBeDefined();
});

test('a `typeName` that gives two types one name is blamed', () => {
  expect(() => build({ options: { typeName: (name) => name.replace(/^(User|Post)/, '') } })).toThrow(
    '`typeName` option must tell User',
  );
});

test('an enum value that GraphQL cannot name is refused, with a fix that works', async () => {
  const where = (value) => ({ featured: value === 'true' });
  const post = { definitions: (r) => ({ top: r.filter({ operand: { enum: ['true', 'no'] }, where }) }) };
  expect(() => build({ post })).toThrow(
    `builder.enumType('PostTopOperand', { values: { OTHER_NAME: { value: 'true' }`,
  );
  const declare = (builder) =>
    builder.enumType('PostTopOperand', { values: { YES: { value: 'true' }, no: {} } });
  const author = { create: { id: 1, name: 'Ada', email: 'ada@example.test', passwordHash: '' } };
  await db.prisma.post.create({ data: { title: 'Top', body: '', featured: true, author } });
  const query =
    '{ yes: posts(filter: { top: YES }) { totalCount } no: posts(filter: { top: no }) { totalCount } }';
  expect(await graphqlClient(build({ post, declare }))(query)).toEqual({
    data: { yes: { totalCount: 1 }, no: { totalCount: 0 } },
  });
});
