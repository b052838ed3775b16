import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RefinerInput } from 'pothos-plugin-refiner';
import { parseQuery, queryState, RefinerError, stringifyQuery } from 'pothos-plugin-refiner/url';
import { postRefiner } from '../refiners.js';
import { rest } from '../rest.js';
import { renderChart } from './chart.js';
import { renderChips } from './chips.js';
import { equivalentQuery } from './equivalent-query.js';
import { type Problem, renderForm } from './form.js';
import { Html, html } from './html.js';
import { LISTING_PARAMETERS, type Listing } from './listing.js';
import { CSV_PARAMETERS, REPORT_PARAMETERS, type Report, renderReport } from './report.js';
import { renderTable } from './table.js';

type Input = RefinerInput<typeof postRefiner>;

/** The refiner's default, which `?page=2` also assumes. */
const PAGE_SIZE = 20;
const style = new Html(readFileSync(join(import.meta.dirname, 'style.css'), 'utf8'));

/** A catalogue of posts, rendered from the same endpoint that it links to. */
export async function home(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const parsed = parseLeniently(url);
  const { filter, sort, limit, offset, first, last, after, before } = parsed.input;
  if (after ?? before ?? last)
    parsed.problems.push({ parameter: 'page', detail: 'This page takes page numbers, and no cursors.' });
  const input: Input = { filter, sort, limit: limit ?? first ?? PAGE_SIZE, offset: offset ?? 0 };
  const [state, query] = [queryState(input), stringifyQuery(input)];

  const ask = (parameters: string): Promise<Response> =>
    rest(
      new Request(new URL(`/api/posts?${parameters}`, url), {
        headers: { authorization: request.headers.get('authorization') ?? '' },
      }),
    );
  const answer = parsed.problems.length > 0 ? undefined : await ask(`${query}&${LISTING_PARAMETERS}`);
  const body: Listing | { errors: Problem[] } = answer
    ? JSON.parse(await answer.text())
    : { errors: parsed.problems };

  const [listing, problems] = 'errors' in body ? [undefined, body.errors] : [body, []];
  const results = listing
    ? html`${renderChips(state, listing)}${renderChart(state, listing)}${renderTable(state, listing)}
        ${await reportOn(input, listing, ask)}${renderEquivalents(query, equivalentQuery(input))}`
    : html`<p class="card muted">No posts are shown until the request is corrected.</p>`;
  const page = layout(renderForm(state, listing?.meta.facets, url.searchParams, problems), results);
  return new Response(page.text, {
    status: answer?.status ?? 400,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy':
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'",
    },
  });
}

/** A request of its own, since it counts the dates by week where the list counts them by month. */
async function reportOn(
  input: Input,
  { meta }: Listing,
  ask: (parameters: string) => Promise<Response>,
): Promise<Html> {
  const answer = await ask(`${stringifyQuery({ filter: input.filter })}&${REPORT_PARAMETERS}`);
  if (!answer.ok) return html`<p class="card muted">The report is not available for this list.</p>`;
  const report: { meta: { facets: Report } } = JSON.parse(await answer.text());

  const state = queryState(input);
  const years = new Set(meta.facets.createdAt.buckets.flatMap(({ value }) => value?.slice(0, 4) ?? []));
  const isDated = state.activeFilters().some(({ path }) => path.startsWith('createdAt'));
  const periods = [
    { text: 'All time', query: state.withFilter('createdAt', undefined), isChosen: !isDated },
    ...Array.from(years, (year) => ({
      text: year,
      query: state.withFilter('createdAt', { eq: year }),
      isChosen: state.filterValues('createdAt').includes(year),
    })),
  ];
  const csv = `/api/posts.csv?${stringifyQuery({ filter: input.filter, sort: input.sort })}&${CSV_PARAMETERS}`;
  return renderReport(report.meta.facets, periods, csv);
}

/** The problems with a URL, and what its other parameters say, so that the form keeps those. */
function parseLeniently(url: URL): { input: Input; problems: Problem[] } {
  const attempt = (source: URL | URLSearchParams): Input | RefinerError => {
    try {
      return parseQuery(postRefiner, source);
    } catch (error) {
      if (error instanceof RefinerError) return error;
      throw error;
    }
  };
  const result = attempt(url);
  if (!(result instanceof RefinerError)) return { input: result, problems: [] };
  const problems = result.issues.map(({ parameter = null, message }) => ({ parameter, detail: message }));
  const others = attempt(
    new URLSearchParams(
      [...url.searchParams].filter(([name]) => !problems.some(({ parameter }) => parameter === name)),
    ),
  );
  return { input: others instanceof RefinerError ? {} : others, problems };
}

function renderEquivalents(query: string, operation: string): Html {
  return html`<section class="card equivalents">
    <h2>In GraphQL <a href="/graphql?query=${encodeURIComponent(operation)}">Open in GraphiQL</a></h2>
    <pre id="graphql">${operation}</pre>
    <h2>In REST <a href="/api/posts?${query}">Open the JSON</a></h2>
    <pre>GET /api/posts?${query}</pre>
  </section>`;
}

function layout(form: Html, results: Html): Html {
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>Example blog</title>
    <style>${style}</style>
  </head>
  <body>
    <a class="skip" href="#posts">Skip to the posts</a>
    <header>
      <h1>Example blog</h1>
      <p>One refiner serves this page, <a href="/graphql">GraphQL</a> and <a href="/docs">REST</a>, and writes the <a href="/api/openapi.json">OpenAPI document</a>.</p>
    </header>
    <main>${form}<div class="results">${results}</div></main>
  </body>
</html>`;
}
