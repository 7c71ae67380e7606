package rpdg.job.features;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.WrittenDate;

/** What a column's dates show of their century and their zone. */
final class DateProfile implements Serializable {
  private static final long serialVersionUID = 1;

  /** Dates of two digits are taken to lie no further ahead than so many years. */
  private static final int YEARS_AHEAD = 10;

  /** Fewer years in a row may lack a date by chance. */
  private static final int LEAST_BREAK = 3;

  /** Clocks are changed on a quarter of an hour. */
  private static final long QUARTER_HOUR = 900;

  private final BitSet shortYears = new BitSet();
  private final Map<ZoneOffset, RoaringBitmap> quartersByOffset = new HashMap<>();

  /** The first cell whose year has two digits. */
  @Nullable Example firstShortYear;

  private int least = Integer.MAX_VALUE;
  private int greatest = Integer.MIN_VALUE;
  private boolean unzoned;

  void add(WrittenDate date, Object cell, Place place) {
    int year = date.time().getYear();
    least = Math.min(least, year);
    greatest = Math.max(greatest, year);
    if (date.shortYear()) {
      shortYears.set(year % 100);
      firstShortYear = firstShortYear == null ? Example.of(cell, place) : firstShortYear;
    }
    ZoneOffset offset = date.offset();
    if (offset == null) {
      unzoned = true;
    } else {
      quarters(offset).add((int) Math.floorDiv(date.time().toEpochSecond(offset), QUARTER_HOUR));
    }
  }

  private RoaringBitmap quarters(ZoneOffset offset) {
    return quartersByOffset.computeIfAbsent(offset, absent -> new RoaringBitmap());
  }

  void merge(DateProfile later) {
    shortYears.or(later.shortYears);
    later.quartersByOffset.forEach((offset, quarters) -> quarters(offset).or(quarters));
    firstShortYear = firstShortYear == null ? later.firstShortYear : firstShortYear;
    least = Math.min(least, later.least);
    greatest = Math.max(greatest, later.greatest);
    unzoned |= later.unzoned;
  }

  DateScale timeline(int thisYear) {
    int firstYear = shortYears.isEmpty() ? centuryAround(thisYear) : centuryOfShortYears(thisYear);
    if (quartersByOffset.isEmpty()) {
      return DateScale.DEFAULT.from(firstYear);
    }
    return Stream.concat(
            quartersByOffset.keySet().stream(),
            ZoneId.getAvailableZoneIds().stream().sorted().map(ZoneId::of))
        .filter(zone -> !unzoned && hasEveryOffset(zone))
        .findFirst()
        .map(zone -> new DateScale(firstYear, DateScale.Clock.ZONED, zone))
        .orElseGet(() -> new DateScale(firstYear, DateScale.Clock.MANY_ZONES, ZoneOffset.UTC));
  }

  private boolean hasEveryOffset(ZoneId zone) {
    return quartersByOffset.entrySet().stream()
        .allMatch(
            each ->
                each.getValue().stream()
                    .mapToObj(quarter -> Instant.ofEpochSecond(quarter * QUARTER_HOUR))
                    .allMatch(time -> zone.getRules().getOffset(time).equals(each.getKey())));
  }

  /** A hundred years that hold all these dates, for a later file that gives only two digits. */
  private int centuryAround(int thisYear) {
    int recent = thisYear + YEARS_AHEAD - 99;
    if (least >= recent && greatest <= recent + 99) {
      return recent;
    }
    return greatest - least < 100 ? least - (99 - (greatest - least)) / 2 : DateScale.UNKNOWN;
  }

  /**
   * Years of two digits lie on a circle, which must be cut between now and the near future. The cut
   * has to fall in a break without dates, and one that is at least half as long as any other.
   */
  private int centuryOfShortYears(int thisYear) {
    int longest = IntStream.range(0, 100).map(this::breakAfter).max().orElseThrow();
    int last =
        IntStream.rangeClosed(thisYear, thisYear + YEARS_AHEAD)
            .reduce((a, b) -> breakAfter(b) >= breakAfter(a) ? b : a)
            .orElseThrow();
    return breakAfter(last) >= Math.max(LEAST_BREAK, longest / 2) ? last - 99 : DateScale.UNKNOWN;
  }

  /** The years in a row without a date, around the end of this one. */
  private int breakAfter(int year) {
    int before = year;
    int after = year + 1;
    while (!shortYears.get(Math.floorMod(before, 100))) {
      before--;
    }
    while (!shortYears.get(after % 100)) {
      after++;
    }
    return after - before - 1;
  }
}
