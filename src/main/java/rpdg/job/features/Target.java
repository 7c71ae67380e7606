package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;
import rpdg.terms.Quantity;
import rpdg.terms.ValueReader;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/**
 * The label: a column of numbers or of classes, or arithmetic on columns.
 *
 * @param domain the labels that the loss takes
 * @param classes the user's labels for the classes 0, 1, ...; empty for a regression
 * @param verbatim whether words such as NA are classes, and not missing
 */
public record Target(Quantity value, Labels domain, List<String> classes, boolean verbatim)
    implements Serializable {
  /** A column of classes, or else of plainly written numbers. */
  public static Target of(String column, Labels domain, List<String> classes, boolean verbatim) {
    Content content = classes.isEmpty() ? Content.NUMBERS : Content.LEVELS;
    return new Target(
        Quantity.of(new Variable(column, content, Spelling.PLAIN)), domain, classes, verbatim);
  }

  /** The column's name, or the arithmetic as it was written. */
  public String name() {
    return value.name();
  }

  /** Whether another is of the same columns and arithmetic, whatever their case and spaces. */
  public boolean sameAs(Target other) {
    return name().replace(" ", "").equalsIgnoreCase(other.name().replace(" ", ""));
  }

  /** Whether its cells name the classes. A comparison has classes too, but computes them. */
  boolean levelled() {
    return !classes.isEmpty() && !value.computed();
  }

  /** The class that a label means, however its case, number or truth value is written, or -1. */
  public int classOf(String label) {
    return Classes.finder(classes).applyAsInt(label);
  }

  /** Gives a row's number or the index of its class, and refuses a row that has neither. */
  ValueReader reader(Function<Variable, CellReader> readers) {
    String subject = "the label " + Words.quote(name()) + " is ";
    if (levelled()) {
      return classReader(readers.apply(value.variables().get(0)));
    }
    ValueReader number =
        value.reader(
            readers,
            cells -> {
              throw new BadInputException(subject + "missing.");
            });
    return cells -> {
      double label = number.value(cells);
      if (!domain.accepts(label)) {
        throw new BadInputException(
            "%s%s, but for this loss it must be %s."
                .formatted(subject, Words.number(label, 6), domain.requirement()));
      }
      return label;
    };
  }

  private ValueReader classReader(CellReader column) {
    Map<String, Integer> spellings = new ConcurrentHashMap<>();
    classes.forEach(name -> spellings.put(Cells.level(name), spellings.size()));
    return cells -> {
      Object cell = column.cell(cells);
      String level = cell == null ? "" : Cells.level(cell);
      Integer known = spellings.get(level);
      if (known != null) {
        return known;
      }
      int index = classOf(level);
      if (index < 0) {
        throw new BadInputException(unseen(level));
      }
      spellings.put(level, index);
      return index;
    };
  }

  /** The clause that refuses a label of no class. */
  String unseen(String label) {
    return "the model has not seen the label %s. Its classes are %s."
        .formatted(Words.quote(label), Words.list(classes));
  }
}
