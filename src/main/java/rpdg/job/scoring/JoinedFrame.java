package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.entity.Membership;
import rpdg.spark.SpreadEffects;

/**
 * A DataFrame, joined to those of a model's effects that the model does not hold.
 *
 * @param effects a struct with a field for each entity term, which {@link #with} reads
 */
record JoinedFrame(Dataset<Row> rows, Column effects) {
  /** Takes the struct of a row's cells, and what reads that. */
  static JoinedFrame of(
      TrainedModel model, Dataset<Row> table, Column cells, UDF1<Row, Membership> reader) {
    Dataset<Row> rows = table;
    List<EffectStore> stores = model.entities().stores();
    List<Column> effects = new ArrayList<>();
    for (int at = 0; at < stores.size(); at++) {
      int term = at;
      if (stores.get(term) instanceof SpreadEffects spread) {
        // No column of a user's has such a name.
        String name = "effects_" + UUID.randomUUID().toString().replace('-', '_');
        StructType schema =
            new StructType()
                .add(name + "_key", DataTypes.StringType)
                .add(name, DataTypes.createArrayType(DataTypes.DoubleType));
        UDF1<Row, String> key = row -> LevelIndex.key(reader.call(row).levels[term]);
        rows =
            rows.join(
                table
                    .sparkSession()
                    .createDataFrame(spread.tables().flatMap(JoinedFrame::keyed), schema),
                functions
                    .udf(key, DataTypes.StringType)
                    .apply(cells)
                    .equalTo(functions.col(name + "_key")),
                "left");
        effects.add(functions.col(name));
      } else {
        effects.add(functions.lit(0));
      }
    }
    return new JoinedFrame(rows, functions.struct(effects.toArray(Column[]::new)));
  }

  private static Iterator<Row> keyed(EffectTable table) {
    return IntStream.range(0, table.levels.size())
        .mapToObj(
            at ->
                RowFactory.create(
                    LevelIndex.key(table.levels.name(at)),
                    Arrays.copyOfRange(table.values, at * table.width, (at + 1) * table.width)))
        .iterator();
  }

  /** A row's entities, with what was joined to it. */
  static Membership with(Row effects, Membership row) {
    Membership joined = row;
    for (int term = 0; term < effects.length(); term++) {
      if (!(effects.get(term) instanceof Integer)) {
        List<Double> own = effects.isNullAt(term) ? List.of() : effects.getList(term);
        joined = joined.join(term, own.stream().mapToDouble(Double::doubleValue).toArray());
      }
    }
    return joined;
  }
}
