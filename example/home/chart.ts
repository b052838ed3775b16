import type { QueryState } from 'pothos-plugin-refiner/url';
import { type Html, html } from './html.js';
import { formatPosts, type Listing } from './listing.js';

const MONTH = new Intl.DateTimeFormat('en', { month: 'long', year: 'numeric', timeZone: 'UTC' });

/** Posts by month. Each bar is a link that chooses its month, or lets it go. */
export function renderChart(state: QueryState, { meta }: Listing): Html | undefined {
  const months = meta.facets.createdAt.buckets.flatMap(({ value, count }) => (value ? { value, count } : []));
  if (months.length === 0) return undefined;
  const highest = Math.max(...months.map(({ count }) => count));
  const chosen = state.filterValues('createdAt');
  // A bar's count leaves out every condition on the date, so its link drops a typed range.
  const hasRange = state.activeFilters().some(({ path }) => /^createdAt\.(?!eq$|in$)/.test(path));

  const renderBar = ({ value, count }: (typeof months)[number]): Html => {
    const query = hasRange
      ? state.withFilter('createdAt', { eq: value })
      : state.toggleFilter('createdAt', value);
    const text = `${MONTH.format(new Date(value))}: ${formatPosts(count)}`;
    return html`<a class="bar" href="/?${query}" title="${text}" aria-label="${text}" style="grid-column: ${Number(value.slice(5))}" ${chosen.includes(value) && html`aria-current="true"`}><span class="fill" style="height: ${Math.round((100 * count) / highest)}%"></span></a>`;
  };
  const years = [...new Set(months.map(({ value }) => value.slice(0, 4)))].map(
    (year) => html`<div>
      <div class="months">${months.filter(({ value }) => value.startsWith(year)).map(renderBar)}</div>
      <span class="muted">${year}</span>
    </div>`,
  );
  return html`<section class="card">
    <h2>Posts by month <span class="muted">Choose a bar to filter</span></h2>
    <div class="years">${years}</div>
  </section>`;
}
