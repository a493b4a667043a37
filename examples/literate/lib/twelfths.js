// # The rule of twelfths
//
// A tide does not rise evenly. It starts slowly, hurries in the middle, and slows again, and sailors have
// long had a way to reckon it without [a table](../table.py).

// Of its whole range, the water rises this many *twelfths* in each of six hours.
const TWELFTHS = [1, 2, 3, 3, 2, 1];

/**
 * The height of the water, some hours after low tide.
 *
 * @param low the height at low water, in metres
 * @param high the height at high water
 * @param hours whole hours, from 0 to 6
 */
export function heightAfter(low, high, hours) {
  const risen = TWELFTHS.slice(0, hours).reduce((sum, each) => sum + each, 0);
  return low + ((high - low) * risen) / 12;
}

// ## How close it is
//
// The rule stands in for a cosine, and on the hour is within 2% of the range:
// \[ h(t) = \frac{1 - \cos(\pi t / 6)}{2} \]
export function exactly(low, high, hours) {
  const risen = (1 - Math.cos((Math.PI * hours) / 6)) / 2;
  return low + (high - low) * risen;
}
