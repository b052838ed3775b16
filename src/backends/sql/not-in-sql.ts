/** A piece of an app's own `where` for which there is no SQL. It is never skipped. */
export class NotInSql extends Error {
  constructor(piece: string) {
    super(
      `This request needs SQL, and ${piece} cannot be written in it. Say the same with a definition, or with a filter's \`sql\`.`,
    );
  }
}
