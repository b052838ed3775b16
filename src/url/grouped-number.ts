/** `1,000` or `0,05`, but not `01,02`, where every number is padded. */
const GROUPED_NUMBER = /(?:^|,)\s*[+-]?(?:0|[1-9]\d*),\s*0\d/;

/** Whether what would be split into a list may be one number, written with a comma. */
export function mayBeOneNumber(list: string, separator: string): boolean {
  return separator === ',' && GROUPED_NUMBER.test(list);
}
