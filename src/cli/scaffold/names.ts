import anyAscii from 'any-ascii';
import pluralize from 'pluralize';
import { capitalize, looseName, uncapitalize } from '../../support/names.js';

/** pluralize would make `datum`, `medium` and `canva` of these. */
const HAS_NO_SINGULAR = /^(\w*data|media|analytics|canvas|lens|sms|gps|dns)$/i;

/** The words of a name in any style and script, in lower-case ASCII. */
export function wordsOf(name: string): string[] {
  return (anyAscii(name).match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) =>
    word.toLowerCase(),
  );
}

/** A name that already is one stays as it is. One with no letter to start it gets a word that has. */
export function pascalCase(name: string): string {
  if (/^[A-Z][A-Za-z\d]*$/.test(name) && /[a-z]/.test(name)) return name;
  const joined = wordsOf(name).map(capitalize).join('');
  return /^[A-Z]/.test(joined) ? joined : `Item${joined}`;
}

export function camelCase(name: string): string {
  return uncapitalize(pascalCase(name).replace(/^[A-Z]+(?![a-z])/, (acronym) => acronym.toLowerCase()));
}

export function plural(name: string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => pluralize.plural(word));
}

export function singular(name: string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) =>
    HAS_NO_SINGULAR.test(word) ? word : pluralize.singular(word),
  );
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
