/** A word of a search, or a phrase without its quotes. */
export interface SearchTerm {
  readonly text: string;
  readonly isPhrase: boolean;
}

/** A quote opens a phrase only before a word and closes it only after one, so that `5"` stays text. */
const TERM = /["“”„]\s*([^"“”„\s][^"“”„]*)["“”](?![\p{L}\p{N}])|\S+/gu;

export function searchTerms(search: string): SearchTerm[] {
  const terms = new Map<string, SearchTerm>();
  for (const [whole, phrase] of search.matchAll(TERM)) {
    terms.set(whole, { text: phrase?.trimEnd() ?? whole, isPhrase: phrase !== undefined });
  }
  return [...terms.values()];
}
