package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.ml.param.LinearParams;
import rpdg.spark.FitSource;
import rpdg.terms.cell.Words;

/**
 * The names in a DataFrame's metadata, as VectorAssembler, RFormula and StringIndexer write them.
 * They are read on first use, since a vector may have millions and most fits need none.
 */
public final class MetadataNames extends NameIndex {
  /**
   * The features' names, in order.
   *
   * @param indices -1 for a name that several features have
   */
  private record Catalogue(
      List<String> names, Map<String, Integer> indices, Map<String, List<Integer>> terms) {}

  private final StructType schema;
  private final String featuresCol;
  private final String labelCol;
  private @Nullable Catalogue catalogue;

  private MetadataNames(StructType schema, LinearParams<?> params) {
    this.schema = schema;
    featuresCol = params.getFeaturesCol();
    labelCol = params.getLabelCol();
  }

  /** A DataFrame's rows, with the names of the columns that an estimator reads. */
  public static FitSource source(Dataset<?> data, LinearParams<?> params) {
    return FitSource.of(data).named(new MetadataNames(data.schema(), params));
  }

  private synchronized Catalogue catalogue() {
    if (catalogue == null) {
      catalogue = new Catalogue(new ArrayList<>(), new HashMap<>(), new LinkedHashMap<>());
      List<Attribute> all = NamedStart.attributes(schema, featuresCol);
      Set<String> columns = Set.copyOf(List.of(schema.fieldNames()));
      boolean any = all.stream().anyMatch(each -> each.name().isDefined());
      for (int j = 0; any && j < all.size(); j++) {
        String name = all.get(j).name().isDefined() ? all.get(j).name().get() : Integer.toString(j);
        catalogue.names.add(name);
        catalogue.indices.merge(name, j, (first, second) -> -1);
      }
      for (int j = 0; j < catalogue.names.size(); j++) {
        String term = term(catalogue.names.get(j), columns);
        catalogue.terms.computeIfAbsent(term, absent -> new ArrayList<>()).add(j);
      }
      Map<String, Integer> indices = catalogue.indices;
      catalogue.terms.keySet().removeIf(term -> indices.getOrDefault(term, -1) >= 0);
    }
    return catalogue;
  }

  /**
   * Spark joins a column and its level with an underscore, and the sides of a cross with a colon. A
   * colon that no column follows is part of a level, such as a time of day.
   */
  private static String term(String feature, Set<String> columns) {
    List<Optional<String>> sides =
        Arrays.stream(feature.split(":", -1)).map(side -> column(side, columns)).toList();
    return sides.get(0).isEmpty()
        ? column(feature, columns).orElse(feature)
        : sides.stream().flatMap(Optional::stream).collect(Collectors.joining(":"));
  }

  /** The longest column whose name is all of a feature's, or its start up to an underscore. */
  private static Optional<String> column(String feature, Set<String> columns) {
    for (int end = feature.length(); end > 0; end = feature.lastIndexOf('_', end - 1)) {
      if (columns.contains(feature.substring(0, end))) {
        return Optional.of(feature.substring(0, end));
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean named() {
    return width() > 0;
  }

  @Override
  public String feature(int index) {
    return index < width() ? listed().get(index) : super.feature(index);
  }

  @Override
  public String label(int index) {
    String[] classes = NamedStart.classes(schema, labelCol);
    return index < classes.length ? Words.quote(classes[index]) : super.label(index);
  }

  @Override
  public List<String> terms() {
    return List.copyOf(catalogue().terms.keySet());
  }

  @Override
  protected int width() {
    return listed().size();
  }

  @Override
  public int indexOf(String name) {
    return catalogue().indices.getOrDefault(name, -1);
  }

  @Override
  protected int[] featuresOf(String term) {
    return catalogue().terms.getOrDefault(term, List.of()).stream().mapToInt(j -> j).toArray();
  }

  @Override
  protected List<String> listed() {
    return catalogue().names;
  }

  /** The command's {@code city=Lyon} is Spark's {@code city_Lyon}. */
  @Override
  protected Optional<int[]> find(String name) {
    return super.find(name)
        .or(() -> super.find(name.replaceAll("(^|:)([^:=]*)=", "$1$2_")))
        .filter(features -> features.length > 0);
  }
}
