import type { Operand, Respell } from '../../core/operand/operand.js';
import type { FilterEntry, Rules } from '../../core/rules/rules.js';
import type { UnknownRecord as Schema } from '../../support/records.js';
import {
  describeArgument,
  describeEntry,
  LOGIC_DESCRIPTIONS,
  QUANTIFIER_DESCRIPTIONS,
} from '../../transport/descriptions.js';

/** The named schemas of an OpenAPI document. */
export class Components {
  readonly schemas: Record<string, Schema> = {};

  constructor(readonly respell: Respell) {}

  refer(typeName: string, build: () => Schema): Schema {
    // OpenAPI's names are ASCII, and those of Prisma's enums need not be.
    const name = typeName.replace(/\W/gu, (letter) => `_${letter.codePointAt(0)}`);
    if (!Object.hasOwn(this.schemas, name)) {
      // Reserved first, since a filter leads back to itself.
      this.schemas[name] = {};
      this.schemas[name] = build();
    }
    return { $ref: `#/components/schemas/${name}` };
  }
}

export function objectSchema(properties: Iterable<readonly [string, Schema]>, rest: Schema = {}): Schema {
  return { type: 'object', properties: Object.fromEntries(properties), ...rest };
}

const CLOSED = { additionalProperties: false };

export function filterSchema(rules: Rules, components: Components): Schema {
  return components.refer(`${rules.name}FilterInput`, () => {
    const self = filterSchema(rules, components);
    const entries = Array.from(rules.filters.byName.values(), (entry): [string, Schema] => [
      entry.name,
      {
        ...entrySchema(entry, components),
        description: describeEntry(entry),
        ...(entry.deprecationReason && { deprecated: true }),
      },
    ]);
    const logic = Object.entries(LOGIC_DESCRIPTIONS).map(([name, description]): [string, Schema] => [
      name,
      { ...(name === 'not' ? self : { type: 'array', items: self }), description },
    ]);
    return objectSchema([...entries, ...logic], CLOSED);
  });
}

export function usingSchema(rules: Rules, components: Components): Schema {
  return components.refer(`${rules.name}UsingInput`, () =>
    objectSchema(
      Array.from(rules.using.byName.values(), ({ name, parameter }) => [
        name,
        {
          ...(parameter.kind === 'filter'
            ? filterSchema(parameter.target(), components)
            : operandSchema(parameter.operand, components)),
          description: describeArgument(name, parameter),
        },
      ]),
      CLOSED,
    ),
  );
}

function entrySchema(entry: FilterEntry, components: Components): Schema {
  switch (entry.kind) {
    case 'value':
      return operandSchema(entry.predicate.operand, components);
    case 'trashed':
      return operandSchema(entry.operand, components);
    case 'operators':
      return components.refer(entry.typeName, () =>
        objectSchema(
          Array.from(entry.operators, ([name, { operand, description }]) => [
            name,
            { ...operandSchema(operand, components), description },
          ]),
          CLOSED,
        ),
      );
    case 'relation': {
      const filter = filterSchema(entry.target(), components);
      if (!entry.many) return filter;
      return objectSchema(
        Object.entries(QUANTIFIER_DESCRIPTIONS).map(([name, description]) => [
          name,
          { ...filter, description },
        ]),
        CLOSED,
      );
    }
  }
}

function operandSchema(operand: Operand, components: Components): Schema {
  if (operand.kind === 'value') return components.respell(operand).jsonSchema;
  if (operand.kind === 'list') return { type: 'array', items: operandSchema(operand.of, components) };
  const fields = [...operand.fields];
  const required = fields.filter(([, field]) => field.required).map(([name]) => name);
  return objectSchema(
    fields.map(([name, field]) => [
      name,
      { ...operandSchema(field.operand, components), description: field.description },
    ]),
    { ...CLOSED, required },
  );
}

/** The dotted paths of a refiner's sorts, one relation deep. Deeper ones would never end in a cycle. */
export function sortPaths(rules: Rules, followsRelations = true): string[] {
  return [...rules.sorts.byName.values()].flatMap((entry) => {
    if (entry.kind !== 'relation') return [entry.kind === 'count' ? `${entry.name}.count` : entry.name];
    return followsRelations ? sortPaths(entry.target(), false).map((path) => `${entry.name}.${path}`) : [];
  });
}
