package rpdg.terms.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellFormatTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          -12          | -12      | -12
          1.5e3        | 1500     | NaN
          1,5E+3       | NaN      | 1500
          1,234        | 1234     | 1.234
          1.234        | 1.234    | 1234
          0.234        | 0.234    | NaN
          1.234.567,5  | NaN      | 1234567.5
          1'234.5      | 1234.5   | NaN
          12,34,567    | 1234567  | NaN
          1 234,5 €    | NaN      | 1234.5
          -$3.50       | -3.5     | NaN
          (7)          | -7       | -7
          7-           | -7       | -7
          −7           | -7       | -7
          １２         | 12       | 12
          12.5%        | 0.125    | NaN
          1,23,4       | NaN      | NaN
          1d           | NaN      | NaN
          0x10         | NaN      | NaN
          10²          | NaN      | NaN
          1$2          | NaN      | NaN
          -            | NaN      | NaN
          $            | NaN      | NaN
          .            | NaN      | NaN
          1e           | NaN      | NaN
          Infinity     | NaN      | NaN
          """)
  void numbers(String cell, Double withPoint, Double withComma) {
    assertThat((Double) CellFormat.POINT.value(cell)).isEqualTo(withPoint);
    assertThat((Double) CellFormat.COMMA.value(cell)).isEqualTo(withComma);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1970-02-01                | 31    | 31
          1970/2/1                  | 31    | 31
          01.02.1970                | 31    | 31
          1 Feb 1970                | 31    | 31
          1-Feb-70                  | 31    | 31
          February 1, 1970          | 31    | 31
          01/02/1970                | 31    | 1
          13/01/70                  | 12    | NaN
          1970-01-02T06:00:00Z      | 1.25  | 1.25
          1970-01-02 06:00:00-06:00 | 1.25  | 1.25
          1/1/1970 6:00 PM          | 0.75  | 0.75
          1970-02-30                | NaN   | NaN
          10-20-30                  | NaN   | NaN
          1 Box 1970                | NaN   | NaN
          """)
  void dates(String cell, Double dayFirst, Double monthFirst) {
    assertThat((Double) CellFormat.DAY_FIRST.value(cell)).isEqualTo(dayFirst);
    assertThat((Double) CellFormat.MONTH_FIRST.value(cell)).isEqualTo(monthFirst);
  }

  @Test
  void everyDoubleReadsBackToItsBits() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(600) - 300);
      String text = Double.toString(value);

      assertThat(CellFormat.POINT.value(text)).isEqualTo(value);
      assertThat(CellFormat.COMMA.value(text.replace('.', ','))).isEqualTo(value);
    }
  }
}
