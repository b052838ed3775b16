import type { Registry } from '../../refiner/registry.js';
import { groupBy } from '../../support/lists.js';
import { type MissingIndex, missingIndexes } from './missing-indexes.js';

/** The `@@index` lines that the schema lacks, by model, each with the definitions that want it. */
export function adviseIndexes(registries: readonly Registry[]): string[] {
  const missing = registries.flatMap((registry) => {
    if (!registry.settings.isGenerated)
      throw new Error(
        "Only the generator knows the schema's indexes. Use the createRefiners that it writes.",
      );
    registry.link();
    return registry.refiners.flatMap(missingIndexes);
  });
  if (missing.length === 0) return ['Every sort and every foreign key on a path has an index.'];

  const models = Array.from(
    groupBy(missing, ({ model }) => [model.name]),
    ([name, wanted]) => ['', `model ${name} {`, ...indexLines(wanted), '}'],
  );
  return [
    'Add these to the models where the table is large and the request must be quick:',
    ...models.flat(),
  ];
}

function indexLines(wanted: readonly MissingIndex[]): string[] {
  // An index also serves those that it starts with.
  const longestFirst = wanted.toSorted((a, b) => b.fields.length - a.fields.length);
  const serving = ({ fields }: MissingIndex): readonly string[] =>
    longestFirst.find((other) => fields.every((field, at) => other.fields[at] === field))?.fields ?? fields;
  return Array.from(
    groupBy(wanted, (index) => [serving(index).join(', ')]),
    ([fields, served]) =>
      `  @@index([${fields}]) // ${[...new Set(served.map(({ reason }) => reason))].join(', ')}`,
  );
}
