/** An option that is code, such as a MAC function: how TypeScript spells it, and how to get its value. */
export class Expression {
  constructor(
    readonly source: string,
    readonly evaluate: () => Promise<unknown>,
  ) {}
}
