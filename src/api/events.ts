/** Something to release early. Whatever is left is released when its bundle stops. */
export interface Disposable {
  dispose(): void | Promise<void>;
}

/** State that lives in the main process and can be followed from any. Views use `useLive`. */
export interface Live<Value> {
  read(): Promise<Value>;
  /** Changes in quick succession are announced once. */
  onChange(listener: () => void): Disposable;
}
