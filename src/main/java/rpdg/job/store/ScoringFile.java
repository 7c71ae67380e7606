package rpdg.job.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Feature;
import rpdg.job.features.Interaction;
import rpdg.job.features.Interaction.Operand;
import rpdg.job.features.Notation;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.job.input.CellFormat;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.spark.storage.Storage;

/** A trained model as one JSON file, which opens without a Spark job. Its words never change. */
public final class ScoringFile {
  public static final String NAME = "scoring.json";

  /** Format 2 reads cells by other rules, so a release that knows only format 1 must refuse it. */
  private static final int FORMAT_VERSION = 2;

  private ScoringFile() {}

  /** Opens the folder that {@code train} wrote, also when given the {@code model} inside it. */
  public static TrainedModel open(Storage storage, String folder) {
    return open(storage, storage.resolve(folder));
  }

  static TrainedModel open(Storage storage, Path path) {
    String folder = Storage.show(path);
    Path output = storage.retries("read the model " + folder).get(() -> output(storage, path));
    TrainedModel model = model(Json.read(storage, Storage.child(output, NAME), FORMAT_VERSION));
    if (!whole(model)) {
      throw new BadInputException(folder + "/" + NAME + " is damaged: its parts do not fit.");
    }
    return model;
  }

  private static Path output(Storage storage, Path path) throws IOException {
    boolean inner = path.getName().equals("model") && !holdsOne(storage, path);
    Path output = inner ? path.getParent() : path;
    if (!holdsOne(storage, output)) {
      String folder = Storage.show(path);
      throw new BadInputException(
          storage.fileSystem(path).exists(path)
              ? folder + " is not a folder that train wrote: it has no " + NAME + "."
              : "The model " + folder + " does not exist.");
    }
    return output;
  }

  private static boolean holdsOne(Storage storage, Path folder) throws IOException {
    return storage.fileSystem(folder).exists(Storage.child(folder, NAME));
  }

  private static boolean whole(TrainedModel model) {
    Coefficients all = model.coefficients();
    return all.width() == model.preparation().width()
        && all.values().length == all.outputs()
        && Arrays.stream(all.values()).allMatch(row -> row.length == all.columns().length);
  }

