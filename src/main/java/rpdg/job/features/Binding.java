package rpdg.job.features;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.job.Parcel;
import rpdg.job.features.Encoder.Source;
import rpdg.job.features.Feature.Kind;
import rpdg.job.features.survey.CellSurvey;
import rpdg.job.features.survey.Example;
import rpdg.job.features.survey.RowFilter;
import rpdg.job.features.survey.Survey;
import rpdg.job.features.survey.Tally;
import rpdg.job.features.survey.VectorSurvey;
import rpdg.job.input.Cells;
import rpdg.job.input.InputOptions;
import rpdg.job.input.Place;
import rpdg.job.input.Reading;
import rpdg.job.input.Table;

/** Checks a surveyed input against a preparation, and makes its encoder. */
record Binding(
    Table table,
    Columns columns,
    Survey survey,
    Notation notation,
    InputOptions options,
    Cells cells) {

  private static final String CORRECT = "Correct it, or give it to --missing if it marks a gap.";

  /** The reading of a column of numbers or dates. */
  Reading reading(int position, boolean dates, String remedy) {
    return notation.reading(
        columns.names().get(position), survey.cells(position), dates, options, remedy);
  }

  /**
   * Binds the preparation.
   *
   * @param positions of the preparation's features
   * @param offset the offset's position, or -1
   */
  PreparedData bind(
      SparkSession spark,
      Preparation preparation,
      List<Integer> positions,
      int offset,
      RowFilter filter,
      List<String> warnings) {
    List<Source> sources = new ArrayList<>();
    Map<String, Long> missing = new LinkedHashMap<>();
    long used = 0;
    for (int i = 0; i < positions.size(); i++) {
      Feature feature = preparation.features().get(i);
      int at = positions.get(i);
      boolean single = feature.kind() == Kind.NUMBER || feature.kind() == Kind.DATE;
      Reading reading = single ? reading(at, feature.kind() == Kind.DATE, CORRECT) : Reading.POINT;
      sources.add(Source.of(at, feature, reading, cells));
      if (survey.column(at) instanceof CellSurvey column && column.missing() > 0) {
        missing.put(feature.column(), column.missing());
      }
      used +=
          survey.column(at) instanceof VectorSurvey vectors
              ? vectors.used().getLongCardinality()
              : feature.width();
    }
    RowFilter weighted =
        filter.weight() < 0 ? filter : filter.withWeights(reading(filter.weight(), false, CORRECT));
    Source label = filter.label() < 0 ? null : label(preparation.label(), filter);
    Broadcast<Parcel<Encoder>> encoder =
        Parcel.broadcast(spark, new Encoder(sources, label, offset(offset), weighted));
    List<String> all = new ArrayList<>(table.warnings());
    all.addAll(survey.warnings());
    all.addAll(warnings);
    return new PreparedData(
        preparation,
        table,
        columns.names(),
        encoder,
        PreparedData.frame(spark, table, survey.needed(), encoder),
        new PreparedData.Facts(survey.rows(), used, missing, List.copyOf(all)));
  }

  private Source label(Target target, RowFilter filter) {
    int at = filter.label();
    if (!target.classes().isEmpty()) {
      Feature feature = Feature.text(target.column(), target.classes());
      Map<String, Integer> coding = Classes.coding(target, survey.cells(at));
      return new Source(at, feature, Reading.POINT, coding, filter.labelCells());
    }
    Source label = required(at, "This loss predicts a number; for classes use --loss logistic.");
    Tally tally = survey.cells(at).tally(label.reading());
    Example least = tally.least();
    if (least != null && !target.domain().accepts(tally.min())) {
      throw least
          .place()
          .refuse(
              "the label in column %s is %s, but for this loss it must be %s."
                  .formatted(columns.quoted(at), least.quoted(), target.domain().requirement()));
    }
    return label;
  }

  private @Nullable Source offset(int at) {
    Place gap = at < 0 ? null : survey.cells(at).firstMissing();
    if (gap != null) {
      throw gap.refuse("the offset in column " + columns.quoted(at) + " is missing.");
    }
    return at < 0 ? null : required(at, "An offset must be one.");
  }

  /** A column of numbers that has no gaps. */
  private Source required(int at, String remedy) {
    Feature feature = Feature.single(columns.names().get(at), Kind.NUMBER, Double.NaN);
    return Source.of(at, feature, reading(at, false, remedy), cells);
  }
}
