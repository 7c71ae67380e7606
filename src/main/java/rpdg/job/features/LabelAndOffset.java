package rpdg.job.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.RowPass.RowCheck;
import rpdg.option.ColumnEntries;
import rpdg.option.InputEntries;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;
import rpdg.terms.Expression;
import rpdg.terms.Quantity;
import rpdg.terms.TrainingTable.ValueFacts;
import rpdg.terms.ValueSummary;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Words;

/** Learns how the label and the offset are read, once the features' columns are judged. */
final class LabelAndOffset {
  /** What shows that arithmetic in them has a value in every row. */
  final List<RowCheck> checks = new ArrayList<>();

  private final Binding binding;
  private final ColumnRoles roles;
  private final ColumnReadings readings;
  private final Learning learning;
  private final Labels domain;
  private @Nullable Target label;
  private @Nullable Quantity offset;

  /** Notes what is wrong with their columns. */
  LabelAndOffset(
      Binding binding,
      ColumnRoles roles,
      ColumnReadings readings,
      Learning learning,
      Labels domain,
      ColumnFaults faults) {
    this.binding = binding;
    this.roles = roles;
    this.readings = readings;
    this.learning = learning;
    this.domain = domain;
    faults.check(this::learnLabel);
    faults.check(this::learnOffset);
  }

  static boolean classifies(Labels domain) {
    return domain == Labels.BINARY || domain == Labels.CLASSES;
  }

  private void learnLabel() {
    Expression stated = roles.model.label();
    Options given = binding.columns().options.given();
    String positive = given.given(ColumnEntries.POSITIVE_LABEL);
    if (classifies(domain) && !stated.computed()) {
      Classes classes =
          new Classes(
              stated.name(), binding.profile().cells(roles.label), roles.stated(roles.label));
      learning.warnings.addAll(classes.warnings());
      label = classes.target(domain, positive, given.get(InputEntries.MAX_CLASSES));
      return;
    } else if (classifies(domain) && !stated.comparison()) {
      throw new BadInputException(
          "The label %s is a number, but the loss takes classes. Use --auto, or a loss such as --loss squared."
              .formatted(Words.quote(stated.name())));
    } else if (positive != null) {
      throw new BadInputException(
          classifies(domain)
              ? "The positive class of a comparison is that it holds, so it takes no --positive-label."
              : "--positive-label needs a loss for classes, such as logistic.");
    }
    Quantity value =
        bind(
            stated,
            at ->
                binding.values(
                    at,
                    stated.computed() && binding.profile().cells(at).dated(),
                    Encoder.LABEL_REMEDY));
    label =
        new Target(value, domain, classifies(domain) ? List.of("false", "true") : List.of(), false);
    // A profile knows where its least value is, but not its greatest.
    if (stated.computed()
        || !domain.accepts(binding.profile().cells(roles.label).asNumbers().max)) {
      checks.add(new RowCheck(label.reader(binding::reader)));
    }
  }

  private void learnOffset() {
    if (roles.offset != null) {
      offset = bind(roles.offset, at -> Encoder.offsetColumn(binding, at, roles.exposure));
      if (offset.computed()) {
        checks.add(new RowCheck(RowValues.offsetReader(offset, false, binding::reader)));
      }
    }
  }

  /** Takes what refuses a column that is unfit for the role, and else reads it. */
  private Quantity bind(Expression value, IntFunction<CellReader> reader) {
    return value.bind(
        column -> {
          int at = binding.columns().find(column);
          return binding.variable(at, readings.spelling(at), reader.apply(at).format());
        });
  }

  /** The label, after the {@link #checks}. Notes what is doubtful of it and of the offset. */
  Target label() {
    Target target = Objects.requireNonNull(label);
    RoleDoubts ofRoles = new RoleDoubts(binding, domain);
    if (roles.label >= 0 && !roles.stated(roles.label)) {
      Optional<String> doubt = ofRoles.label(roles.label, classifies(domain));
      // In R a formula alone means least squares, so here the default loss would be an oversight.
      Options given = binding.columns().options.given();
      if (doubt.isPresent() && given.has(ColumnEntries.FORMULA) && !given.has(ModelEntries.LOSS)) {
        throw new BadInputException(doubt.get());
      }
      doubt.ifPresent(learning.doubts::add);
    } else if (roles.label < 0 && classifies(domain)) {
      ValueFacts values = ((ValueSummary) learning.summary(checks.get(0))).facts();
      if (values.min() == values.max()) {
        throw new BadInputException(
            "The label %s is %s in every row. Classification needs two classes."
                .formatted(Words.quote(target.name()), values.min() == 1));
      }
    }
    if (offset != null && !offset.computed() && !roles.exposure) {
      ofRoles.offset(roles.offsets.get(0)).ifPresent(learning.doubts::add);
    }
    return target;
  }

  @Nullable Quantity offset() {
    return offset;
  }
}
