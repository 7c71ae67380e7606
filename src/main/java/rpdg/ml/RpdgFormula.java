package rpdg.ml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import rpdg.Internal;
import rpdg.job.LibraryRun;
import rpdg.job.OptionReader;
import rpdg.ml.compat.ConnectServer;
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.param.TableParams;
import rpdg.option.ColumnEntries;
import rpdg.option.FormulaEntries;
import rpdg.option.Host;
import rpdg.option.ModelEntries;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/**
 * Fits a formula to a table of raw columns, as the command train does.
 *
 * <p>Every option of train that shapes a fit is a Param, such as {@code exposure}, {@code
 * standardErrors} or {@code numFolds}; docs/options.md describes them. {@link #setParam} reaches
 * those that have no setter.
 */
public final class RpdgFormula extends Estimator<RpdgFormulaModel>
    implements TableParams<RpdgFormula>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private transient @Nullable FitListener listener;

  public RpdgFormula() {
    this(Identifiable.randomUID("rpdgFormula"));
  }

  public RpdgFormula(String uid) {
    this.uid = uid;
    Estimators.setDefaults(this);
  }

  public static MLReader<RpdgFormula> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgFormula load(String path) {
    return Estimators.load(path, RpdgFormula.class);
  }

  /** A fit that does not converge still gives its model, whose summary says so. */
  @Override
  public RpdgFormulaModel fit(Dataset<?> data) {
    LibraryRun run = run(data, Host.TRAIN, Map.of());
    run.warnings()
        .forEach(
            warning -> {
              LoggerFactory.getLogger(getClass()).warn("{}: {}", uid, warning);
              ConnectServer.warn(warning);
            });
    return model(run);
  }

  /** Runs a command with the Params that are set, and further options by their flags' names. */
  @Internal
  public LibraryRun run(Dataset<?> data, Host command, Map<String, ?> further) {
    Options set = Options.NONE;
    for (Option<?> option : entries()) {
      set = isSet(getParam(option.param())) ? set.with(option, value(option)) : set;
    }
    Map<String, @Nullable Object> given = new LinkedHashMap<>(FormulaEntries.flags(set));
    given.putAll(further);
    return LibraryRun.of(data, command, given, listener != null ? listener : (strength, at) -> {});
  }

  @Internal
  public RpdgFormulaModel model(LibraryRun run) {
    return new RpdgFormulaModel(uid, run.model(), run.files())
        .setPredictionCol(value(ColumnEntries.PREDICTION_COL))
        .setParent(this);
  }

  /** The columns that every model adds. Those for classes depend on the rows. */
  @Override
  public StructType transformSchema(StructType schema) {
    String prediction = value(ColumnEntries.PREDICTION_COL);
    return Stream.of(schema.fieldNames()).anyMatch(prediction::equalsIgnoreCase)
        ? schema
        : schema.add(prediction, DataTypes.DoubleType);
  }

  @Override
  public RpdgFormula copy(ParamMap extra) {
    RpdgFormula copy = defaultCopy(extra);
    return copy.setListener(listener);
  }

  @Internal
  @Override
  public List<Option<?>> entries() {
    return FormulaEntries.ALL;
  }

  @Override
  public Param<?>[] params() {
    return withEntries(super.params());
  }

  @Override
  public String uid() {
    return uid;
  }

  /** As {@link RpdgEstimator#setListener}. */
  public RpdgFormula setListener(@Nullable FitListener value) {
    listener = value;
    return this;
  }

  public Param<String> formula() {
    return ParamFactory.text(this, entry("formula"));
  }

  public RpdgFormula setFormula(String value) {
    return with(entry("formula"), value);
  }

  public RpdgFormula setLoss(String value) {
    return with(entry("loss"), value);
  }

  public DoubleParam regParam() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.REG_PARAM);
  }

  public RpdgFormula setRegParam(double value) {
    return with(ModelEntries.REG_PARAM, value);
  }

  public DoubleParam elasticNetParam() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.ELASTIC_NET_PARAM);
  }

  public RpdgFormula setElasticNetParam(double value) {
    return with(ModelEntries.ELASTIC_NET_PARAM, value);
  }

  /** Sets any Param by its name. The value may also be written as on the command line. */
  public RpdgFormula setParam(String name, Object value) {
    Option<?> option = entry(name);
    return with(option, OptionReader.value(option, value));
  }

  private Option<?> entry(String name) {
    List<String> names = entries().stream().map(Option::param).toList();
    if (!names.contains(name)) {
      throw new BadInputException(
          "RpdgFormula has no Param " + Words.quote(name) + "." + Names.suggestion(name, names));
    }
    return entries().get(names.indexOf(name));
  }
}
