/** What a caller learns when the database gives up on a statement. */
export const TIMEOUT = {
  code: 'TIMEOUT',
  message: 'The request took too long. Narrow it, or try again later.',
};
