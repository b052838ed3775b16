/** `1,000` or `0,05`, but not `01,02`, where every number is padded. */
const WITH_LEADING_ZERO = /(?:^|,)\s*[+-]?(?:0|[1-9]\d*),\s*0\d/;
/** `1,234.50` or `1.234,50`. */
const WITH_BOTH_MARKS = /^\s*[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.|(?:\.\d{3})+,)\d+\s*$/;
/** After one of these keys, `100,250.50` is surely two numbers. */
export const TAKES_SEVERAL: RegExp = /^(?:(?:not[-_]?)?(?:in|between)|has[-_]?(?:some|every)|edges)$/i;

/** Whether what would be split into a list may be one number, written with a comma. */
export function mayBeOneNumber(list: string, separator: string, takesSeveral: boolean): boolean {
  return separator === ',' && (WITH_LEADING_ZERO.test(list) || (!takesSeveral && WITH_BOTH_MARKS.test(list)));
}
