/** Synchronous events between the platform's own parts. Plug-ins subscribe through `Scope.listen`. */
export class Emitter<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** Returns the function that unsubscribes. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of Array.from(this.listeners)) if (this.listeners.has(listener)) listener(value);
  }
}
