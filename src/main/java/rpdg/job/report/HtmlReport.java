package rpdg.job.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import rpdg.job.features.Target;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.entity.EntityRole;
import rpdg.solver.Progress;
import rpdg.terms.cell.Words;

/** A fit as one page for people. It has no script, and loads nothing. */
public final class HtmlReport {
  private static final int LARGEST = 20;

  private final TrainResult result;

  private final Target label;
  private final Page page = new Page();

  public HtmlReport(TrainResult result) {
    this.result = result;

    this.label = result.model().preparation().label();
  }

  public String html() {
    String title = Page.escape("Model of " + label.name());
    page.markup(
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>%s</title>
        <style>
        %s</style>
        </head>
        <body>
        <main>
        <h1>%s</h1>
        """
            .formatted(title, style(), title));
    if (result.ruling() != null) {
      new GateSection(result.ruling()).write(page);
    }
    verdict();
    overview();
    warnings();
    result.metrics().forEach(this::metrics);
    if (!result.choices().isEmpty()) {
      new ChoiceSection(result.choices()).write(page);
    }
    List<Section> sections = new ArrayList<>(result.sections());
    // The effects of entities follow those of the other terms, which come first.
    int effects = (int) sections.stream().filter(EffectSection.class::isInstance).count();
    sections.add(effects, new EntitySection(result.model(), result.fitted().fit()));
    sections.forEach(section -> section.write(page));
    convergence();
    coefficients();
    new PathSection(result).write(page);
    missing();
    options();
    page.markup("</main>\n</body>\n</html>\n");
    return page.html();
  }

  private void verdict() {
    Appraisal appraisal = result.appraisal();
    page.markup("<div class=\"verdict " + result.colour() + "\">\n");
    if (!appraisal.doubts().isEmpty()) {
      page.element("strong", "This model is in doubt.");
      page.markup("<ul>\n");
      appraisal.doubts().forEach(doubt -> page.element("li", doubt));
      page.markup("</ul>\n");
    }
    page.element("p", appraisal.sentence());
    result.scale().ifPresent(sentence -> page.element("p", sentence));
    page.element("p", result.verdict());
    page.markup("</div>\n");
  }

  private void overview() {
    List<String> classes = label.classes();
    String predicts =
        classes.size() == 2
            ? " The positive class is " + Words.quote(classes.get(1)) + "."
            : classes.isEmpty() ? "" : " There are " + Words.count(classes.size(), "class") + ".";
    page.note(
        "The %s loss with penalty %s, on %s and %s, in %s seconds.%s"
            .formatted(
                result.model().loss().name(),
                Words.number(result.model().regParam(), 4),
                Words.count(result.rows(), "row"),
                Words.count(result.model().coefficients().width(), "feature"),
                Words.number(result.seconds(), 3),
                predicts));
    page.note("The formula is " + result.model().preparation().formula());
  }

  private void warnings() {
    List<String> others = new ArrayList<>(result.warnings());
    others.removeAll(result.appraisal().doubts());
    if (!others.isEmpty()) {
      page.heading("Warnings");
      page.markup("<ul class=\"warnings\">\n");
      others.forEach(warning -> page.element("li", warning));
      page.markup("</ul>\n");
    }
  }

  private void metrics(String rows, Metrics metrics) {
    page.heading("Metrics on the " + rows + " rows");
    page.markup("<dl class=\"metrics\">\n");
    metrics
        .values()
        .forEach(
            (measure, value) -> {
              page.markup("<div>");
              page.element("dt", measure.title());
              page.element("dd", value.isNaN() ? "undefined" : Words.number(value, 4));
              page.markup("</div>\n");
            });
    page.markup("</dl>\n");
  }

  private void convergence() {
    page.heading("Convergence");
    List<Progress> trace = result.outcome().trace();
    double least = trace.stream().mapToDouble(Progress::objective).min().orElse(0);
    List<Series> lines =
        new ArrayList<>(List.of(Series.of("proven gap", trace, Progress::passes, Progress::gap)));
    // The objectives of random effects are under different variances, and cannot be compared.
    if (result.model().entities().terms().stream()
        .noneMatch(term -> term.role() == EntityRole.RANDOM)) {
      lines.add(
          Series.of("objective less its best", trace, Progress::passes, p -> p.objective() - least)
              .withDashes());
    }
    boolean moves =
        lines.stream().anyMatch(line -> Arrays.stream(line.y()).filter(y -> y > 0).count() > 1);
    if (!moves
        || !page.chart(
            new LineChart(
                "", ChartAxis.linear("passes over the data"), ChartAxis.log("distance"), lines))) {
      page.note("There is no plot of this fit; trace.csv has its stages.");
    }
    Progress last = result.outcome().last();
    page.note(
        "%s, %s and %s. %s %s"
            .formatted(
                Words.count(last.stage(), "stage"),
                Words.count(last.sampledSteps(), "sampled step"),
                Words.count(last.jobs(), "Spark job"),
                last.sampledSteps() == 0
                    ? "Full passes made all of the descent."
                    : String.format(
                        Locale.ROOT,
                        "Sampled steps made %.2f%% of the descent.",
                        Math.floor(1e4 * result.outcome().sampledShare()) / 100),
                Double.isNaN(last.gap())
                    ? "This fit has no proven gap, so the plot shows the objective less its best value."
                    : "The gap is a proven bound on the distance to the optimal objective."));
  }

  private void coefficients() {
    TrainedModel model = result.model();
    List<ListedCoefficient> largest = ListedCoefficient.largest(model, LARGEST);
    if (!largest.isEmpty()) {
      page.heading("Largest coefficients");
      page.note(
          "The model has %s. They are in the data's units, so a feature on a small scale gets a large one."
              .formatted(Words.count(model.coefficients().nonZero(), "non-zero coefficient")));
      page.bars(
          largest.stream().map(each -> Map.entry(each.name(model), each.value())).toList(), 4);
    }
  }

  private void missing() {
    List<List<String>> rows = new ArrayList<>();
    result.missing().forEach((column, count) -> rows.add(List.of(column, count.toString())));
    if (!rows.isEmpty()) {
      page.heading("Missing cells");
      page.table(List.of("Column", "Imputed"), rows);
    }
  }

  private void options() {
    List<List<String>> rows = new ArrayList<>();
    result.options().forEach((name, value) -> rows.add(List.of("--" + name, text(value))));
    page.heading("Options");
    page.table(List.of("Option", "Value"), rows);
  }

  private static String text(Object value) {
    return value instanceof Collection<?> list
        ? list.stream().map(String::valueOf).collect(Collectors.joining(", "))
        : value.toString();
  }

  private static String style() {
    try (InputStream in =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
