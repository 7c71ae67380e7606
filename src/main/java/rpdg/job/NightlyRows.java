package rpdg.job;

import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.features.SharedRows;
import rpdg.job.gate.Contender;
import rpdg.job.scoring.Contrast;
import rpdg.option.RunEntries;

/** Lets the gate read a run's inputs again. */
record NightlyRows(TrainingOptions options, PreparedData data, Validation validation)
    implements Contender.Rereading {

  @Override
  public PreparedData under(Preparation earlier) {
    return reread(data, options.fit().input(), earlier);
  }

  @Override
  public JavaRDD<Contrast.Readings> paired(PreparedData reread) {
    SharedRows rows = SharedRows.of(data, reread);
    return Contrast.paired(options.fit().weighted(data, rows.first()), rows.second());
  }

  @Override
  public Optional<JavaRDD<Contrast.Readings>> trusted(Preparation earlier) {
    PreparedData own = validation.own();
    if (own == null) {
      return Optional.empty();
    }
    String path = options.values().get(RunEntries.VALIDATION);
    SharedRows rows = SharedRows.of(own, reread(own, path, earlier));
    return Optional.of(Contrast.paired(rows.first(), rows.second()));
  }

  @Override
  public boolean hasTrusted() {
    return validation.own() != null;
  }

  private PreparedData reread(PreparedData input, String path, Preparation earlier) {
    FitRequest fit = options.fit();
    return input.under(earlier, path, fit.inputOptions().forPath(), fit.roles().skipUnlabelled());
  }
}
