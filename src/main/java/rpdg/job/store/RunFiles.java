package rpdg.job.store;

import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import rpdg.job.scoring.ModelCovariance;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.storage.Storage;

/** The files of a fit, which a program holds until it saves them, if it ever does. */
public interface RunFiles {
  /** One of the text files, such as summary.json; empty if the fit has none of that name. */
  Optional<String> text(String name);

  /** That of the model's coefficients; empty if the fit has none. */
  Optional<ModelCovariance> covariance(TrainedModel model);

  /** Writes into a folder that an {@link OutputFolder}, or the like, will publish. */
  void write(Storage storage, Path folder) throws IOException;
}
