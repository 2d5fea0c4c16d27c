/** What can stand in a placeholder. Numbers and dates are written as the locale writes them. */
export type MessageValue = string | number | boolean | Date;

/** Maps the key of a text to the values of its placeholders. `penumbra types` fills it in from the .properties files. */
export interface MessageValues {}

/** Any string, until `penumbra types` has found some keys. */
type MessageKey = [keyof MessageValues] extends [never] ? string : keyof MessageValues;

/** The calling bundle's texts, from the .properties files that also translate its plugin.xml. */
export interface Messages {
  /** The user's language as a BCP 47 tag, such as `de` or `de-CH`. It can be passed to `Intl`. */
  readonly locale: string;
  /**
   * The text in the user's language, with its placeholders filled in. The syntax is ICU MessageFormat. If the
   * translation is missing or broken, the original text is used. An unknown key is logged, and the key itself is
   * returned.
   */
  get<Key extends MessageKey>(
    key: Key,
    ...values: Key extends keyof MessageValues
      ? {} extends MessageValues[Key]
        ? [values?: MessageValues[Key]]
        : [values: MessageValues[Key]]
      : [values?: Readonly<Record<string, MessageValue>> | readonly MessageValue[]]
  ): string;
}
