import type { Column, Model } from '../../core/model/model.js';
import { looseName } from '../../support/names.js';
import { pascalCase, singular, wordsOf } from './names.js';
import { sensitiveColumn } from './sensitive.js';

// Guesses at what a column is for, from its name and type.

const PROSE_WORDS = /^(name|title|subject|label|headline|description|summary|body|content|text)$/;

function hasWord(name: string, words: RegExp): boolean {
  return wordsOf(name.replace(/\d+/g, '_')).some((word) => words.test(word));
}

export function marksDeletion({ name, type, nullable }: Column): boolean {
  return type === 'DateTime' && nullable && looseName(name) === 'deletedat';
}

export function canBeOffered(column: Column): boolean {
  const isComparable =
    column.type !== 'Bytes' &&
    column.type !== 'Json' &&
    column.quirk !== 'opaque' &&
    column.quirk !== 'zoned';
  return isComparable && !marksDeletion(column);
}

export function isOffered(column: Column, model: Model): boolean {
  return canBeOffered(column) && !sensitiveColumn(column, model);
}

function isText({ type, isList, native }: Column): boolean {
  return type === 'String' && !isList && !native;
}

export function isSearchable(column: Column): boolean {
  return isText(column) && hasWord(column.name, PROSE_WORDS);
}

export function hasFewValues({ type }: Column): boolean {
  return type === 'Enum' || type === 'Boolean';
}

/** The text by which people know a row. */
export function labelOf(model: Model): Column | undefined {
  // `category_name` may be on `categories` and on `product_categories`.
  const words = wordsOf(singular(pascalCase(model.name)));
  const nouns = [words.join(''), wordsOf(model.name).join(''), ...words.slice(-1)];
  const own = (suffix: string): string[] => nouns.map((noun) => noun + suffix);
  const texts = [...model.columns.values()].filter((column) => isText(column) && isOffered(column, model));
  return [
    ...[
      'name',
      'displayname',
      'fullname',
      'username',
      ...own('name'),
      ...own(''),
      'lastname',
      'title',
      'label',
    ],
    ...[...own('title'), ...own('label'), 'companyname', ...own('description')],
  ]
    .map((wanted) => texts.find(({ name }) => wordsOf(name).join('') === wanted))
    .find(Boolean);
}
