package rpdg.job.gate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rpdg.job.gate.Ruling.Shift;
import rpdg.terms.cell.Words;

/** What the checks of one night have found. */
final class Findings {
  private final List<String> faults = new ArrayList<>();
  private final List<Shift> changes = new ArrayList<>();

  /** A reason to hold the model back. The checks run from the plainest cause to the vaguest. */
  @SuppressWarnings("AnnotateFormatMethod") // Its annotation is on no class path of Spark's.
  void fault(String form, Object... values) {
    faults.add(form.formatted(values));
  }

  void change(String what, String before, String now) {
    changes.add(new Shift(what, before, now));
  }

  void change(String what, double before, double now) {
    change(what, number(before), number(now));
  }

  Optional<String> firstFault() {
    return faults.stream().findFirst();
  }

  List<Shift> changes() {
    return List.copyOf(changes);
  }

  static String number(double value) {
    return Words.number(value, 4);
  }

  static String percent(double share) {
    return Words.number(100 * share, share < 0.1 ? 2 : 3) + "%";
  }
}
