import type { QueryState } from 'pothos-plugin-refiner/url';
import { type Html, html } from './html.js';
import { type Facets, formatNumber } from './listing.js';

/** A facet that is shown as checkboxes. */
export interface Group {
  readonly facet: 'status' | 'category' | 'tags';
  readonly legend: string;
  /** The filter that a bucket's value goes to. */
  readonly path: string;
  readonly parameter: string;
}

export const GROUPS: readonly Group[] = [
  { facet: 'status', legend: 'Status', path: 'status', parameter: 'filter[status]' },
  { facet: 'category', legend: 'Category', path: 'category.slug', parameter: 'filter[category][slug]' },
  { facet: 'tags', legend: 'Tags', path: 'tags.name', parameter: 'filter[tags][some][name]' },
];

/** Whether a group's checkboxes say what this parameter does. */
export function standsFor({ parameter }: Group, name: string): boolean {
  return ['[eq]', '[in]', '[in][]'].some((operator) => name === parameter + operator);
}

export function labelOf({ facet }: Group, value: string, facets: Facets | undefined): string {
  if (facet === 'status') return value.charAt(0) + value.slice(1).toLowerCase();
  return facets?.[facet].buckets.find((bucket) => bucket.value === value)?.label ?? value;
}

export function renderGroup(group: Group, state: QueryState, facets: Facets | undefined): Html | undefined {
  const { buckets = [], hasMore = false } = facets?.[group.facet] ?? {};
  const counts = new Map(buckets.flatMap(({ value, count }) => (value === null ? [] : [[value, count]])));
  const chosen = state.filterValues(group.path);
  // A chosen value stays, though no post may have it, so that it can be unchecked.
  const values = [...new Set([...counts.keys(), ...chosen])];
  if (values.length === 0) return undefined;

  const renderChoice = (value: string): Html => {
    const count = counts.get(value) ?? (facets && !hasMore ? 0 : undefined);
    return html`<label class="choice">
      <input type="checkbox" name="${group.parameter}[in][]" value="${value}" ${chosen.includes(value) && 'checked'}>
      ${labelOf(group, value, facets)} ${count !== undefined && html`<span class="count">${formatNumber(count)}</span>`}
    </label>`;
  };
  return html`<fieldset>
    <legend>${group.legend} ${hasMore && html`<span class="muted">the largest ${buckets.length}</span>`}</legend>
    ${values.map(renderChoice)}
  </fieldset>`;
}