  public static void write(Storage storage, TrainedModel model, Path folder) throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", model.preparation().format1() ? 1 : FORMAT_VERSION);
    json.put("loss", json(model.loss()));
    json.put("regParam", model.regParam());
    json.put("preparation", json(model.preparation()));
    json.put("coefficients", json(model.coefficients()));
    Json.write(storage, Storage.child(folder, NAME), json);
  }

  private static TrainedModel model(JsonObject json) {
    return new TrainedModel(
        loss(json.object("loss")),
        json.get("regParam", Double.class),
        preparation(json.object("preparation"), json.get("formatVersion", Integer.class) == 1),
        coefficients(json.object("coefficients")));
  }

  /** A theta of 0 is estimated. */
  private static Map<String, Object> json(LossChoice loss) {
    Map<String, Object> json = new LinkedHashMap<>(Map.of("name", loss.name()));
    LossParameter parameter = loss.type().parameter();
    if (parameter != null) {
      json.put(parameter.key(), loss.value());
    }
    MeanLink link = loss.otherLink();
    if (link instanceof PowerLink power) {
      json.put("linkPower", power.power());
    } else if (link != null) {
      json.put("link", link.label());
    }
    return json;
  }

  private static LossChoice loss(JsonObject json) {
    return json.constant("name", Losses.ALL.toArray(LossType[]::new), LossType::name)
        .with(parameter -> json.get(parameter.key(), Double.class))
        .withLink(link(json));
  }

  private static @Nullable MeanLink link(JsonObject loss) {
    double power = loss.getOrDefault("linkPower", Double.class, Double.NaN);
    if (!Double.isNaN(power)) {
      return new PowerLink(power);
    }
    return loss.getOrDefault("link", String.class, "").isEmpty()
        ? null
        : loss.constant("link", ProbabilityLink.values(), ProbabilityLink::label);
  }

  private static Map<String, @Nullable Object> json(Preparation preparation) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("columns", preparation.columns());
    json.put("features", preparation.features().stream().map(FeatureJson::json).toList());
    if (!preparation.interactions().isEmpty()) {
      json.put(
          "interactions",
          preparation.interactions().stream()
              .map(each -> Map.of("columns", List.of(each.left().column(), each.right().column())))
              .toList());
    }
    json.put("label", json(preparation.label()));
    json.put("weight", preparation.weight());
    json.put("offset", preparation.offset());
    if (preparation.exposure()) {
      json.put("exposure", true);
    }
    if (preparation.exposurePower() != 0) {
      json.put("exposurePower", preparation.exposurePower());
    }
    json.put("missing", preparation.missing());
    json.put("notation", json(preparation.notation()));
    return json;
  }

  private static Preparation preparation(JsonObject json, boolean format1) {
    List<Feature> features = json.objects("features", FeatureJson::feature);
    return new Preparation(
        json.strings("columns"),
        features,
        json.node().has("interactions")
            ? json.objects("interactions", each -> interaction(each, features))
            : List.of(),
        label(json.object("label")),
        json.find("weight", String.class).orElse(null),
        json.find("offset", String.class).orElse(null),
        json.getOrDefault("exposure", Boolean.class, false),
        json.getOrDefault("exposurePower", Double.class, 0.0),
        json.strings("missing"),
        notation(json.object("notation")),
        format1);
  }

  private static Interaction interaction(JsonObject json, List<Feature> features) {
    List<Operand> sides =
        json.strings("columns").stream()
            .flatMap(column -> Operand.of(column, features).stream())
            .toList();
    if (sides.size() != 2) {
      throw json.damaged("columns", "does not name two of the features");
    }
    return new Interaction(sides.get(0), sides.get(1));
  }

  private static Map<String, Object> json(Target label) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("column", label.column());
    json.put("domain", word(label.domain()));
    json.put("classes", label.classes());
    json.put("verbatim", label.verbatim());
    FeatureJson.putSpelling(label.spelling(), json);
    return json;
  }

  private static Target label(JsonObject json) {
    return new Target(
        json.get("column", String.class),
        json.constant("domain", Labels.values(), ScoringFile::word),
        json.strings("classes"),
        json.get("verbatim", Boolean.class),
        FeatureJson.spelling(json));
  }

  private static Map<String, @Nullable Object> json(Notation notation) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("delimiter", notation.delimiter());
    json.put("decimal", notation.decimal() == null ? null : FeatureJson.word(notation.decimal()));
    json.put(
        "dateOrder", notation.dateOrder() == null ? null : FeatureJson.word(notation.dateOrder()));
    return json;
  }

  private static Notation notation(JsonObject json) {
    return new Notation(
        json.get("delimiter", String.class), reading(json, "decimal"), reading(json, "dateOrder"));
  }

  private static @Nullable CellFormat reading(JsonObject json, String key) {
    return json.find(key, String.class).isEmpty()
        ? null
        : json.constant(key, CellFormat.values(), FeatureJson::word);
  }

  private static Map<String, Object> json(Coefficients coefficients) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("width", coefficients.width());
    json.put("columns", coefficients.columns());
    json.put("values", coefficients.values());
    json.put("intercepts", coefficients.intercepts());
    json.put("scale", coefficients.scale());
    return json;
  }

  private static Coefficients coefficients(JsonObject json) {
    return new Coefficients(
        json.get("width", Integer.class),
        json.get("columns", int[].class),
        json.get("values", double[][].class),
        json.get("intercepts", double[].class),
        json.get("scale", Double.class));
  }

  private static String word(Labels labels) {
    return switch (labels) {
      case REAL -> "REAL";
      case NON_NEGATIVE -> "NON_NEGATIVE";
      case POSITIVE -> "POSITIVE";
      case SIGNED -> "SIGNED";
      case PROPORTION -> "PROPORTION";
      case BINARY -> "BINARY";
      case CLASSES -> "CLASSES";
    };
  }
}
