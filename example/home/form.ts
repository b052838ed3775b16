import type { QueryState } from 'pothos-plugin-refiner/url';
import { GROUPS, renderGroup, standsFor } from './choices.js';
import { type Html, html } from './html.js';
import { type Facets, formatNumber } from './listing.js';

export interface Problem {
  readonly parameter: string | null;
  readonly detail: string;
}

interface Field {
  readonly path: string;
  readonly label: string;
  readonly hint?: string | number | null | undefined;
  readonly choices?: Readonly<Record<string, string>>;
}

const SEARCH: Field = { path: 'search', label: 'Search', hint: 'Title, text or author' };
const LEAST_VIEWS: Field = { path: 'views.gte', label: 'At least' };
const MOST_VIEWS: Field = { path: 'views.lte', label: 'At most' };
const MORE: readonly Field[] = [
  { path: 'title.contains', label: 'Title contains', hint: '40%' },
  { path: 'allTags', label: 'Has all tags', hint: 'sql,performance' },
  { path: 'createdAt.gte', label: 'Written from', hint: '2024-03' },
  { path: 'createdAt.lte', label: 'Written until', hint: 'today' },
  { path: 'hasComments', label: 'Comments', choices: { true: 'Has some', false: 'Has none' } },
];
const FIELDS = [SEARCH, LEAST_VIEWS, MOST_VIEWS, ...MORE];

const nameOf = ({ path }: Field): string => `filter[${path.replaceAll('.', '][')}]`;

/** `facets` are undefined if the request was refused. */
export function renderForm(
  state: QueryState,
  facets: Facets | undefined,
  typed: URLSearchParams,
  problems: readonly Problem[],
): Html {
  const problemWith = (field: Field): Problem | undefined =>
    problems.find(({ parameter }) => parameter === nameOf(field));
  const firstWrong = FIELDS.find(problemWith);
  const general = problems.filter(({ parameter }) => !FIELDS.some((field) => nameOf(field) === parameter));

  const renderField = (field: Field): Html => {
    const [name, problem] = [nameOf(field), problemWith(field)];
    const value = problem ? typed.get(name) : state.filterValue(field.path);
    const id = field.path.replace('.', '-');
    const flagged =
      problem &&
      html`aria-invalid="true" aria-describedby="${id}-problem" ${field.path === firstWrong?.path && 'autofocus'}`;
    const choices = field.choices && { '': 'Any', ...(value && { [value]: value }), ...field.choices };
    const control = choices
      ? html`<select id="${id}" name="${name}" ${flagged}>
          ${Object.entries(choices).map(([key, label]) => html`<option value="${key}" ${key === value && 'selected'}>${label}</option>`)}
        </select>`
      : html`<input id="${id}" name="${name}" value="${value}" placeholder="${field.hint}" ${flagged}>`;
    return html`<div class="field">
      <label for="${id}">${field.label}</label>${control}
      ${problem && html`<p class="problem" id="${id}-problem">${problem.detail}</p>`}
    </div>`;
  };

  const { min = null, max = null } = facets?.views ?? {};
  const usesMore = MORE.some((field) => problemWith(field) || state.filterValue(field.path));
  // The first element shows and hides the form on a narrow screen, with no script.
  return html`<details class="card reveal" ${problems.length > 0 && 'open'}><summary>Filters</summary></details>
  <form class="card" method="get" action="/" aria-label="Filters">
    ${general.map(({ parameter, detail }) => html`<p class="problem general" role="alert"><code>${parameter}</code> ${detail}</p>`)}
    ${renderField(SEARCH)}
    ${GROUPS.map((group) => renderGroup(group, state, facets))}
    <fieldset>
      <legend>Views ${min !== null && html`<span class="muted">${formatNumber(min)} to ${formatNumber(max)}</span>`}</legend>
      <div class="range">${renderField({ ...LEAST_VIEWS, hint: min })}${renderField({ ...MOST_VIEWS, hint: max })}</div>
    </fieldset>
    <details class="more" ${usesMore && 'open'}><summary>More filters</summary>${MORE.map(renderField)}</details>
    ${carriedOver(state, problems).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}
    <div class="actions"><button>Apply filters</button><a href="/">Reset</a></div>
  </form>`;
}

/** The sort, the page size, and the filters that the form has no field for. */
function carriedOver(state: QueryState, problems: readonly Problem[]): [string, string][] {
  const replaced = [...FIELDS.map(nameOf), ...problems.map(({ parameter }) => parameter)];
  return [...new URLSearchParams(state.withPage({ number: 1 }))].filter(
    ([name]) => !replaced.includes(name) && !GROUPS.some((group) => standsFor(group, name)),
  );
}
