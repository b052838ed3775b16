import pluralize from 'pluralize';
import { capitalize, looseName, uncapitalize } from '../../support/names.js';

/** The words of a name in any style, in lower case. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** A name that already is one stays as it is. One with no Latin letter to start it gets a word that has. */
export function pascalCase(name: string): string {
  if (/^[A-Z][A-Za-z\d]*$/.test(name) && /[a-z]/.test(name)) return name;
  const joined = wordsOf(name.normalize('NFD').replace(/\p{M}/gu, '')).map(capitalize).join('');
  return /^[A-Z]/.test(joined) ? joined : `Item${joined}`;
}

export function camelCase(name: string): string {
  return uncapitalize(pascalCase(name).replace(/^[A-Z]+(?![a-z])/, (acronym) => acronym.toLowerCase()));
}

export function plural(name: string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => pluralize.plural(word));
}

export function singular(name: string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => pluralize.singular(word));
}

/** Names that must differ, as URLs compare them. */
export class Namespace {
  readonly #taken: Set<string>;

  /** `suffix` is added to a name until it is free. */
  constructor(
    reserved: readonly string[],
    private readonly suffix: string,
  ) {
    this.#taken = new Set(reserved.map(looseName));
  }

  take(wanted: string, suffix: string = this.suffix): string {
    let name = wanted;
    while (this.#taken.has(looseName(name))) name += suffix;
    this.#taken.add(looseName(name));
    return name;
  }
}
