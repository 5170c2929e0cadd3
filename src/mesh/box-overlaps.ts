import { norm, subtract, type Bounds } from './vector.ts';

/** Calls `visit` once for each pair of boxes that overlap. The boxes are sorted into columns, and each is swept. */
export function forOverlaps(boxes: Bounds[], visit: (first: number, second: number) => void): void {
  const sizes = Float32Array.from(boxes, ([low, high]) => norm(subtract(high, low))).sort();
  // A face that has been flung far must not fill a vast number of columns.
  const width = Math.max(4 * sizes[sizes.length >> 1], sizes.at(-1)! / 16);
  if (!(width > 0 && width < Infinity)) return;
  const cellOf = (coordinate: number) => Math.floor(coordinate / width);
  const keyOf = (x: number, y: number) => x * 2 ** 24 + y;
  const columns = new Map<number, number[]>();
  boxes.forEach(([low, high], box) => {
    for (let x = cellOf(low[0]); x <= cellOf(high[0]); x++) {
      for (let y = cellOf(low[1]); y <= cellOf(high[1]); y++) {
        if (!columns.get(keyOf(x, y))?.push(box)) columns.set(keyOf(x, y), [box]);
      }
    }
  });
  for (const [key, column] of columns) {
    column.sort((a, b) => boxes[a][0][2] - boxes[b][0][2]);
    column.forEach((box, i) => {
      const [low, high] = boxes[box];
      for (let j = i + 1; j < column.length && boxes[column[j]][0][2] <= high[2]; j++) {
        const [otherLow, otherHigh] = boxes[column[j]];
        const x = Math.max(low[0], otherLow[0]);
        const y = Math.max(low[1], otherLow[1]);
        const overlap = x <= Math.min(high[0], otherHigh[0]) && y <= Math.min(high[1], otherHigh[1]);
        if (overlap && keyOf(cellOf(x), cellOf(y)) === key) visit(box, column[j]);
      }
    });
  }
}
