package rpdg.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.PlainNumber;

/** A parsed and packed cell must stand for its text in every way. */
class PackedRowsTest {
  private record Nowhere() implements Place.Origin {
    @Override
    public String describe(long number) {
      return "line " + number;
    }
  }

  private static String numberLike(SplittableRandom random) {
    StringBuilder text = new StringBuilder(random.nextInt(4) == 0 ? "-" : "");
    random.ints(random.nextInt(1, 21), 0, 12).forEach(digit -> text.append(digit % 10));
    if (random.nextInt(4) > 0) {
      text.insert(random.nextInt(text.length() + 1), "....,e".charAt(random.nextInt(6)));
    }
    return text.toString();
  }

  @Test
  void everyCellComesBackAsItsText() {
    SplittableRandom random = new SplittableRandom(5);
    int[] columns = {1};
    PackedRows packed = new PackedRows(columns);
    Place.Origin origin = new Nowhere();
    List<String> texts =
        new ArrayList<>(List.of("", "0", "-0", "-0.0", "0.000", "1.234", "é", "é"));
    while (texts.size() < 5000) {
      texts.add(numberLike(random));
    }
    int numbers = 0;
    for (int line = 0; line < texts.size(); line++) {
      PlainNumber number = PlainNumber.of(texts.get(line));
      numbers += number == null ? 0 : 1;
      Object[] cells = {"unread", number == null ? texts.get(line) : number};
      packed.add(new InputRow(cells, new Place(origin, line), false));
    }

    assertThat(numbers).isGreaterThan(2000);
    Iterator<InputRow> rows = PackedRows.unpack(packed.bytes(), columns, 2);
    for (int line = 0; line < texts.size(); line++) {
      String text = texts.get(line);
      InputRow row = rows.next();
      Object cell = row.cells()[1];
      assertThat(row.place().describe()).isEqualTo("line " + line);
      assertThat(cell).hasToString(text).hasSameHashCodeAs(text);
      for (CellFormat reading : CellFormat.values()) {
        assertThat(Double.valueOf(reading.value(cell)))
            .as(text)
            .isEqualTo(Double.valueOf(reading.value(text)));
      }
    }
    assertThat(rows).isExhausted();
  }
}
