/** What a contribution to `__ID__.greeters` implements. Other bundles import it from `__ID__.api`. */
export interface Greeter {
  greet(name: string): string | Promise<string>;
}
