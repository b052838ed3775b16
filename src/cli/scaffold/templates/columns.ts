import { join } from 'node:path';
import { uncapitalize } from '../../../support/names.js';
import type { ModelPlan, Plan } from '../plan.js';
import type { File } from './file.js';

const SHOWN = `type Columns = Readonly<Record<string, boolean>>;
type Hidden<Switches> = { [Name in keyof Switches]: Switches[Name] extends true ? never : Name }[keyof Switches];

/** These entries, without those that are named after a hidden column. */
export function shown<Switches extends Columns, const Entries extends object>(columns: Switches, entries: Entries) {
  const kept = Object.entries(entries).filter(([name]) => columns[name] !== false);
  return Object.fromEntries(kept) as Omit<Entries, Hidden<Switches>>;
}

/** To spread: these entries, or none. */
export function when<On extends boolean, const Entries extends object>(isOn: On, entries: Entries) {
  return (isOn ? entries : {}) as On extends true ? Entries : Record<never, never>;
}

export function shownNames(columns: Columns): string[] {
  return Object.keys(columns).filter((name) => columns[name]);
}`;

/** The switches have files of their own, since refiners that label each other's rows could not import each other. */
export function columnFiles({ models }: Plan, out: string): File[] {
  const fileOf = (plan: ModelPlan): File => ({
    path: join(out, `${columnsModuleOf(plan)}.ts`),
    lines: [
      '// `false` takes a column out of every filter, sort, search, facet, label, GraphQL field and REST resource.',
      `export const ${plan.switches} = {`,
      ...plan.columns.map(({ name, sensitive }) =>
        sensitive ? `  ${name}: false, // looks like ${sensitive}` : `  ${name}: true,`,
      ),
      '} as const;',
    ],
  });
  return [{ path: join(out, 'shown.ts'), lines: [SHOWN] }, ...models.map(fileOf)];
}

function columnsModuleOf({ model }: ModelPlan): string {
  return `${uncapitalize(model.name)}.columns`;
}

/** `folder` leads from the importing file to the refiners. */
export function importSwitches(plan: ModelPlan, folder: '.' | '..'): string {
  return `import { ${plan.switches} } from '${folder}/${columnsModuleOf(plan)}.js';`;
}
