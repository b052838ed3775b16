/** One line of a decision's table. */
export interface Rule<Facts, Shape extends string> {
  readonly reason: string;
  /** The reason as a sentence. */
  readonly because: string;
  readonly shape: Shape;
  readonly when: (facts: Facts) => boolean;
}

/** What was decided for one part of a read, and why. */
export interface Choice<Shape extends string = string> extends Omit<Rule<never, Shape>, 'when'> {
  readonly subject: string;
}

/** The first rule that applies. Every possible shape gives the same rows, so the rules bear only on speed. */
export function decide<Facts, Shape extends string>(
  subject: string,
  rules: readonly Rule<Facts, Shape>[],
  facts: Facts,
  isPossible: (shape: Shape) => boolean = () => true,
): Choice<Shape> {
  const rule = rules.find(({ shape, when }) => isPossible(shape) && when(facts));
  if (!rule) throw new Error(`No rule covers ${subject}.`);
  return { subject, shape: rule.shape, reason: rule.reason, because: rule.because };
}

export const OTHERWISE = (): boolean => true;
