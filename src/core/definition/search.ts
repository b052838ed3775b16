import type { StandardSchemaV1 } from '@standard-schema/spec';
import { after, mapAll } from '../../support/maybe-promise.js';
import { throughVisible } from '../check/visible-rows.js';
import { type Condition, NEVER } from '../condition/condition.js';
import { and, or } from '../condition/logic.js';
import { compare, matches } from '../condition/tests.js';
import { type Column, columnAt, columnOf } from '../model/model.js';
import { Invalid, UTC_READER } from '../operand/operand.js';
import { valueTypeOf } from '../operand/value-types.js';
import type { Predicate } from '../rules/rules.js';
import type { CommonOptions, Declared, Setting } from './declared.js';
import { findFullText, planFullText } from './full-text.js';
import { operandFrom } from './operand-spec.js';
import { searchTerms } from './search-terms.js';

interface SearchOptions extends CommonOptions {
  readonly fullText?: boolean;
  readonly validate?: StandardSchemaV1;
}

type Finder = Pick<Predicate, 'weight' | 'build'>;

export function search(paths: readonly string[], options: SearchOptions = {}): Declared {
  return {
    options,
    takes: ['fullText', 'validate'],
    resolve(setting) {
      if (paths.length === 0) throw new Error('It lists no column to search.');
      const predicate: Predicate = {
        description: `Each word is found in at least one of ${paths.map((path) => `\`${path}\``).join(', ')}.`,
        operand: operandFrom({ operand: 'String', validate: options.validate }, setting.typePrefix),
        ...(options.fullText ? byFullText(paths, setting) : byWords(paths, setting)),
      };
      return { description: predicate.description, filter: { kind: 'value', predicate } };
    },
  };
}

function byWords(paths: readonly string[], setting: Setting): Finder {
  const places = paths.map((path) => {
    const { relations, column } = columnAt(setting.model, path);

    if (column.isList || !['String', 'Int', 'BigInt'].includes(column.type)) {
      throw new Error(`"${path}" is neither text nor a whole number, so it cannot be searched.`);
    }
    return {
      hops: relations.map((relation) => setting.hop(relation)),
      column: () => setting.withNativeType(column),
    };
  });
  return {
    weight: (text: string) => searchTerms(text).length * places.length,
    build(text: string, request) {
      const found = mapAll(searchTerms(text), (term) =>
        after(
          mapAll(places, ({ hops, column }) =>
            throughVisible(hops, findWord(column(), term.text, setting), request),
          ),
          or,
        ),
      );
      return after(found, and);
    },
  };
}

/** A word or a phrase is part of a text, but the whole of a number or a UUID. */
function findWord(column: Column, word: string, { dialect }: Setting): Condition {
  const type = valueTypeOf(column, dialect);
  if (type.isText) return matches(column, ['', word, ''], false);
  const value = type.parse(type.fromText(word), UTC_READER);
  return value instanceof Invalid ? NEVER : compare(column, 'equals', value);
}

function byFullText(names: readonly string[], { model, dialect }: Setting): Finder {
  const syntax = dialect.fullTextSyntax;
  if (!syntax) throw new Error(`Prisma has no full-text search on ${dialect.label}.`);
  const columns = names.map((name) => {
    const column = name.includes('.') ? undefined : columnOf(model, name);
    if (column?.type === 'String' && !column.isList) return column;
    throw new Error(`Full-text search takes the model's own text columns, and "${name}" is not one.`);
  });
  return {
    weight: (text: string) => 1 + planFullText(text, syntax).literals.length * columns.length,
    build: (text: string) => findFullText(columns, text, syntax),
  };
}
