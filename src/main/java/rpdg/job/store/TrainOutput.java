package rpdg.job.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.output.StringBuilderWriter;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.auto.Decision;
import rpdg.job.features.Preparation;
import rpdg.job.gate.Ruling;
import rpdg.job.report.Appraisal.Baseline;
import rpdg.job.report.EffectSection;
import rpdg.job.report.HtmlReport;
import rpdg.job.report.InferenceSection;
import rpdg.job.report.InferenceTable;
import rpdg.job.report.Section;
import rpdg.job.report.TrainResult;
import rpdg.job.scoring.ModelCovariance;
import rpdg.job.scoring.StockPipeline;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldError;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.Fitted;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.solver.Outcome;
import rpdg.spark.storage.Storage;
import rpdg.terms.Design;

/** Writes the files of a fit. */
public final class TrainOutput implements RunFiles {
  /** A wider model lists only its non-zero coefficients. */
  static final int WIDEST_FULL_LIST = 1_000_000;

  private final TrainResult result;
  private final Preparation preparation;
  private final Design design;
  private final @Nullable InferenceTable inference;

  /** Each is made only when it is asked for. */
  private final Map<String, TextContents> texts = new LinkedHashMap<>();

  public TrainOutput(TrainResult result) {
    this.result = result;
    preparation = result.model().preparation();
    design = preparation.design();
    InferenceTable errors =
        section(InferenceSection.class).map(InferenceSection::table).orElse(null);
    inference = errors;
    texts.put("coefficients.csv", out -> writeCoefficients(out, List.of(result.fitted()), false));
    if (result.path().size() > 1) {
      texts.put("path.csv", out -> writeCoefficients(out, result.path(), true));
    }
    CrossValidated<?> folds = result.folds();
    if (folds != null) {
      texts.put("folds.csv", out -> writeFolds(out, folds));
    }
    if (errors != null) {
      texts.put("inference.csv", out -> InferenceOutput.write(errors, out));
    }
    List<String> classes =
        result.model().coefficients().outputs() > 1 ? preparation.label().classes() : List.of();
    section(EffectSection.class)
        .ifPresent(
            found ->
                texts.put("effects.csv", out -> EffectOutput.write(found.effects(), classes, out)));
    texts.putAll(new GroupOutput(result.fitted().fit()).files());
    texts.put(
        "trace.csv",
        out ->
            OutcomeOutput.writeTrace(
                new CsvFile(out, OutcomeOutput.TRACE_COLUMNS), result.outcome()));
    if (!result.choices().isEmpty()) {
      texts.put("options.conf", out -> OptionsFile.write(result.options(), out));
    }
    texts.put("report.html", out -> out.write(new HtmlReport(result).html()));
    texts.put("summary.json", out -> out.write(Json.text(summary())));
  }

  private <S extends Section> Optional<S> section(Class<S> kind) {
    return result.sections().stream().filter(kind::isInstance).map(kind::cast).findAny();
  }

