/** Gives buffers their places in the one memory. */

/** Two cache lines, so that no two buffers share one. */
const ALIGNMENT = 128;

interface Piece {
  address: number;
  size: number;
}

export class Heap {
  /** In the order of their addresses. */
  private readonly taken: Piece[] = [];

  constructor(
    private readonly start: number,
    private readonly end: number,
  ) {}

  private gaps(): Piece[] {
    const starts = [this.start, ...this.taken.map(({ address, size }) => address + size)];
    return starts.map((address, i) => ({ address, size: (this.taken[i]?.address ?? this.end) - address }));
  }

  get largestGap(): number {
    return this.gaps().reduce((largest, { size }) => Math.max(largest, size), 0);
  }

  /** The address of the first place that is large enough, if there is one. */
  take(bytes: number): number | undefined {
    const size = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    const gaps = this.gaps();
    const index = gaps.findIndex((gap) => gap.size >= size);
    if (index < 0) return undefined;
    const { address } = gaps[index];
    this.taken.splice(index, 0, { address, size });
    return address;
  }

  free(address: number): void {
    this.taken.splice(
      this.taken.findIndex((piece) => piece.address === address),
      1,
    );
  }
}
