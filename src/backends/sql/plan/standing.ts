/** Where a test stands in its `WHERE`. */
export interface Standing {
  readonly negated: boolean;
  /** Whether every row of the result must pass it. */
  readonly isRequired: boolean;
  /** Whether it is itself what makes the rows few. */
  readonly isAnchor?: boolean;
}

export const REQUIRED: Standing = { negated: false, isRequired: true };
export const OPTIONAL: Standing = { negated: false, isRequired: false };
