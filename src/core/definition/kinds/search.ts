import type { StandardSchemaV1 } from '@standard-schema/spec';
import { after, mapAll } from '../../../support/maybe-promise.js';
import { refuseUnknownOptions } from '../../../support/names.js';
import { bindValue } from '../../check/bind.js';
import { throughVisible } from '../../check/visible-rows.js';
import { type Condition, NEVER } from '../../condition/condition.js';
import type { Matching } from '../../condition/folding.js';
import { matchesText } from '../../condition/folding.js';
import { and, or } from '../../condition/logic.js';
import { compare } from '../../condition/tests.js';
import { type Column, columnAt, columnOf } from '../../model/model.js';
import { Invalid, UTC_READER } from '../../operand/operand.js';
import { valueTypeOf } from '../../operand/value-types.js';
import type { Predicate, Request, ValueSource } from '../../rules/rules.js';
import type { CommonOptions, Declared, Setting } from '../declared.js';
import { matchingOf, requireSql } from '../declared.js';
import type { FullTextOptions } from '../full-text.js';
import { findFullText, planFullText } from '../full-text.js';
import { operandFrom } from '../operand-spec.js';
import { searchTerms } from '../search-terms.js';

interface SearchOptions extends CommonOptions {
  readonly fullText?: boolean | FullTextOptions;
  readonly ignoreAccents?: boolean;
  readonly validate?: StandardSchemaV1;
}

type Finder = Pick<Predicate, 'weight' | 'scans' | 'build'>;

/** A path to a column, or the definition of a computed text. */
type Place = string | Declared;

export function search(paths: readonly Place[], options: SearchOptions = {}): Declared {
  return {
    options,
    takes: ['fullText', 'ignoreAccents', 'validate'],
    resolve(setting) {
      if (paths.length === 0) throw new Error('It lists no column to search.');
      const { fullText, ignoreAccents } = options;
      if (fullText && ignoreAccents)
        throw new Error('Full text treats accents as its language does, and takes no `ignoreAccents`.');
      const predicate: Predicate = {
        description: `Each word is found in at least one of ${paths.map(nameOf).join(', ')}.`,
        operand: operandFrom({ operand: 'String', validate: options.validate }, setting.typePrefix),
        ...(fullText
          ? byFullText(paths, fullText === true ? {} : fullText, setting)
          : byWords(paths, matchingOf(options, setting), setting)),
      };
      return { description: predicate.description, filter: { kind: 'value', predicate } };
    },
  };
}

function nameOf(place: Place): string {
  return typeof place === 'string' ? `\`${place}\`` : 'a computed text';
}

function sourceOf(place: Place, setting: Setting): ValueSource {
  if (typeof place === 'string') {
    const { relations, column } = columnAt(setting.model, place);
    return { hops: relations.map((relation) => setting.hop(relation)), column };
  }
  const { source, held = [] } = place?.resolve?.(setting) ?? {};
  const isGuarded = place?.options?.authorize || held.some((value) => value.authorize);
  if (!source?.derive || source.scans || source.parameter || isGuarded)
    throw new Error(
      'It takes paths to columns, and r.computed() definitions without a guard, an argument or an aggregate.',
    );
  return source;
}

function byWords(paths: readonly Place[], matching: Matching, setting: Setting): Finder {
  const places = paths.map((path) => {
    const source = sourceOf(path, setting);
    const { column } = source;

    if (column.isList || !['String', 'Int', 'BigInt'].includes(column.type) || column.native === 'inet') {
      throw new Error(
        `"${typeof path === 'string' ? path : column.name}" is neither text nor a whole number, so it cannot be searched.`,
      );
    }
    return {
      hops: source.hops,
      value: (request: Request) =>
        source.derive ? bindValue(source, request) : setting.withNativeType(column),
    };
  });
  const weight = (text: string): number => searchTerms(text).length * places.length;
  return {
    weight,
    scans: weight,
    build(text: string, request) {
      const found = mapAll(searchTerms(text), (term) =>
        after(
          mapAll(places, ({ hops, value }) =>
            after(value(request), (column) =>
              throughVisible(hops, findWord(column, term.text, matching, setting), request),
            ),
          ),
          or,
        ),
      );
      return after(found, and);
    },
  };
}

/** A word or a phrase is part of a text, but the whole of a number or a UUID. */
function findWord(column: Column, word: string, matching: Matching, { dialect }: Setting): Condition {
  const type = valueTypeOf(column, dialect);
  if (type.isText) return matchesText(column, ['', word, ''], matching);
  const value = type.parse(type.fromText(word), UTC_READER);
  return value instanceof Invalid ? NEVER : compare(column, 'equals', value);
}

function byFullText(names: readonly Place[], options: FullTextOptions, setting: Setting): Finder {
  const { model, dialect } = setting;
  const syntax = dialect.fullTextSyntax;
  if (!syntax) throw new Error(`Prisma has no full-text search on ${dialect.label}.`);
  refuseUnknownOptions(options, ['prefix', 'language', 'vector']);
  if (options.language !== undefined || options.vector !== undefined) {
    if (syntax !== 'tsquery')
      throw new Error(`${dialect.label} has no \`language\` or \`vector\` for full text.`);
    requireSql(setting, 'A `language` or a `vector`');
  }
  const columns = names.map((name) => {
    const column = typeof name !== 'string' || name.includes('.') ? undefined : columnOf(model, name);
    if (column?.type === 'String' && !column.isList) return column;
    throw new Error(
      `Full-text search takes the model's own text columns, and ${typeof name === 'string' ? `"${name}"` : nameOf(name)} is not one.`,
    );
  });
  const weight = (text: string): number => 1 + planFullText(text, syntax).literals.length * columns.length;
  return {
    weight,
    scans: weight,
    build: (text: string) => findFullText(columns, text, syntax, options),
  };
}
