/** An option that is code, such as a MAC function: how TypeScript spells it, and how to get its value. */
export class Expression {
  constructor(
    readonly source: string,
    readonly evaluate: () => Promise<unknown>,
    /** The module that exports `source`, if that is a name to import. */
    readonly from?: string,
  ) {}
}
