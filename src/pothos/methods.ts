import SchemaBuilder, { RootFieldBuilder } from '@pothos/core';
import { type HasRules, unlinkedRulesOf } from '../core/rules/rules.js';
import type { Builder, FieldBuilder } from './builder.js';
import { countField, sumField } from './fields/aggregate-fields.js';
import { connectionField, relatedConnectionField } from './fields/connection-fields.js';
import { fieldRelation } from './fields/field-relation.js';
import { listField, relatedListField } from './fields/list-fields.js';
import type { FieldOptions } from './fields/refined-field.js';
import { rowField } from './fields/row-field.js';
import { toOneField } from './fields/to-one-field.js';
import { valueField } from './fields/value-field.js';
import type { TypeOptions } from './types/connection-type.js';
import { filterInput, sortInput } from './types/input-types.js';
import { typeStoreOf } from './types/type-store.js';

// The methods that global-types.ts declares.

type RootOptions = FieldOptions & { readonly refiner: HasRules };

Object.assign(SchemaBuilder.prototype, {
  filterInput(this: Builder, refiner: HasRules): unknown {
    return filterInput(unlinkedRulesOf(refiner), typeStoreOf(this));
  },
  sortInput(this: Builder, refiner: HasRules): unknown {
    return sortInput(unlinkedRulesOf(refiner), typeStoreOf(this));
  },
});

Object.assign(RootFieldBuilder.prototype, {
  refinedField(this: FieldBuilder, options: RootOptions): unknown {
    return listField(this, options);
  },
  refinedRow(this: FieldBuilder, options: RootOptions): unknown {
    return rowField(this, options);
  },
  refinedConnection(this: FieldBuilder, options: RootOptions, ...types: TypeOptions): unknown {
    return connectionField(this, options, types);
  },
  refinedRelation(this: FieldBuilder, name: string, options: FieldOptions = {}): unknown {
    const found = fieldRelation(this, name, options, false);
    return found.many ? relatedListField(this, found, options) : toOneField(this, found, options);
  },
  refinedRelatedConnection(
    this: FieldBuilder,
    name: string,
    options: FieldOptions = {},
    ...types: TypeOptions
  ): unknown {
    return relatedConnectionField(this, fieldRelation(this, name, options, true), options, types);
  },
  refinedCount(this: FieldBuilder, name: string, options: FieldOptions = {}): unknown {
    return countField(this, fieldRelation(this, name, options, true), options);
  },
  refinedValue(this: FieldBuilder, name: string, options: FieldOptions = {}): unknown {
    return valueField(this, name, options);
  },
  refinedSum(this: FieldBuilder, name: string, column: string, options: FieldOptions = {}): unknown {
    return sumField(this, fieldRelation(this, name, options, true), column, options);
  },
});
