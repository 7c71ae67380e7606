package rpdg.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.TrainingOptions.AutoNotes;
import rpdg.job.auto.Chooser;
import rpdg.job.auto.Decision;
import rpdg.job.auto.Discovery;
import rpdg.job.auto.ModelSearch;
import rpdg.job.auto.OpenColumns;
import rpdg.job.auto.SearchLoss;
import rpdg.job.auto.SearchRows;
import rpdg.job.auto.SearchRows.Kinship;
import rpdg.job.auto.WrittenTerms;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.formula.Formula;
import rpdg.option.ColumnEntries;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.option.SolverEntries;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.Losses;
import rpdg.spark.Observation;
import rpdg.terms.CalendarTerm;
import rpdg.terms.Quantity;
import rpdg.terms.SmoothTerm;
import rpdg.terms.Term;

/** Has --auto search a run's rows for further terms, and writes them into the run's formula. */
final class FoundTerms {
  /** The share of the time budget after which the search ends, so that the fit has the rest. */
  private static final double SHARE_OF_TIME = 0.5;

  private static final LossChoice MULTIPLICATIVE =
      Losses.named("tweedie").with(LossParameter::byDefault);

  private final TrainingOptions options;
  private final AutoNotes notes;
  private final PreparedData data;
  private final Preparation preparation;
  private final RunLog log;
  private final OpenColumns columns;

  private FoundTerms(TrainingOptions options, AutoNotes notes, PreparedData data, RunLog log) {
    this.options = options;
    this.notes = notes;
    this.data = data;
    this.log = log;
    preparation = data.preparation();
    String time =
        options.choices().stream()
            .filter(choice -> choice.option().equals("time-column"))
            .map(Decision::value)
            .findAny()
            .orElse(notes.table().stated().time());
    columns = new OpenColumns(preparation.design(), notes.table().stated().fixed(), time);
  }

  /**
   * Returns the same options if there is nothing to add. A formula with smooths or entities of its
   * own is left as it is, since the search's trials could not stand in for those.
   *
   * @param start the {@link System#nanoTime} from which the time budget counts
   */
  static TrainingOptions added(TrainingOptions options, PreparedData data, RunLog log, long start) {
    AutoNotes notes = options.notes();
    if (notes == null
        || !new Chooser(options.users()).searches()
        || !data.preparation().entities().isEmpty()
        || !data.preparation().design().slices(SmoothTerm::makes).isEmpty()) {
      return options;
    }
    FoundTerms terms = new FoundTerms(options, notes, data, log);
    return notes.kept().choices().isEmpty() ? terms.searched(start) : terms.kept();
  }

  /** A term of the registry's version lapses with any of its columns. */
  private TrainingOptions kept() {
    return with(
        notes.kept().ofSearch().stream()
            .filter(each -> !each.addsTerm() || columns.allow(each.value()))
            .toList(),
        1);
  }

  private TrainingOptions searched(long start) {
    LossChoice given = options.fit().loss();
    SearchLoss loss = SearchLoss.of(given, preparation.label().classes().size()).orElse(null);
    if (loss == null || columns.isEmpty()) {
      return options;
    }
    // A run that resumes must come to the same terms, so the clock may not end its search.
    double seconds =
        options.values().has(RunEntries.CHECKPOINT)
            ? Double.POSITIVE_INFINITY
            : SHARE_OF_TIME * options.timeBudget();
    BooleanSupplier late = () -> (double) (System.nanoTime() - start) / 1e9 > seconds;
    log.status("Searching for curves and interactions");
    boolean relinks =
        new Chooser(options.users()).relinks()
            && given.name().equals("squared")
            && preparation.offset() == null;
    Discovery found =
        late.getAsBoolean()
            ? Discovery.NOTHING
            : ModelSearch.run(sample(loss), columns, loss, relinks ? MULTIPLICATIVE : null, late);
    if (late.getAsBoolean()) {
      log.warn(
          "The search for terms was ended at half of the --time-budget. More time may find a better model.");
    }
    return with(found.choices(), found.allowance());
  }

  /** Validation rows are left out, so that they can measure what the search found. */
  private SearchRows sample(SearchLoss loss) {
    Options values = options.values();
    long seed = values.get(SolverEntries.SEED);
    Validation aside =
        values.has(RunEntries.VALIDATION) ? null : Validation.of(options, data, seed, log);
    JavaRDD<Observation> rows = aside == null ? data.rows() : aside.training();
    Kinship kinship =
        values.has(RunEntries.TIME_COLUMN)
            ? Kinship.TIME
            : values.has(RunEntries.FOLD_COLUMN) ? Kinship.GROUP : Kinship.NONE;
    return SearchRows.draw(options.fit().weighted(data, rows), loss.outputs(), kinship, seed);
  }

  private TrainingOptions with(List<Decision> found, double allowance) {
    boolean penalises = new Chooser(options.users()).penalises();
    List<Decision> choices =
        found.stream().filter(each -> penalises || !each.option().equals("reg-param")).toList();
    List<String> terms = choices.stream().filter(Decision::addsTerm).map(Decision::value).toList();
    if (terms.isEmpty()) {
      return choices.isEmpty() ? options : options.with(choices, log);
    }
    return options.with(choices, log).stating(formula(terms), allowance);
  }

  /**
   * The dot keeps the meaning that flags give to columns, and so the names of their features. A
   * date is named beside it, or else its curve would take the place of its calendar too.
   */
  private String formula(List<String> terms) {
    Set<String> used =
        terms.stream()
            .flatMap(term -> WrittenTerms.columns(term).stream())
            .collect(Collectors.toSet());
    Stream<String> dates =
        preparation.design().terms().stream()
            .filter(CalendarTerm.class::isInstance)
            .map(Term::name)
            .distinct()
            .filter(used::contains)
            .map(Formula::quoted);
    return Stream.of(Stream.of(plainFormula(terms)), dates, terms.stream())
        .flatMap(some -> some)
        .collect(Collectors.joining(" + "));
  }

  /** What the user's formula or flags say. */
  private String plainFormula(List<String> terms) {
    Options users = options.users();
    if (users.has(ColumnEntries.FORMULA)) {
      return users.get(ColumnEntries.FORMULA);
    }
    List<String> parts = new ArrayList<>(List.of("."));
    if (users.has(ColumnEntries.FEATURES)) {
      parts.clear();
      preparation.design().columns().stream()
          .map(Formula::quoted)
          .filter(column -> terms.stream().noneMatch(term -> WrittenTerms.recasts(term, column)))
          .forEach(parts::add);
    }
    Quantity offset = preparation.offset();
    if (offset != null && !preparation.exposure()) {
      parts.add("offset(" + Formula.quoted(offset.name()) + ")");
    }
    return Formula.quoted(preparation.label().name())
        + " ~ "
        + (parts.isEmpty() ? "1" : String.join(" + ", parts));
  }
}
