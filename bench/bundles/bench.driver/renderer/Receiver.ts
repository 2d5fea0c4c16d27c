export class Receiver {
  private inOrder = 0;
  private arrivedAt = 0;

  received({ index, timed }: { index: number; timed?: boolean }): void {
    if (index === this.inOrder) this.inOrder++;
    if (timed) this.arrivedAt = performance.now();
  }

  report(): { inOrder: number; arrivedAt: number } {
    const { inOrder, arrivedAt } = this;
    this.inOrder = 0;
    return { inOrder, arrivedAt };
  }
}
