package rpdg.job.features;

import java.util.Optional;
import java.util.regex.Pattern;
import rpdg.problem.loss.Labels;
import rpdg.terms.cell.CellFormat;

/** Tells when a label or an offset does not look like what the loss takes it for. */
record RoleDoubts(Binding binding, Labels domain) {
  private static final Pattern LOGARITHM = Pattern.compile("(?i)(?<![a-z])(log|ln)|offset");

  Optional<String> label(int at, boolean classified) {
    String name = binding.columns().names.get(at);
    String start = "The label " + binding.columns().quoted(at) + " ";
    CellProfile column = binding.profile().cells(at);
    if (classified) {
      LabelKind kind = LabelKind.of(name, column);
      if (kind.guess() == LabelKind.Guess.CLASSES && ColumnKind.unrepeated(column)) {
        return Optional.of(
            start
                + "differs in most rows, but each value is taken for a class, and a class of one row cannot be learnt. If they are amounts, write them all in one way.");
      }
      return Optional.of(
              start
                  + kind.evidence()
                  + ", but each value is taken for a class. To predict a number, use --auto or a loss such as --loss squared. If they are classes, list the label under --categorical.")
          .filter(doubt -> kind.guess() != LabelKind.Guess.CLASSES);
    }
    ParsedValues values = column.parsed(CellFormat.POINT);
    double span = values.max - values.min;
    boolean classes = span == 1 || (span < LabelKind.MANY && ColumnNames.classes(name));
    return Optional.of(
            start
                + "looks like classes, but is fitted as a number. For classes, use --auto or --loss logistic.")
        .filter(
            doubt ->
                domain == Labels.REAL
                    && values.whole
                    && column.numbers >= ColumnKind.FEW
                    && classes);
  }

  /** The losses with a log link are those whose labels have a least value. */
  Optional<String> offset(int at) {
    boolean exposure =
        (domain == Labels.NON_NEGATIVE || domain == Labels.POSITIVE)
            && !LOGARITHM.matcher(binding.columns().names.get(at)).find()
            && binding
                    .profile()
                    .cells(at)
                    .parsed(binding.values(at, false, "An offset must be one.").format())
                    .min
                > 0;
    return Optional.of(
            "The offset %s is added to the logarithm of the mean as it is, and all its values are above 0. If it is a time or an amount at risk, give it to --exposure instead."
                .formatted(binding.columns().quoted(at)))
        .filter(doubt -> exposure);
  }
}
