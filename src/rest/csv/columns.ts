import type { Model } from '../../core/model/model.js';
import type { Rules } from '../../core/rules/rules.js';
import { isObject } from '../../support/records.js';
import type { Selection } from '../request/read-selection.js';
import type { Field } from '../resources.js';

export interface CsvColumn {
  readonly heading: string;
  /** Whether it is known to show a text, in which `-5` is no number. */
  readonly isText: boolean;
  readonly read: (row: unknown) => unknown;
}

/** The fields in the order asked, and then those of each included row. */
export function columnsOf({ shape, fields, includes }: Selection, model: Model | undefined): CsvColumn[] {
  const own = Array.from(
    fields ?? shape.defaultFields,
    (field): CsvColumn => ({
      heading: field.name,
      isText: showsText(field, model, shape.refined?.rules),
      read: (row) => (isObject(row) ? row[field.name] : null),
    }),
  );
  const included = [...includes.values()].flatMap((selection) => {
    const { name } = selection.shape.field;
    return columnsOf(selection, model?.relations.get(name)?.target).map(
      ({ heading, isText, read }): CsvColumn => ({
        heading: `${name}.${heading}`,
        isText,
        read: (row) => (isObject(row) ? read(row[name]) : null),
      }),
    );
  });
  return [...own, ...included];
}

/** GraphQL's type does not tell, since a Decimal or a BigInt is often a `String` there. */
function showsText({ name, extensions }: Field, model: Model | undefined, rules: Rules | undefined): boolean {
  const shown = String(extensions.pothosExposedField ?? name);
  return (model?.columns.get(shown) ?? rules?.values.get(shown)?.source.column)?.type === 'String';
}
