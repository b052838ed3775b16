import type { QueryState } from 'pothos-plugin-refiner/url';
import { type Html, html } from './html.js';

export interface Problem {
  readonly parameter: string | null;
  readonly detail: string;
}

interface Field {
  readonly path: string;
  readonly label: string;
  readonly hint?: string;
  readonly choices?: Readonly<Record<string, string>>;
}

const FIELDS: readonly Field[] = [
  { path: 'search', label: 'Search', hint: 'Title, text or author' },
  { path: 'title.contains', label: 'Title contains', hint: '40%' },
  { path: 'allTags', label: 'Has all tags', hint: 'sql,performance' },
  { path: 'status.eq', label: 'Status', choices: { PUBLISHED: 'Published', ARCHIVED: 'Archived' } },
  { path: 'views.gte', label: 'Views, at least', hint: '500' },
  { path: 'createdAt.gte', label: 'Written from', hint: '2024-03' },
  { path: 'createdAt.lte', label: 'Written until', hint: '2025' },
  { path: 'hasComments', label: 'Comments', choices: { true: 'Has some', false: 'Has none' } },
];

const nameOf = ({ path }: Field): string => `filter[${path.replaceAll('.', '][')}]`;

export function renderForm(state: QueryState, typed: URLSearchParams, problems: readonly Problem[]): Html {
  const firstWrong = FIELDS.find((field) => problems.some(({ parameter }) => parameter === nameOf(field)));
  const general = problems.filter(({ parameter }) => !FIELDS.some((field) => nameOf(field) === parameter));

  const renderField = (field: Field): Html => {
    const name = nameOf(field);
    const problem = problems.find(({ parameter }) => parameter === name);
    const value = problem ? typed.get(name) : state.filterValue(field.path);
    const id = field.path.replace('.', '-');
    const flagged =
      problem &&
      html`aria-invalid="true" aria-describedby="${id}-problem" ${field === firstWrong && 'autofocus'}`;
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

  return html`<form method="get" action="/" aria-label="Filters">
    ${general.map(({ parameter, detail }) => html`<p class="problem general" role="alert"><code>${parameter}</code> ${detail}</p>`)}
    ${FIELDS.map(renderField)}
    ${carriedOver(state, problems).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}
    <div class="actions"><button>Apply filters</button><a href="/">Reset</a></div>
  </form>`;
}

/** The sort, the page size, and the filters that the form has no field for. */
function carriedOver(state: QueryState, problems: readonly Problem[]): [string, string][] {
  const replaced = [...FIELDS.map(nameOf), ...problems.map(({ parameter }) => parameter)];
  return [...new URLSearchParams(state.withPage({ number: 1 }))].filter(([name]) => !replaced.includes(name));
}
