package rpdg.data.block;

import org.jspecify.annotations.Nullable;

/** A map from columns to slots, in pages, so that unused stretches of columns cost nothing. */
final class ColumnIndex {
  static final int ABSENT = -1;

  private static final int PAGE_BITS = 10;
  private static final int PAGE = 1 << PAGE_BITS;

  /** Each slot plus 1. */
  private final int[] @Nullable [] pages;

  ColumnIndex(int width) {
    pages = new int[(width >> PAGE_BITS) + 1][];
  }

  int get(int column) {
    int[] page = pages[column >> PAGE_BITS];
    return page == null ? ABSENT : page[column & (PAGE - 1)] - 1;
  }

  void put(int column, int slot) {
    int[] page = pages[column >> PAGE_BITS];
    if (page == null) {
      page = new int[PAGE];
      pages[column >> PAGE_BITS] = page;
    }
    page[column & (PAGE - 1)] = slot + 1;
  }

  /** The columns that have a slot, ascending, given how many they are. */
  int[] columns(int count) {
    int[] columns = new int[count];
    int found = 0;
    for (int p = 0; p < pages.length; p++) {
      int[] page = pages[p];
      for (int i = 0; page != null && i < PAGE; i++) {
        if (page[i] != 0) {
          columns[found++] = (p << PAGE_BITS) + i;
        }
      }
    }
    return columns;
  }
}
