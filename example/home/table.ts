import type { RestBody } from 'pothos-plugin-refiner/rest';
import type { QueryState } from 'pothos-plugin-refiner/url';
import { type Html, html } from './html.js';

interface Row {
  readonly title: string;
  readonly views: number;
  readonly rating: number | null;
  readonly createdAt: string;
  readonly commentCount: number;
  readonly author: { readonly name: string };
  readonly tags: readonly { readonly name: string }[];
}

export interface Listing extends Omit<RestBody, 'data'> {
  readonly data: readonly Row[];
}

export const ROW_PARAMETERS = 'fields=title,views,rating,createdAt,commentCount&include=author,tags';

const COLUMNS: readonly { heading: string; sort: string; isNumber?: true; cell: (row: Row) => unknown }[] = [
  {
    heading: 'Title',
    sort: 'title',
    cell: (row) => html`${row.title} ${row.tags.map(({ name }) => html`<span class="tag">${name}</span>`)}`,
  },
  { heading: 'Author', sort: 'author.name', cell: (row) => row.author.name },
  { heading: 'Views', sort: 'views', isNumber: true, cell: (row) => row.views.toLocaleString('en') },
  { heading: 'Rating', sort: 'rating', isNumber: true, cell: (row) => row.rating ?? '–' },
  { heading: 'Comments', sort: 'comments.count', isNumber: true, cell: (row) => row.commentCount },
  { heading: 'Written', sort: 'createdAt', isNumber: true, cell: (row) => row.createdAt.slice(0, 10) },
];

export function renderTable(state: QueryState, { data, meta }: Listing): Html {
  const headings = COLUMNS.map(({ heading, sort, isNumber }) => {
    const direction = state.sortDirection(sort);
    const order = direction && (direction.startsWith('ASC') ? 'ascending' : 'descending');
    return html`<th scope="col" class="${isNumber && 'number'}" ${order && html`aria-sort="${order}"`}><a href="/?${state.toggleSort(sort)}">${heading}</a></th>`;
  });
  const rows = data.map(
    (row) =>
      html`<tr>${COLUMNS.map(({ cell, isNumber }) => html`<td class="${isNumber && 'number'}">${cell(row)}</td>`)}</tr>`,
  );

  return html`<div class="scroll"><table>
      <caption>${meta.total} ${meta.total === 1 ? 'post' : 'posts'}</caption>
      <thead><tr>${headings}</tr></thead>
      <tbody>${rows.length > 0 ? rows : html`<tr><td colspan="${COLUMNS.length}">No post on this page matches these filters.</td></tr>`}</tbody>
    </table></div>
    ${renderPages(state, meta.page ?? 1, meta.lastPage ?? 1)}`;
}

function renderPages(state: QueryState, current: number, last: number): Html {
  const link = (number: number, label: unknown): Html =>
    html`<a href="/?${state.withPage({ number })}" ${number === current && html`aria-current="page"`}>${label}</a>`;
  const near = [...new Set([1, current - 1, current, current + 1, last])].filter(
    (number) => number >= 1 && number <= last,
  );
  const numbers = near.map(
    (number, index) =>
      html`${number - near[index - 1] > 1 && html`<span aria-hidden="true">…</span>`}${link(number, number)}`,
  );
  return html`<nav aria-label="Pages">
    ${current > 1 && link(Math.min(current - 1, last), 'Previous')}${numbers}${current < last && link(current + 1, 'Next')}
  </nav>`;
}
