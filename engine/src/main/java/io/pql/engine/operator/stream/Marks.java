package io.pql.engine.operator.stream;

/**
 * A set of positions, at under two bits each, that counts and finds its members in logarithmic
 * time.
 */
final class Marks {
  private final long[] words;

  /** A Fenwick tree of how many bits each word has, from entry 1. */
  private final int[] sums;

  private int count;

  /** An empty set of positions below {@code size}. */
  Marks(int size) {
    words = new long[size / Long.SIZE + 1];
    sums = new int[words.length + 1];
  }

  boolean has(int position) {
    return (words[position / Long.SIZE] & (1L << position)) != 0;
  }

  /** Adds a position that it lacks, or removes one that it has. */
  void flip(int position) {
    int by = has(position) ? -1 : 1;
    words[position / Long.SIZE] ^= 1L << position;
    count += by;
    for (int node = position / Long.SIZE + 1; node < sums.length; node += node & -node) {
      sums[node] += by;
    }
  }

  /** How many members are less than a position. */
  int before(int position) {
    int total = Long.bitCount(words[position / Long.SIZE] & ((1L << position) - 1));
    for (int node = position / Long.SIZE; node > 0; node -= node & -node) {
      total += sums[node];
    }
    return total;
  }

  /** The member that so many are less than. */
  int nth(int index) {
    int word = 0;
    int left = index;
    for (int step = Integer.highestOneBit(words.length); step > 0; step /= 2) {
      if (word + step < sums.length && sums[word + step] <= left) {
        word += step;
        left -= sums[word];
      }
    }
    long bits = words[word];
    for (; left > 0; left--) {
      bits &= bits - 1;
    }
    return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
  }

  /** The least member from a position on, or {@link Integer#MAX_VALUE}. */
  int next(int position) {
    long rest = words[position / Long.SIZE] >>> position;
    if (rest != 0) {
      return position + Long.numberOfTrailingZeros(rest);
    }
    int index = before(position);
    return index < count ? nth(index) : Integer.MAX_VALUE;
  }
}
