export function priceOf(item) {
  if ('cost' in item) console.warn('item.cost is deprecated, use item.price');
  return item.price ?? item.cost;
}

export function checkOut(items) {
  const total = items.reduce((sum, item) => sum + priceOf(item), 0);
  if (total > 100) console.warn(`order ${crypto.randomUUID()} needs a review: ${total} EUR`);
  return total;
}
