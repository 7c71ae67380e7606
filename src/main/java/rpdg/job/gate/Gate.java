package rpdg.job.gate;

import static rpdg.job.gate.Findings.number;
import static rpdg.job.gate.Findings.percent;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.features.Timeline;
import rpdg.job.scoring.Contrast;
import rpdg.job.scoring.Score;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Measure;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;

/**
 * Decides whether tonight's model is published. A fault that spoils the input spoils its validation
 * rows alike, so the run is also held to what the registry knows of earlier ones.
 */
public final class Gate {
  /** What a sudden change may cost beyond the margin, and a slide over many nights. */
  private static final double SUDDEN = 0.01;

  private static final double SLIDE = 0.03;

  /** The nights whose median is the usual number of rows, and all that a dossier keeps. */
  private static final int RECENT = 7;

  private static final int REMEMBERED = 400;

  /** The options that say where and when a run takes place, and nothing of its model. */
  private static final Pattern CIRCUMSTANCE =
      Pattern.compile(
          "input|table|sql|read-option|validation|registry|run-id|keep|margin|skip-comparison|checkpoint.*|time-budget|max-passes");

  private final Contender tonight;
  private final double margin;
  private final RowFigures figures;
  private final Contrast onAll;
  private final @Nullable Double latestTime;
  private @Nullable Double newcomers;

  /** Reads tonight's rows for their figures. */
  public Gate(Contender tonight, double margin) {
    this.tonight = tonight;
    this.margin = margin;
    figures = RowFigures.of(tonight.model().preparation(), tonight.rows());
    onAll = Contrast.alike(tonight.model(), tonight.constant(), tonight.rows());
    latestTime = tonight.timeColumn() == null ? null : Timeline.latest(tonight.rows());
  }

  /** Publishes whatever has an error that is a number. Later runs are held to this one alone. */
  public Ruling waive(int version) {
    boolean sound = Double.isFinite(onAll.model().error());
    return new Ruling(sound, validationError(), 0, List.of(), dossier(version, List.of()));
  }

  /**
   * Judges the model.
   *
   * @param current null for an empty registry
   * @param version the number that the model would get
   */
  public Ruling judge(@Nullable Incumbent current, int version) {
    Findings findings = new Findings();
    String summary = validationError();
    if (current == null) {
      doubts(List.of(), findings);
    } else {
      try {
        summary = compare(current, version, findings);
      } catch (BadInputException e) {
        String cause = String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
        findings.fault("%s cannot be compared (%s)", current.name(), cause);
      }
    }
    if (!Double.isFinite(onAll.model().error())) {
      findings.fault("the model's error is not a number");
    }
    Optional<String> fault = findings.firstFault();
    return new Ruling(
        fault.isEmpty(),
        fault.map(cause -> cause + "; if that is meant, pass --skip-comparison").orElse(summary),
        current == null ? 0 : current.version(),
        findings.changes(),
        dossier(version, current == null ? List.of() : current.dossier().nights()));
  }

  /** Returns what to say if nothing is found. Refuses what cannot be compared. */
  private String compare(Incumbent current, int version, Findings findings) {
    Preparation earlier = current.model().preparation();
    Dossier dossier = current.dossier();
    rows(current, findings);
    if (!sameTask(tonight.model(), current.model())) {
      throw new BadInputException("it has another loss, label or weight column");
    }
    PreparedData reread = tonight.data().under(earlier);
    cells(current, reread.summary(), findings);
    Arrivals arrivals = Arrivals.of(tonight.model().preparation(), figures, earlier, findings);
    JavaRDD<Contrast.Readings> paired = Contrast.paired(tonight.data(), reread, tonight.weighing());
    InputDrift input = null;
    if (dossier.figures() != null) {
      RowFigures now = dossier.figures().again(earlier, paired.map(Contrast.Readings::rival));
      input = new InputDrift(current, dossier.figures(), now, findings);
      input.label();
      input.columns(tonight, arrivals.shares());
    }
    doubts(dossier.doubts(), findings);

    PreparedData trusted = tonight.trusted();
    String summary =
        trusted != null
            ? onTrusted(trusted, current, findings)
            : onInput(paired, current, arrivals, input, findings);
    slide(dossier.nights(), night(version), findings);
    return summary;
  }

