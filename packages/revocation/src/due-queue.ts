/** A binary heap that gives the item with the earliest `due` first. */
export class DueQueue<Item extends { due: number }> {
  private readonly items: Item[] = [];

  first(): Item | undefined {
    return this.items[0];
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    while (at > 0) {
      const parentAt = (at - 1) >> 1;
      const parent = items[parentAt] as Item;
      if (parent.due <= item.due) break;
      items[at] = parent;
      at = parentAt;
    }
    items[at] = item;
  }

  dropFirst(): void {
    const { items } = this;
    const last = items.pop();
    if (!last || items.length === 0) return;
    let at = 0;
    for (let childAt = 1; childAt < items.length; childAt = 2 * at + 1) {
      const right = items[childAt + 1];
      if (right && right.due < (items[childAt] as Item).due) childAt++;
      const child = items[childAt] as Item;
      if (last.due <= child.due) break;
      items[at] = child;
      at = childAt;
    }
    items[at] = last;
  }
}
