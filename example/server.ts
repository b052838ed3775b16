import type { ServerResponse } from 'node:http';
import { renderGraphiQL } from '@graphql-yoga/render-graphiql';
import { createYoga, type Plugin } from 'graphql-yoga';
import { breakOnFailure } from 'pothos-plugin-refiner/rest';
import { contextOf } from './context.js';
import { guards, MAX_BODY_BYTES } from './guards.js';
import { home } from './home/home.js';
import { rest } from './rest.js';
import { schema } from './schema.js';
import { swagger } from './swagger.js';

const OPENING_QUERY = `# Open the explorer on the left to see all that PostFilterInput offers.
{
  posts(
    filter: {
      createdAt: { gte: "2024" }
      or: [
        { rating: { gte: 4 } }
        { tags: { some: { name: { eq: "sql" } } } }
      ]
    }
    sort: [{ views: DESC }]
    limit: 5
  ) {
    title
    views
    rating
    author { name }
    commentCount(filter: { approved: { eq: true } })
  }

  # Facets count what each choice would give, so the other statuses keep their counts.
  postsConnection(filter: { status: { eq: ARCHIVED } }) {
    facets {
      status { buckets { value count } }
      tags(limit: 3) { buckets { value count } }
      createdAt(by: YEAR) { buckets { value count } }
    }
    totals { views { sum avg } }
  }
}
`;

function route(path: string, request: Request): Promise<Response | undefined> {
  if (path.startsWith('/api/')) return rest(request);
  return path === '/' ? home(request) : swagger(path);
}

const routes: Plugin<object, { res?: ServerResponse }> = {
  async onRequest({ request, url, serverContext, endResponse }) {
    const response = await route(url.pathname, request);
    if (response) endResponse(breakOnFailure(response, serverContext.res));
  },
};

export const yoga = createYoga({
  schema,
  context: ({ request }) => contextOf(request),
  plugins: [routes, ...guards],
  maxRequestBodySize: MAX_BODY_BYTES,
  renderGraphiQL,
  graphiql: { title: 'Example blog', defaultQuery: OPENING_QUERY },
  landingPage: false,
});