  private void rows(Incumbent current, Findings findings) {
    List<Night> nights = current.dossier().nights();
    long[] recent =
        nights.subList(Math.max(0, nights.size() - RECENT), nights.size()).stream()
            .mapToLong(Night::rows)
            .sorted()
            .toArray();
    long last = current.dossier().rows();
    long usual = recent.length == 0 ? last : Math.max(last, recent[recent.length / 2]);
    findings.change("Rows", grouped(last), grouped(figures.rows()));
    if (2 * figures.rows() <= usual) {
      findings.fault(
          "the input has %s, where %s had %s",
          Words.count(figures.rows(), "row"),
          usual == last ? current.name() : "recent versions",
          Words.count(usual, "row"));
    }
  }

  private static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static void cells(Incumbent current, PreparedData.InputSummary now, Findings findings) {
    Dossier dossier = current.dossier();
    now.missing()
        .forEach(
            (column, cells) -> {
              double filled = 1 - (double) cells / now.rows();
              double before =
                  1 - (double) dossier.missing().getOrDefault(column, 0L) / dossier.rows();
              // The counts of filled cells are about Poisson, so their roots vary by a half.
              double rows = (double) Math.min(now.rows(), dossier.rows());
              if (Math.sqrt(before * rows) - Math.sqrt(filled * rows) < 3) {
                return;
              }
              String name = Words.quote(column);
              findings.change("Missing cells of " + name, percent(1 - before), percent(1 - filled));
              if (2 * filled <= before) {
                findings.fault(
                    "column %s is empty in %s of the rows, where it was in %s for %s",
                    name, percent(1 - filled), percent(1 - before), current.name());
              }
            });
  }

  /**
   * A doubt that the current version was published with has been seen, whatever its figures were,
   * and whatever advice followed its first sentence.
   */
  private void doubts(List<String> accepted, Findings findings) {
    Set<String> known = accepted.stream().map(Gate::gist).collect(Collectors.toSet());
    tonight.doubts().stream()
        .filter(doubt -> !known.contains(gist(doubt)))
        .map(doubt -> StringUtils.uncapitalize(firstSentence(doubt)))
        .forEach(doubt -> findings.fault("the model is in doubt: %s", doubt));
  }

  private static String firstSentence(String doubt) {
    return StringUtils.substringBefore(doubt + " ", ". ");
  }

  private static String gist(String doubt) {
    return firstSentence(doubt).replaceAll("(?<= )\\d[\\d.,]*", "");
  }

  /** Neither model has seen these rows, so they decide. */
  private String onTrusted(PreparedData data, Incumbent current, Findings findings) {
    JavaRDD<Contrast.Readings> rows =
        Contrast.paired(data, data.under(current.model().preparation()), UnaryOperator.identity());
    Contrast both = Contrast.of(tonight.model(), current.model(), rows);
    double own = both.model().error();
    double other = both.rival().error();
    findings.change(
        tonight.model().loss().type().error().title() + " on the validation rows", other, own);
    String summary =
        "validation %s %s against %s for %s"
            .formatted(
                measure(tonight.model()),
                Words.number(own, 6),
                Words.number(other, 6),
                current.name());
    if (!(own <= other + margin * Math.abs(other))) {
      findings.fault(
          "%s, which is worse by more than --margin %s", summary, Words.number(margin, 6));
    }
    return summary;
  }

  private String onInput(
      JavaRDD<Contrast.Readings> paired,
      Incumbent current,
      Arrivals arrivals,
      @Nullable InputDrift input,
      Findings findings) {
    Tolerance tolerance = new Tolerance(margin + SUDDEN, onAll.rival().error());
    ModelDrift drift = new ModelDrift(tonight, current, tolerance, findings);
    JavaRDD<Contrast.Readings> known = arrivals.known(paired, current.model());
    Contrast both = Contrast.of(tonight.model(), current.model(), known);
    long fresh = onAll.rows() - both.rows();
    newcomers(fresh, current, findings);
    if (both.rows() > 0) {
      findings.change(
          tonight.model().loss().type().error().title() + " on tonight's rows",
          both.rival().error(),
          both.model().error());
      drift.newColumns(arrivals.columns(), both);
      drift.worse(both, margin);
      String recipe = current.dossier().recipe();
      drift.meaning(
          known, both, arrivals.columns().isEmpty() && (recipe == null || recipe.equals(recipe())));
    }
    if (input != null) {
      drift.harm(input, onAll.model());
    }
    return validationError()
        + ", and the input is in line with the figures for "
        + current.name()
        + (fresh > both.rows()
            ? ", though "
                + percent((double) fresh / (double) onAll.rows())
                + " of the rows have a level or an entity that it lacks"
            : "");
  }

