import type { ParameterAt } from '../support/parameters.js';
import type { UnknownRecord } from '../support/records.js';
import type { EnumNames } from './enum-names.js';
import type { Selection } from './read-selection.js';
import { selectResult } from './result-unions.js';

export interface Operation {
  /** Holds only names from the schema. A caller's values travel in `variables`. */
  readonly source: string;
  readonly variables: UnknownRecord;
  /** For each variable, the argument that it is and the way back to its URL parameters. */
  readonly origins: ReadonlyMap<string, { readonly argument: string; readonly parameterAt: ParameterAt }>;
}

export function writeOperation(root: Selection, pageFields: string, enums: EnumNames): Operation {
  const declarations: string[] = [];
  const variables: Record<string, unknown> = {};
  const origins = new Map<string, { argument: string; parameterAt: ParameterAt }>();

  function writeArguments({ shape, args }: Selection): string {
    if (!args) return '';
    const isConnection = shape.refined?.shape === 'connection';
    const written = shape.field.args.flatMap(({ name, type }) => {
      const key = isConnection && name === 'first' && args.input.limit !== undefined ? 'limit' : name;
      // `filter` is always there, so that an error on this field leads back to its parameters.
      if (args.input[key] === undefined && name !== 'filter') return [];
      const variable = `v${declarations.length}`;
      declarations.push(`$${variable}: ${String(type)}`);
      if (args.input[key] !== undefined) variables[variable] = enums.toNames(args.input[key], type);
      origins.set(variable, { argument: key, parameterAt: args.parameterAt });
      return [`${name}: $${variable}`];
    });
    return `(${written.join(' ')})`;
  }

  function writeField(selection: Selection, extraFields = ''): string {
    const { shape, fields, includes } = selection;
    const args = writeArguments(selection);
    // In the resource's order and not the caller's, so that equal requests share one cached document.
    const scalars = fields
      ? [...shape.fields.values()].filter((field) => fields.has(field))
      : shape.defaultFields;
    const relations = [...shape.includes.values()].flatMap((included) => includes.get(included) ?? []);
    const row = [
      ...scalars.map(({ name, unions }) => name + selectResult(unions, '')),
      ...relations.map((included) => writeField(included)),
    ].join(' ');
    const selected = shape.refined?.shape === 'connection' ? `nodes { ${row} } ${extraFields}` : row;
    return `${shape.field.name}${args} ${selectResult(shape.field.unions, `{ ${selected} }`)}`;
  }

  const field = writeField(root, pageFields);
  return {
    source: `query Rest(${declarations.join(' ')}) { ${field} }`,
    variables,
    origins,
  };
}
