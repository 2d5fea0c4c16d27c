/** Synchronous events between the platform's own parts. Plug-ins subscribe through `Scope.listen`. */
export class Emitter<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  get isUnheard(): boolean {
    return this.listeners.size === 0;
  }

  /** Returns the function that unsubscribes. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of Array.from(this.listeners)) if (this.listeners.has(listener)) listener(value);
  }
}

/** An emitter for each key, so that an event costs nothing for those who listen to other keys. */
export class Switchboard<Value> {
  private readonly lines = new Map<string, Emitter<Value>>();

  on(key: string, listener: (value: Value) => void): () => void {
    const line = this.lines.get(key) ?? new Emitter();
    this.lines.set(key, line);
    const off = line.on(listener);
    return () => {
      off();
      if (line.isUnheard && this.lines.get(key) === line) this.lines.delete(key);
    };
  }

  emit(key: string, value: Value): void {
    this.lines.get(key)?.emit(value);
  }
}
