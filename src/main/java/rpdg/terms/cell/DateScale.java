package rpdg.terms.cell;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/**
 * How a column's dates become days since 1970-01-01: their century, and the clock that counts.
 *
 * @param firstYear the earliest of the hundred years that two digits may mean, or {@link #UNKNOWN}
 * @param zone that in which a time in UTC is read
 */
public record DateScale(
    int firstYear,
    Clock clock,
    @JsonSerialize(using = ToStringSerializer.class) @JsonDeserialize(converter = ZoneOfName.class)
        ZoneId zone)
    implements Serializable {
  public static final int UNKNOWN = 0;

  /** For a column of which nothing is known yet. */
  public static final DateScale DEFAULT = new DateScale(1969, Clock.UNZONED, ZoneOffset.UTC);

  static final DateScale FORMAT_1 = new DateScale(1969, Clock.UTC, ZoneOffset.UTC);

  private static final double SECONDS_A_DAY = 86_400;

  /**
   * What the training cells showed of their zone. But for {@link #UTC}, local times stay as
   * written.
   */
  public enum Clock {
    /** They named none. A typed timestamp is read in Spark's zone, as that is how Spark made it. */
    UNZONED,
    /** Their offsets were those of one zone. */
    ZONED,
    /** No zone has all their offsets, so a typed timestamp has lost its local hour. */
    MANY_ZONES,
    /** Every time is moved to UTC, as models of format 1 do. */
    UTC
  }

  public DateScale from(int year) {
    return new DateScale(year, clock, zone);
  }

  /** The same, for the typed timestamps of a Spark session that is set to a zone. */
  public DateScale inSession(ZoneId session) {
    return clock == Clock.UNZONED ? new DateScale(firstYear, clock, session) : this;
  }

  int year(int twoDigits) {
    return firstYear + Math.floorMod(twoDigits - firstYear, 100);
  }

  /** NaN for no date, and for one whose century or local hour cannot be told. */
  public double days(@Nullable WrittenDate date) {
    if (date == null
        || (date.shortYear() && firstYear == UNKNOWN)
        || (date.mark() == WrittenDate.Mark.INSTANT && clock == Clock.MANY_ZONES)) {
      return Double.NaN;
    }
    boolean moved =
        switch (date.mark()) {
          case LOCAL -> clock == Clock.UTC;
          case UNIVERSAL -> clock == Clock.ZONED;
          case INSTANT -> true;
        };
    ZoneOffset offset = date.offset();
    LocalDateTime time =
        moved && offset != null
            ? LocalDateTime.ofInstant(date.time().toInstant(offset), zone)
            : date.time();
    return ((double) time.toEpochSecond(ZoneOffset.UTC)
            + time.get(ChronoField.NANO_OF_SECOND) / 1e9)
        / SECONDS_A_DAY;
  }

  /** Jackson reads no zone without a further module. */
  static final class ZoneOfName extends StdConverter<String, ZoneId> {
    @Override
    public ZoneId convert(String name) {
      return ZoneId.of(name);
    }
  }
}