  @Override
  public Optional<String> text(String name) {
    TextContents contents = texts.get(name);
    if (contents == null) {
      return Optional.empty();
    }
    try (Writer out = new StringBuilderWriter()) {
      contents.writeTo(out);
      return Optional.of(out.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The groups of --by have coefficients of their own, to which this fit's errors do not apply. */
  @Override
  public Optional<ModelCovariance> covariance(TrainedModel model) {
    LinearFit fit = result.fitted().fit();
    return Optional.ofNullable(fit.estimates())
        .filter(any -> fit.entities().groups().isEmpty())
        .map(
            estimates ->
                ModelCovariance.of(estimates, model.preparation())
                    .with(result.fitted().fit().entities().noise()));
  }

  @Override
  public void write(Storage storage, Path folder) throws IOException {
    if (preparation.entities().isEmpty()) {
      new PipelineFiles(storage)
          .save(
              StockPipeline.of(result.model(), result.fitted().model()),
              Storage.child(folder, "model"));
    } else {
      // MLlib's stages cannot join a table, so a pipeline would predict without the effects.
      EntityFiles.write(storage, result.model(), folder);
    }
    ScoringFile.write(storage, result.model(), folder);
    SqlFiles.addTo(storage, result.model(), folder);
    Optional<ModelCovariance> covariance = covariance(result.model());
    if (covariance.isPresent()) {
      CovarianceFile.write(storage, covariance.get(), folder);
    }
    if (result.ruling() != null) {
      DossierFile.write(storage, result.ruling().dossier(), folder);
    }
    for (Map.Entry<String, TextContents> text : texts.entrySet()) {
      try (Writer out = storage.writer(Storage.child(folder, text.getKey()))) {
        text.getValue().writeTo(out);
      }
    }
  }

  private void writeCoefficients(Writer out, List<? extends Fitted<?>> fits, boolean path)
      throws IOException {
    boolean multinomial = result.model().coefficients().outputs() > 1;
    List<String> header = new ArrayList<>(List.of("feature", "coefficient"));
    header.addAll(multinomial ? List.of("class") : List.of());
    header.addAll(path ? List.of("regParam") : List.of());
    CsvFile csv = new CsvFile(out, header);
    for (Fitted<?> fitted : fits) {
      Coefficients coefficients = fitted.fit().coefficients();
      for (int output = 0; output < coefficients.outputs(); output++) {
        Object[] row = new Object[header.size()];
        if (multinomial) {
          row[2] = preparation.label().classes().get(output);
        }
        if (path) {
          row[row.length - 1] = fitted.regParam();
        }
        writeOutput(csv, row, coefficients, output, !path && design.width() <= WIDEST_FULL_LIST);
      }
    }
  }

  /** Fills in the first two cells of {@code row} for each feature and for the intercept. */
  private void writeOutput(
      CsvFile csv, Object[] row, Coefficients coefficients, int output, boolean zeros)
      throws IOException {
    int[] columns = zeros ? IntStream.range(0, design.width()).toArray() : coefficients.columns();
    for (int column : columns) {
      // Adding 0 turns -0 into 0.
      double value = coefficients.get(output, column) + 0.0;
      if (zeros || value != 0) {
        row[0] = design.feature(column);
        row[1] = value;
        csv.row(row);
      }
    }
    row[0] = "(intercept)";
    row[1] = coefficients.intercepts()[output] + 0.0;
    csv.row(row);
  }

  private void writeFolds(Writer out, CrossValidated<?> folds) throws IOException {
    CsvFile csv = new CsvFile(out, List.of("regParam", "error", "stdError", "nonZero"));
    for (FoldError at : folds.errors()) {
      csv.row(at.regParam(), at.error(), at.stdError(), at.nonZero());
    }
  }

  private Map<String, @Nullable Object> summary() {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("formatVersion", Json.FORMAT_VERSION);
    summary.put("formula", preparation.formula());
    summary.put("loss", result.model().loss().name());
    LossChoice loss = result.model().loss();
    loss.glm().ifPresent(glm -> summary.put("link", glm.link().label()));
    summary.putAll(describe(result.fitted()));
    summary.put("resumed", result.outcome().resumed());
    summary.put("rows", result.rows());
    summary.put("features", design.width());
    summary.put("seconds", result.seconds());
    if (!preparation.label().classes().isEmpty()) {
      summary.put("classes", preparation.label().classes());
    }
    LossParameter parameter = loss.type().parameter();
    if (parameter != null && parameter.estimable()) {
      summary.put(parameter.key(), result.model().coefficients().scale());
    }
    if (loss.family().hasScale()) {
      summary.put("scale", result.model().coefficients().scale());
    }
    summary.put("missing", result.missing());
    Map<String, Object> metrics = new LinkedHashMap<>();
    result.metrics().forEach((rows, measured) -> metrics.put(rows, measured.json()));
    summary.put("metrics", metrics);
    summary.put("warnings", result.warnings());
    summary.put("verdict", result.colour());
    summary.put("doubts", result.appraisal().doubts());
    Baseline heldOut = result.appraisal().heldOut();
    if (heldOut != null) {
      summary.put("heldOut", heldOut.json());
    }
    if (!result.choices().isEmpty()) {
      summary.put("auto", result.choices().stream().map(Decision::json).toList());
    }
    if (result.path().size() > 1) {
      summary.put("path", result.path().stream().map(TrainOutput::describe).toList());
    }
    CrossValidated<?> folds = result.folds();
    if (folds != null && !folds.errors().isEmpty()) {
      summary.put("crossValidation", describe(folds));
    }
    if (inference != null) {
      summary.put("inference", InferenceOutput.describe(inference));
    }
    summary.putAll(result.fitted().fit().entities().figures());
    summary.putAll(result.further());
    Ruling ruling = result.ruling();
    if (ruling != null) {
      summary.put("gate", ruling.reason());
      summary.put("drift", ruling.drift());
    }
    summary.put("options", result.options());
    return summary;
  }

  private static Map<String, @Nullable Object> describe(Fitted<?> fitted) {
    Outcome outcome = fitted.fit().outcome();
    Map<String, @Nullable Object> fit = new LinkedHashMap<>();
    fit.put("regParam", fitted.regParam());
    fit.putAll(OutcomeOutput.describe(outcome));
    fit.put("sampledShare", outcome.sampledShare());
    fit.put("fitSeconds", outcome.last().seconds());
    fit.put("nonZero", fitted.fit().coefficients().nonZero());
    return fit;
  }

  private static Map<String, @Nullable Object> describe(CrossValidated<?> folds) {
    FoldError chosen = folds.errors().get(folds.chosen());
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("folds", folds.folds());
    json.put("select", folds.request().selection().word());
    json.put("measure", folds.request().measure().key());
    json.put("error", Json.finite(chosen.error()));
    json.put("stdError", Json.finite(chosen.stdError()));
    return json;
  }
}
