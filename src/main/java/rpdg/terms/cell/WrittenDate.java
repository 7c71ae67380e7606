package rpdg.terms.cell;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A date as its cell has it.
 *
 * @param time on the writer's clock
 * @param shortYear whether the year has only two digits
 * @param offset of that clock from UTC; null if the cell names none
 */
public record WrittenDate(
    LocalDateTime time, boolean shortYear, @Nullable ZoneOffset offset, Mark mark) {
  /** What tells of the writer's zone. */
  public enum Mark {
    /** Nothing, or an offset such as {@code -05:00}: the time is the writer's own. */
    LOCAL,
    /** {@code Z} or {@code UTC}, in which programs write the times of any place. */
    UNIVERSAL,
    /** A typed timestamp, which has no clock of its own and is given in UTC. */
    INSTANT
  }
}
