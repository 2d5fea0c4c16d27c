/** Synchronous events between the platform's own parts. Plug-ins subscribe through `Scope.listen`. */
export class Emitter<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  get isEmpty(): boolean {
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
export class KeyedEmitter<Value> {
  private readonly emitters = new Map<string, Emitter<Value>>();

  on(key: string, listener: (value: Value) => void): () => void {
    const emitter = this.emitters.get(key) ?? new Emitter();
    this.emitters.set(key, emitter);
    const off = emitter.on(listener);
    return () => {
      off();
      if (emitter.isEmpty && this.emitters.get(key) === emitter) this.emitters.delete(key);
    };
  }

  emit(key: string, value: Value): void {
    this.emitters.get(key)?.emit(value);
  }
}
