// Each line with a comment is wrong, and the compiler's message for it must hold the comment's text.
import type { PrismaClient } from '../../example/generated/postgresql/client/client.js';
import type Blog from '../../example/generated/postgresql/pothos.js';
import { createRefiners } from '../../example/generated/postgresql/refiner.js';
import 'pothos-plugin-refiner';

declare const prisma: PrismaClient;
declare const builder: PothosSchemaTypes.SchemaBuilder<
  PothosSchemaTypes.ExtendDefaultTypes<{ PrismaTypes: Blog }>
>;
const { refiner } = createRefiners({ sql: true });

refiner('Psot', {}); // "Post"

refiner('Post', {
  definitions: (r) => ({
    a: r.column('titel'), // type '"title"'.
    b: r.column('CreatedAt'), // type '"createdAt"'.
    c: r.column('category.xyz'), // "category.slug"
    d: r.column('author.nam'), // type '"author.name"'.
    e: r.column('autor.name'), // type '"author.name"'.
    f: r.column('autor.emial'), // type '"author.email"'.
    g: r.column('tags.slug'), // "category.slug"
    h: r.column('title.length'), // "category.name"
    i: r.relation('athor'), // "author"
    j: r.relation('comments.autor'), // type '"comments.author"'.
    k: r.relation('coments.author'), // type '"comments.author"'.
    l: r.exists('tagz'), // type '"tags"'.
    m: r.count('coments'), // type '"comments"'.
    n: r.count('author'), // "comments"
    o: r.sum('comments.scor'), // type '"comments.score"'.
    p: r.sum('coments.score'), // type '"comments.score"'.
    q: r.avg('comments.body'), // "comments.score"
    r: r.max('comments'), // "comments.createdAt"
    s: r.hasAll('tags.nam'), // type '"tags.name"'.
    t: r.search(['title', 'autor.name']), // Did you mean '"author.name"'?
    u: r.softDelete('deleted'), // "deletedAt"
    v: r.relation('category', { facet: { value: 'slugg' } }), // Did you mean '"slug"'?
    w: r.relation('category', { facet: { value: 'id', label: 'namee' } }), // Did you mean '"name"'?
    x: r.column('title', { filter: ['contians'] }), // Did you mean '"contains"'?
    y: r.column('views', { facet: 'ranges' }), // "range"
    ...r.columns({ except: ['subtitel'] }), // Did you mean '"subtitle"'?
  }),
});

const posts = refiner('Post', {
  definitions: (r) => ({
    status: r.column('status', { facet: true }),
    views: r.column('views', { facet: 'range', totals: true }),
  }),
});
posts.facets(prisma, {}, {}, { facets: { views: true, statuss: true } }); // Did you mean to write 'status'?
posts.facets(prisma, {}, {}, { totals: ['viewss'] }); // "views"
posts.pick('Slim', ['statuss']); // "status"

builder.prismaObject('User', {
  fields: (t) => ({
    a: t.refinedRelation('post'), // type '"posts"'.
    b: t.refinedRelation('posts.tagz'), // type '"posts.tags"'.
    c: t.refinedRelatedConnection('coments'), // type '"comments"'.
    d: t.refinedCount('poss.comments'), // type '"posts.comments"'.
    e: t.refinedSum('posts', 'veiws'), // "views"
  }),
});