  /** Some tables have new entities every night, such as days, so only a leap is a fault. */
  private void newcomers(long fresh, Incumbent current, Findings findings) {
    double share = (double) fresh / (double) onAll.rows();
    Double before = current.dossier().newcomers();
    newcomers = share;
    if (fresh > 0) {
      findings.change("Rows of a new level or entity, which are not compared", "", grouped(fresh));
    }
    if (before != null && share > before + 0.5) {
      findings.fault(
          "%s of the rows have a new level or entity, where %s had for %s",
          percent(share), percent(before), current.name());
    }
  }

  private void slide(List<Night> history, Night night, Findings findings) {
    boolean inUnits = inLabelUnits();
    Tolerance tolerance = new Tolerance(margin + SLIDE, inUnits ? onAll.rival().error() : 1);
    Slide.since(history, night, tolerance)
        .ifPresent(
            best ->
                findings.fault(
                    "the %s%s on %s has risen from %s for version %s to %s",
                    measure(tonight.model()),
                    inUnits ? "" : ", as a share of a constant's,",
                    night.basis(),
                    number(best.score().error()),
                    best.version(),
                    number(night.score().error())));
  }

  /**
   * The steadiest honest figure that the run has. A tenth of the rows is too few to show a slide,
   * and a model with many rows for each coefficient is hardly flattered by its own.
   */
  private Night night(int version) {
    Contrast on = onAll;
    String basis = "all rows";
    Score score = onAll.model();
    boolean trusted = tonight.trusted() != null;
    if (!trusted && tonight.folds() != null) {
      basis = "held-out folds";
      score = new Score(tonight.folds(), score.stdError());
    } else if (trusted || !Contrast.narrow(tonight.model(), figures.rows())) {
      on = tonight.validation();
      basis = trusted ? "the validation rows" : "held-out rows";
      score = on.model();
    }
    // The log loss of classes follows their shares, and the deviance of counts their rate.
    double unit = inLabelUnits() || !(on.rival().error() > 0) ? 1 : on.rival().error();
    return new Night(
        version, figures.rows(), basis, new Score(score.error() / unit, score.stdError() / unit));
  }

  private boolean inLabelUnits() {
    return Set.of(Measure.RMSE, Measure.MAE, Measure.PINBALL_LOSS)
        .contains(tonight.model().loss().type().error());
  }

  private Dossier dossier(int version, List<Night> earlier) {
    List<Night> nights =
        new ArrayList<>(
            earlier.subList(Math.max(0, earlier.size() + 1 - REMEMBERED), earlier.size()));
    nights.add(night(version));
    return new Dossier(
        figures.rows(),
        tonight.data().summary().missing(),
        tonight.doubts(),
        recipe(),
        tonight.validation().model(),
        latestTime,
        newcomers,
        figures,
        nights);
  }

  private String recipe() {
    Map<String, Object> shaping = new TreeMap<>(tonight.options());
    shaping.keySet().removeIf(CIRCUMSTANCE.asMatchPredicate());
    return Storage.digest(shaping.toString());
  }

  private static boolean sameTask(TrainedModel one, TrainedModel other) {
    Preparation first = one.preparation();
    Preparation second = other.preparation();
    return one.loss().equals(other.loss())
        && first.label().sameAs(second.label())
        && String.valueOf(first.weight()).equalsIgnoreCase(String.valueOf(second.weight()));
  }

  private String validationError() {
    return "validation %s %s"
        .formatted(measure(tonight.model()), Words.number(tonight.validation().model().error(), 6));
  }

  /** The name of a model's error, as it stands within a sentence. */
  static String measure(TrainedModel model) {
    String title = model.loss().type().error().title();
    return title.contains(" ") ? title.toLowerCase(Locale.ROOT) : title;
  }
}
