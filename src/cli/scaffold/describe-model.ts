import { marksDeletion } from './column-roles.js';
import type { ModelPlan } from './plan.js';

/** What callers get of a model, and what they do not. */
export function describeModel({ model, name, columns, owners, unwrittenOwners }: ModelPlan): string[] {
  const shown = columns.filter(({ sensitive }) => !sensitive).map(({ column }) => column.name);
  const leftOut = [...model.columns.values()]
    .filter(({ name }) => !shown.includes(name))
    .map((own) => {
      const sensitive = columns.find(({ column }) => column === own)?.sensitive;
      const reason = sensitive
        ? `looks like ${sensitive}`
        : marksDeletion(own)
          ? 'marks deleted rows'
          : 'its type';
      return `${own.name} (${reason})`;
    });
  const line = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`  ${heading}: ${items.join(', ')}`] : [];
  return [
    model.name,
    ...line('Named', name === model.name ? [] : [name]),
    ...line('Exposed', shown),
    ...line('Left out', leftOut),
    ...line(
      'Visible only with',
      owners.map(({ name }) => name),
    ),
    ...unwrittenOwners.map(
      ({ name, target }) =>
        `  Its rows seem to belong to ${target.name}. If a refiner hides rows there, add scopeFrom: '${name}'.`,
    ),
  ];
}
