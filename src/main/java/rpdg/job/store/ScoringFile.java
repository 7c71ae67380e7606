package rpdg.job.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.spark.storage.Storage;

/** A trained model as one JSON file, which opens without a Spark job. Its words never change. */
public final class ScoringFile {
  public static final String NAME = "scoring.json";

  /** Format 2 stores terms, and reads cells by other rules. */
  static final int FORMAT_VERSION = 2;

  private ScoringFile() {}

  /** Opens the folder that {@code train} wrote, also when given the {@code model} inside it. */
  public static TrainedModel open(Storage storage, String folder) {
    return open(storage, storage.resolve(folder));
  }

  public static TrainedModel open(Storage storage, Path path) {
    Path output = locate(storage, path);

    return read(
        Json.read(storage, Storage.child(output, NAME), FORMAT_VERSION),
        (term, entities) -> EntityFiles.StoredEffects.open(storage, output, term, entities));
  }

  /** Stands for the effects of a term that has too many entities for this file to list. */
  public interface Unlisted {
    EffectStore effects(EntitySpec term, long entities);
  }

  /** This needs neither Spark nor Hadoop. */
  static TrainedModel read(JsonObject json, Unlisted unlisted) {
    TrainedModel model = model(json, unlisted);
    if (!whole(model)) {
      throw new BadInputException(json.file() + " is damaged: its parts do not fit.");
    }
    return model;
  }

  /** The output that a path means. Refuses one that means none. */
  static Path locate(Storage storage, Path path) {
    return storage.retries("read the model " + Storage.show(path)).get(() -> output(storage, path));
  }

  private static Path output(Storage storage, Path path) throws IOException {
    boolean inner = path.getName().equals("model") && !holdsOne(storage, path);
    Path output = inner ? path.getParent() : path;
    if (!holdsOne(storage, output)) {
      throw noOutput(Storage.show(path), storage.fileSystem(path).exists(path));
    }
    return output;
  }

  static BadInputException noOutput(String folder, boolean exists) {
    return new BadInputException(
        exists
            ? folder + " is not a folder that train wrote: it has no " + NAME + "."
            : "The model " + folder + " does not exist.");
  }

  private static boolean holdsOne(Storage storage, Path folder) throws IOException {
    return storage.fileSystem(folder).exists(Storage.child(folder, NAME));
  }

  private static boolean whole(TrainedModel model) {
    Coefficients all = model.coefficients();
    return all.width() == model.preparation().design().width()
        && all.values().length == all.outputs()
        && Arrays.stream(all.values()).allMatch(row -> row.length == all.columns().length);
  }

  public static void write(Storage storage, TrainedModel model, Path folder) throws IOException {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", FORMAT_VERSION);
    json.put("loss", json(model.loss()));
    json.put("regParam", model.regParam());
    json.put("preparation", model.preparation());
    json.put("coefficients", model.coefficients());
    json.put("effects", model.entities().stores().stream().map(ListedEffects::of).toList());
    Json.write(storage, Storage.child(folder, NAME), json);
  }

  /**
   * An entity term's effects.
   *
   * @param levels none if they are so many that only the Parquet files have them
   * @param values all effects of the first level, then those of the next
   */
  private record ListedEffects(long entities, List<String> levels, double[] values) {
    static ListedEffects of(EffectStore store) {
      return store instanceof EffectTable table && table.entities() <= EffectStore.MOST_HELD
          ? new ListedEffects(table.entities(), table.levels.names(), table.values)
          : new ListedEffects(store.entities(), List.of(), new double[0]);
    }

    EffectStore store(EntitySpec term, Unlisted unlisted) {
      return levels.size() == entities
          ? new EffectTable(LevelIndex.of(levels), term.width(), values)
          : unlisted.effects(term, entities);
    }
  }

  private static TrainedModel model(JsonObject json, Unlisted unlisted) {
    boolean first = json.get("formatVersion", Integer.class) == 1;
    Preparation preparation =
        first
            ? FormatOnePreparation.read(json.object("preparation"))
            : json.get("preparation", Preparation.class);
    List<EntitySpec> terms = preparation.entitySpecs();
    ListedEffects[] effects =
        first ? new ListedEffects[0] : json.get("effects", ListedEffects[].class);
    if (effects.length != terms.size()
        || IntStream.range(0, effects.length)
            .anyMatch(
                at ->
                    effects[at].values.length
                        != effects[at].levels.size() * terms.get(at).width())) {
      throw new BadInputException(
          "The model's " + NAME + " is damaged: its effects do not fit its terms.");
    }
    return new TrainedModel(
        loss(json.object("loss")),
        json.get("regParam", Double.class),
        preparation,
        json.get("coefficients", Coefficients.class),
        IntStream.range(0, effects.length)
            .mapToObj(at -> effects[at].store(terms.get(at), unlisted))
            .toList());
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
}
