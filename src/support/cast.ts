/**
 * The library's one cast. It belongs only where types inferred for the app (Prisma's, Pothos's, a
 * refiner's) meet the untyped code that serves every app.
 */
export function cast<T>(value: unknown): T {
  return value as T;
}
