package rpdg.serving;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.FeatureRow;
import rpdg.job.features.RowReader;
import rpdg.job.scoring.ResultColumns;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.LocalOutput;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.Membership;
import rpdg.terms.cell.Words;

/**
 * Scores one row at a time, as the command predict would. It never changes, and any number of
 * threads may share it. Whatever it refuses is an {@link IllegalArgumentException} that names the
 * cause.
 *
 * <pre>{@code
 * Predictor model = Predictor.load(Path.of("out/churn"));
 * double risk = model.predict(Map.of("age", 38, "city", "Lyon")).probability("yes");
 * }</pre>
 */
public final class Predictor {
  private final TrainedModel model;
  private final MapCells cells;
  private final RowReader reader;
  private final ResultColumns results;

  /** Effects that the service looks up itself. */
  private record LookedUp(List<String> names, long entities, EffectLookup lookup)
      implements EffectStore {

    double[] of(String level) {
      String key = EffectLookup.key(level);
      return names.stream().mapToDouble(name -> lookup.effect(name, key)).toArray();
    }
  }

  private Predictor(TrainedModel model) {
    this.model = model;
    cells = new MapCells(model.preparation());
    reader = new RowReader(model.preparation());
    results = ResultColumns.of(model);
    // With many levels this takes seconds, which the first row with a new level must not wait for.
    model.openDesign();
  }

  /**
   * Reads a folder that train wrote, or the version of a registry that is now current. Of the
   * folder it needs only {@code scoring.json}.
   */
  public static Predictor load(Path folder) {
    return new Predictor(
        LocalOutput.open(
            folder,
            (term, entities) -> {
              throw new BadInputException(
                  "The term %s has %s, whose effects are only in the Parquet files of entities/. Load the model with an EffectLookup."
                      .formatted(Words.quote(term.name()), Words.count(entities, "level")));
            }));
  }

  /** The same, with a lookup for the terms that have too many entities for that file. */
  public static Predictor load(Path folder, EffectLookup lookup) {
    return new Predictor(
        LocalOutput.open(
            folder, (term, entities) -> new LookedUp(term.effects(), entities, lookup)));
  }

  /** The keys that a row must have. */
  public List<String> columns() {
    return cells.columns();
  }

  /** The labels of the classes; none for a regression. */
  public List<String> classes() {
    return results.classes();
  }

  /**
   * Scores a row, whose further keys are passed over.
   *
   * @param row a cell is text as in the training rows, a number, a truth value, or a date or a time
   *     of {@code java.time}. A gap is null or empty text, and a key that is absent is refused. A
   *     vector is an array or a list of numbers, or a map from indices to numbers
   */
  public RowPrediction predict(Map<String, ? extends @Nullable Object> row) {
    @Nullable Object[] own = cells.of(row);
    FeatureRow features = reader.row(own);
    Membership membership = reader.membership(own);
    List<EffectStore> stores = model.entities().stores();
    for (int term = 0; term < stores.size(); term++) {
      if (stores.get(term) instanceof LookedUp effects) {
        membership = membership.join(term, effects.of(membership.levels[term]));
      }
    }
    return new RowPrediction(results, model.margins(features, reader.offset(own), membership));
  }
}
