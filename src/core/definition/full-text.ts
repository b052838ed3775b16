import type { FullTextIndex } from '../condition/condition.js';
import { ALWAYS, type Condition, NEVER } from '../condition/condition.js';
import { and, not, or } from '../condition/logic.js';
import { fullText, matches } from '../condition/tests.js';
import type { FullTextSyntax } from '../model/dialects.js';
import type { Column } from '../model/model.js';
import { searchTerms } from './search-terms.js';

export interface FullTextOptions extends FullTextIndex {
  /** Whether a word also finds those that start with it. */
  readonly prefix?: boolean;
}

/** A search, split into what the database's full text can find and what must be matched as text. */
export interface FullTextPlan {
  /** In the database's query language. Empty if there is nothing for it to find. */
  readonly query: string;
  readonly literals: readonly string[];
}

interface Syntax {
  /** `chunks` hold no white space, and each has a letter or a digit. */
  plan(chunks: readonly string[], prefix: boolean): FullTextPlan;
  /** Writes the opposite query, where a query may turn out to hold only stop words. */
  readonly negate?: (query: string) => string;
}

const LETTER_OR_DIGIT = /[\p{L}\p{Nd}]/u;
/** `😀` and `½` mean something to the caller, and nothing to a full-text parser. */
const SYMBOL = /[\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}]/u;
const TOKEN = /[\p{L}\p{N}\p{M}_]+/gu;
/** Tokens that only mean something together: `3.5`, `ann@shop.test`, `C++`. */
const WORD = new RegExp(`${TOKEN.source}(?:[.@]${TOKEN.source})*[+#]*`, 'gu');

const MARKUP = /<\/?[a-z][^<>]*>|&#?\w+;/gi;
const LONGEST_LEXEME_BYTES = 2046;

const tsquery: Syntax = {
  plan(chunks, prefix) {
    const isParsed = (chunk: string): boolean =>
      LETTER_OR_DIGIT.test(chunk.replace(MARKUP, '')) &&
      new TextEncoder().encode(chunk).length <= LONGEST_LEXEME_BYTES;
    return {
      query: chunks
        .filter(isParsed)
        .map((chunk) => anyReadingOf(chunk, prefix))
        .join(' & '),
      literals: chunks.filter((chunk) => !isParsed(chunk)),
    };
  },
  negate: (query) => `!(${query})`,
};

/** In quotes, PostgreSQL splits a chunk as it split the row. */
function anyReadingOf(chunk: string, prefix: boolean): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '$&$&')}'${prefix ? ':*' : ''}`;
  const readings = new Set([
    quoted(chunk),
    // These begin a path only at the very start of a text.
    quoted(chunk.replace(/^[~.]/, ' $&')),
    // Lets `red-fox` find "red fox". A URL's scheme is never indexed.
    wordsOf(chunk.replace(/[a-z]+:\/\/(?=\w)/gi, ' '))
      .map(quoted)
      .join(' & '),
  ]);
  return `(${[...readings].join(' | ')})`;
}

// InnoDB's defaults. A required token that its index leaves out matches no row.
const INDEXED_TOKEN = /^[\0-\uffff]{3,84}$/u;
const STOP_WORDS: ReadonlySet<string> = new Set(
  `a about an are as at be by com de en for from how i in is it la of on or that the this to und was what
  when where who will with www`.split(/\s+/),
);

const booleanMode: Syntax = {
  plan(chunks, prefix) {
    const isStopWord = (token: string): boolean => STOP_WORDS.has(token.toLowerCase());
    const isIndexed = (token: string): boolean => INDEXED_TOKEN.test(token) && !isStopWord(token);
    const tokensOf = (word: string): string[] => word.match(TOKEN) ?? [];
    const isOneIndexedToken = (word: string): boolean =>
      tokensOf(word).length === 1 && tokensOf(word).every(isIndexed);

    const words = chunks.flatMap(wordsOf).filter((word) => !isStopWord(word));
    const required = new Set(words.flatMap(tokensOf).filter(isIndexed));
    return {
      query: Array.from(required, (token) => `+${token}${prefix ? '*' : ''}`).join(' '),
      literals: words.filter((word) => !isOneIndexedToken(word)),
    };
  },
};

const SYNTAXES: Readonly<Record<FullTextSyntax, Syntax>> = { tsquery, booleanMode };

function wordsOf(chunk: string): string[] {
  return chunk.match(WORD) ?? [];
}

export function planFullText(search: string, syntax: FullTextSyntax, prefix = false): FullTextPlan {
  const terms = searchTerms(search);
  const chunks = [...new Set(terms.flatMap(({ text }) => text.split(/\s+/)))];
  const { query, literals } = SYNTAXES[syntax].plan(
    chunks.filter((chunk) => LETTER_OR_DIGIT.test(chunk)),
    prefix,
  );
  const symbols = chunks.filter((chunk) => !LETTER_OR_DIGIT.test(chunk) && SYMBOL.test(chunk));
  // The databases' own phrases skip stop words and short words, and PostgreSQL's run across columns.
  const phrases = terms.filter((term) => term.isPhrase).map((term) => term.text);
  return { query, literals: [...new Set([...literals, ...symbols, ...phrases])] };
}

/** The rows that have every word of the search in at least one of the columns. */
export function findFullText(
  columns: readonly Column[],
  search: string,
  syntax: FullTextSyntax,
  { prefix, language, vector }: FullTextOptions,
): Condition {
  if (search === '') return ALWAYS;
  const { query, literals } = planFullText(search, syntax, prefix);
  const index = (language ?? vector) === undefined ? undefined : { language, vector };
  if (literals.length === 0) return query === '' ? NEVER : fullText(columns, query, index);

  const texts = literals.map((text) => or(columns.map((column) => matches(column, ['', text, ''], false))));
  if (query === '') return and(texts);
  // A query of stop words matches no row, and nor does its opposite. The literals then decide alone.
  const opposite = SYNTAXES[syntax].negate?.(query);
  return and([
    opposite ? not(fullText(columns, opposite, index)) : fullText(columns, query, index),
    ...texts,
  ]);
}
