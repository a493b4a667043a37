/** Binary search: the index of the first item for which `isBefore` is false. */
export function bisect<Item>(sorted: ArrayLike<Item>, isBefore: (item: Item, at: number) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(sorted[middle] as Item, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
