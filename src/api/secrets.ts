/**
 * The calling bundle's passwords and tokens, encrypted with a key that the system keeps for the user. Where the system
 * has no keyring, and in a headless run, whatever would need that key rejects with an error named `NoKeyring`.
 */
export interface Secrets {
  /** Gives nothing for a key that has not been set. */
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string): Promise<void>;
  delete(key: string): Promise<void>;
}
