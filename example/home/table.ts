import type { QueryState } from 'pothos-plugin-refiner/url';
import { type Html, html } from './html.js';
import { formatNumber, type Listing, type Row } from './listing.js';

interface Column {
  readonly heading: string;
  readonly sort: string;
  readonly isNumber?: true;
  readonly cell: (row: Row) => unknown;
}

const COLUMNS: readonly Column[] = [
  {
    heading: 'Title',
    sort: 'title',
    cell: (row) =>
      html`${row.title} <span class="tags">${row.tags.map(({ name }) => html`<span class="tag">${name}</span>`)}</span>`,
  },
  { heading: 'Author', sort: 'author.name', cell: (row) => row.author.name },
  { heading: 'Views', sort: 'views', isNumber: true, cell: (row) => formatNumber(row.views) },
  { heading: 'Rating', sort: 'rating', isNumber: true, cell: (row) => formatNumber(row.rating) },
  { heading: 'Comments', sort: 'commentCount', isNumber: true, cell: (row) => row.commentCount },
  {
    heading: 'Score',
    sort: 'averageScore',
    isNumber: true,
    cell: (row) => formatNumber(row.averageScore, 1),
  },
  { heading: 'Written', sort: 'createdAt', isNumber: true, cell: (row) => row.createdAt.slice(0, 10) },
];

export function renderTable(state: QueryState, { data, meta }: Listing): Html {
  const headings = COLUMNS.map(({ heading, sort, isNumber }) => {
    const direction = state.sortDirection(sort);
    const order = direction && (direction.startsWith('ASC') ? 'ascending' : 'descending');
    return html`<th scope="col" class="${isNumber && 'number'}" ${order && html`aria-sort="${order}"`}><a href="/?${state.toggleSort(sort)}">${heading}</a></th>`;
  });
  const { views, rating } = meta.totals;
  const rows = data.map(
    (row) =>
      html`<tr>${COLUMNS.map(({ heading, cell, isNumber }) => (isNumber ? numberCell(heading, cell(row)) : html`<td>${cell(row)}</td>`))}</tr>`,
  );
  const footer = (heading: string, ...cells: Html[]): Html =>
    html`<tr><th scope="row" colspan="2">${heading}</th>${cells}<td colspan="${COLUMNS.length - 2 - cells.length}"></td></tr>`;

  return html`<section class="card">
    <div class="scroll" id="posts" role="region" aria-label="Posts" tabindex="0"><table>
      <thead><tr>${headings}</tr></thead>
      <tbody>${rows.length > 0 ? rows : html`<tr><td colspan="${COLUMNS.length}">No post on this page matches these filters.</td></tr>`}</tbody>
      <tfoot>
        ${footer('Total, on all pages', numberCell('Views', formatNumber(views.sum)))}
        ${footer('Average', numberCell('Views', formatNumber(views.avg)), numberCell('Rating', formatNumber(rating.avg, 1)))}
      </tfoot>
    </table></div>
    ${renderPages(state, meta.page, meta.lastPage)}
  </section>`;
}

function numberCell(heading: string, content: unknown): Html {
  return html`<td class="number" data-heading="${heading}">${content}</td>`;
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
