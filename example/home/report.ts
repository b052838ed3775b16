import type { Buckets } from 'pothos-plugin-refiner';
import { type Html, html } from './html.js';
import { formatNumber, formatPosts } from './listing.js';

/** What the report asks of `/api/posts`, beside the list's filter. */
export const REPORT_PARAMETERS = [
  'fields=id&page[size]=1',
  'facets[author][sort]=-totals.views.sum',
  'facets[author][limit]=5',
  'facets[author][totals]=views',
  'facets[author][bucketCount]=true',
  'facets[createdAt][by]=week',
  'facets[createdAt][withEmpty]=true',
  // A panel leaves a facet's own filter out. A report is about the rows that were chosen.
  'facets[author][keepOwnFilter]=true',
  'facets[createdAt][keepOwnFilter]=true',
].join('&');

export const CSV_PARAMETERS =
  'fields=id,title,status,views,rating,createdAt&include=author&fields[author]=name';

export interface Report {
  readonly author: Buckets<number>;
  readonly createdAt: Buckets<string>;
}

/** A link that chooses a period, or with none all of time. */
export interface PeriodLink {
  readonly text: string;
  readonly query: string;
  readonly isChosen: boolean;
}

export function renderReport(
  { author, createdAt }: Report,
  periods: readonly PeriodLink[],
  csv: string,
): Html {
  const links = periods.map(
    ({ text, query, isChosen }) =>
      html`<a href="/?${query}#report" ${isChosen && html`aria-current="true"`}>${text}</a>`,
  );
  return html`<section class="card report" id="report">
    <h2>Report <a href="${csv}" download>Download the list as CSV</a></h2>
    <nav class="periods" aria-label="Period">${links}</nav>
    ${author.buckets.length > 0 ? html`<div class="figures">${renderAuthors(author)}${renderWeeks(createdAt)}</div>` : html`<p class="muted">There are no posts to report on.</p>`}
  </section>`;
}

function renderAuthors({ buckets, bucketCount }: Report['author']): Html {
  const viewsOf = ({ totals }: (typeof buckets)[number]): number => Number(totals?.views.sum);
  const most = Math.max(1, ...buckets.map(viewsOf));
  const items = buckets.map(
    (bucket) =>
      html`<li style="--share: ${Math.round((100 * viewsOf(bucket)) / most)}%"><span>${bucket.label}</span> <span class="number">${formatNumber(viewsOf(bucket))}</span></li>`,
  );
  return html`<div>
    <h3>Top authors by views <span class="muted">${buckets.length} of ${bucketCount}</span></h3>
    <ol class="ranking">${items}</ol>
  </div>`;
}

function renderWeeks({ buckets }: Report['createdAt']): Html {
  const most = Math.max(...buckets.map(({ count }) => count));
  const [first, last] = [buckets[0].value, buckets[buckets.length - 1].value];
  const bars = buckets.map(
    ({ value, count }) =>
      html`<span title="${value}: ${formatPosts(count)}" style="--share: ${Math.round((100 * count) / most)}%"></span>`,
  );
  return html`<div>
    <h3>Posts by week <span class="muted">up to ${most}</span></h3>
    <div class="weeks" role="img" aria-label="Posts in each week from ${first} to ${last}, up to ${most}">${bars}</div>
    <p class="axis muted"><span>${first}</span> <span>${last}</span></p>
  </div>`;
}
