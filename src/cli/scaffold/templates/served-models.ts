import { camelCase, Namespace, plural, singular } from '../names.js';
import type { ModelPlan, Plan } from '../plan.js';

export interface Served extends ModelPlan {
  /** The fields of `Query`. The first also names the resource. */
  readonly connection: string;
  readonly row: string;
}

/** The models that have a column to show, with their links to each other. */
export function servedModels({ models }: Plan): Served[] {
  const fields = new Namespace([], 'List');
  const shown = models.filter(({ columns }) => columns.some(({ sensitive }) => !sensitive));
  return shown.map((plan) => ({
    ...plan,
    links: plan.links.filter(({ target }) => shown.some(({ model }) => model === target)),
    row: fields.take(singular(camelCase(plan.model.name)), 'Row'),
    connection: fields.take(plural(camelCase(plan.model.name))),
  }));
}
