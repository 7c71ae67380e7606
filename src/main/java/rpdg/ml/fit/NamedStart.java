package rpdg.ml.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import rpdg.ml.param.LinearParams;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;

/**
 * Matches an initial model to the data by the names in their metadata. MLlib's indexers number
 * levels and classes by frequency, so other rows may give a position another meaning. A mere start
 * that is ill matched only costs passes. A prior changes the result, so there a doubt is an error.
 */
public final class NamedStart {
  private static final String REMEDY =
      ". Encode the new rows with the earlier model's fitted stages, such as its RFormulaModel";

  private NamedStart() {}

  /** The name of each feature in a column; none unless each has one of its own. */
  public static String[] features(StructType schema, String column) {
    List<Attribute> all = attributes(schema, column);
    String[] names =
        all.stream()
            .filter(each -> each.name().isDefined())
            .map(each -> each.name().get())
            .distinct()
            .toArray(String[]::new);
    return names.length == all.size() ? names : new String[0];
  }

  /** The name of each class in a column, if it lists them. */
  public static String[] classes(StructType schema, String column) {
    return field(schema, column)
        .filter(field -> field.dataType() instanceof NumericType)
        .map(Attribute::fromStructField)
        .map(
            label ->
                label instanceof NominalAttribute named && named.values().isDefined()
                    ? named.values().get()
                    : null)
        .orElse(new String[0]);
  }

  static List<Attribute> attributes(StructType schema, String column) {
    return field(schema, column)
        .filter(field -> field.dataType().equals(SQLDataTypes.VectorType()))
        .map(field -> AttributeGroup.fromStructField(field).attributes())
        .map(listed -> listed.isDefined() ? List.of(listed.get()) : null)
        .orElse(List.of());
  }

  private static Optional<StructField> field(StructType schema, String column) {
    return Stream.of(schema.fields()).filter(field -> field.name().equals(column)).findFirst();
  }

  /** The Params' initial coefficients, in the order of the data's features. */
  static Coefficients matched(Coefficients initial, LinearParams<?> params, StructType data) {
    String[] before = params.getInitialFeatureNames();
    String[] now = features(data, params.getFeaturesCol());
    if (before.length > 0) {
      ModelSpecs.requireLength(
          params.initialFeatureNames(), before.length, initial.width(), "initial coefficient");
    }
    if (params.getShrinkToInitialModel()) {
      requireSameClasses(params.getInitialClassNames(), classes(data, params.getLabelCol()));
      if (before.length == 0 && now.length > 0) {
        requireNoLevels(attributes(data, params.getFeaturesCol()));
      }
    }
    return before.length == 0 || now.length == 0
        ? initial
        : moved(initial, before, now, params.getShrinkToInitialModel());
  }

  private static void requireSameClasses(String[] before, String[] now) {
    if (before.length > 0 && now.length > 0 && !Arrays.equals(before, now)) {
      throw new BadInputException(
          "The initial model numbers its classes as %s, but the data as %s%s"
              .formatted(Arrays.toString(before), Arrays.toString(now), REMEDY));
    }
  }

  private static void requireNoLevels(List<Attribute> features) {
    for (Attribute feature : features) {
      if (feature.isNominal()) {
        throw new BadInputException(
            "The feature "
                + feature.name().get()
                + " comes from levels, whose order depends on the rows, and the initial model has"
                + " no names to match it by. Give setInitialModel the schema that the model was"
                + " trained on as well, or set initialFeatureNames");
      }
    }
  }

  /** A feature that is new starts at 0. */
  private static Coefficients moved(
      Coefficients initial, String[] before, String[] now, boolean prior) {
    Map<String, Integer> places = new HashMap<>();
    for (String name : now) {
      places.put(name, places.size());
    }
    Map<Integer, Integer> sources = new TreeMap<>();
    for (int column : initial.columns()) {
      Integer place = places.get(before[column]);
      if (place != null) {
        sources.put(place, column);
      } else if (prior) {
        // If it has become the level that is left out, all its fellows have changed their meaning.
        throw new BadInputException(
            "The initial model has a coefficient for "
                + before[column]
                + ", which is no feature of the data"
                + REMEDY);
      }
    }
    double[][] values = new double[initial.outputs()][];
    Arrays.setAll(
        values,
        k -> sources.values().stream().mapToDouble(column -> initial.get(k, column)).toArray());
    int[] columns = sources.keySet().stream().mapToInt(Integer::intValue).toArray();
    return new Coefficients(now.length, columns, values, initial.intercepts(), initial.scale());
  }
}
