package rpdg.terms.cell;

/** A way to turn a cell into a number. Each has a rival that reads some cells differently. */
public enum CellFormat {
  /** As in 1,234.5. */
  POINT,
  /** As in 1.234,5. */
  COMMA,
  /** Dates, as in 31/01/2024. */
  DAY_FIRST,
  /** Dates, as in 01/31/2024. */
  MONTH_FIRST;

  public boolean isDate() {
    return this == DAY_FIRST || this == MONTH_FIRST;
  }

  public CellFormat rival() {
    return switch (this) {
      case POINT -> COMMA;
      case COMMA -> POINT;
      case DAY_FIRST -> MONTH_FIRST;
      case MONTH_FIRST -> DAY_FIRST;
    };
  }

  /** The finite value of a trimmed cell, or NaN if it has none in this reading. */
  public double value(Object cell) {
    if (cell instanceof PlainNumber number) {
      return this == POINT
          ? number.value()
          : this == COMMA ? number.withDecimalComma() : Double.NaN;
    }
    if (isDate()) {
      return DateScale.DEFAULT.days(Dates.read(cell, this == DAY_FIRST, DateScale.DEFAULT));
    }
    if (cell instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number.doubleValue() : Double.NaN;
    }
    return cell instanceof String text ? Numbers.parse(text, this == COMMA) : Double.NaN;
  }

  /** The value in this reading, or else in its rival. */
  public double valueOrRival(Object cell) {
    double value = value(cell);
    return Double.isNaN(value) ? rival().value(cell) : value;
  }

  /** Whether a cell is a number or a date in any reading. */
  public static boolean fitsAny(Object cell) {
    return !Double.isNaN(POINT.valueOrRival(cell)) || !Double.isNaN(DAY_FIRST.valueOrRival(cell));
  }
}
