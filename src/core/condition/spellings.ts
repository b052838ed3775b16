import type { Column, Relation } from '../model/model.js';

// A collation may equate keys that JavaScript tells apart, such as `ann@x.test` and `Ann@x.test`.

/** Whether a foreign key may spell this key otherwise than its row does. */
export function hasSpellings(key: readonly Column[]): boolean {
  return key.some(({ type, native }) => type === 'String' && native !== 'uuid');
}

export function joinsByText({ columns, target }: Relation): boolean {
  return hasSpellings(columns?.target ?? target.key);
}

/** Gives the test of whether some collation could equate an `identityOf` with one of these. */
export function resembling(identities: Iterable<string>): (identity: string) => boolean {
  const outlines = new Set(Array.from(identities, outlineOf));
  return (identity) => {
    const outline = outlineOf(identity);
    return outline === undefined ? outlines.size > 0 : outlines.has(outline) || outlines.has(undefined);
  };
}

/** What is left without case, punctuation and padding. Beyond ASCII, only the database knows. */
function outlineOf(identity: string): string | undefined {
  return /[^ -~]|\\/.test(identity) ? undefined : identity.toLowerCase().replace(/[^a-z1-9]/g, '');
}
