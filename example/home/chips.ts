import type { QueryState } from 'pothos-plugin-refiner/url';
import { GROUPS, labelOf } from './choices.js';
import { type Html, html } from './html.js';
import { type Facets, formatPosts, type Listing } from './listing.js';

const WORDS = new Map(
  Object.entries({
    search: 'Search:',
    'title.contains': 'Title contains',
    allTags: 'Has the tag',
    hasComments: 'Has comments:',
    'views.gte': 'Views ≥',
    'views.lte': 'Views ≤',
    'createdAt.eq': 'Written in',
    'createdAt.in': 'Written in',
    'createdAt.gte': 'Written from',
    'createdAt.lte': 'Written until',
  }),
);

/** How many posts there are, and a link for each active filter that removes it. */
export function renderChips(state: QueryState, { meta }: Listing): Html {
  const chips = state.activeFilters().map(({ path, value, without }) => {
    const text = describe(path, value, meta.facets);
    return html`<a class="chip" href="/?${without}" aria-label="Remove ${text}">${text}</a>`;
  });
  return html`<div class="chips">
    <h2>${formatPosts(meta.total)}</h2>${chips}${chips.length > 1 && html`<a class="clear" href="/">Clear all</a>`}
  </div>`;
}

function describe(path: string, value: string, facets: Facets): string {
  const group = GROUPS.find((known) => path.replace(/\.(eq|in)$/, '') === known.path);
  if (group) return `${group.legend}: ${labelOf(group, value, facets)}`;
  return `${WORDS.get(path) ?? path.replaceAll('.', ' ')} ${value || '…'}`;
}
