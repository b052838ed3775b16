export interface Context {
  readonly isAdmin: boolean;
  readonly userId: number | undefined;
}

/** A demo, not authentication: the bearer tokens `admin` and `user-<id>` are simply believed. */
export function contextOf(request: Request): Context {
  const [, token, id] =
    /^Bearer (admin|user-(\d{1,9}))$/.exec(request.headers.get('authorization') ?? '') ?? [];
  return { isAdmin: token === 'admin', userId: id === undefined ? undefined : Number(id) };
}
