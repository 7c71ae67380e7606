package rpdg.data.inference;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
import rpdg.data.sweep.Sweep;
import rpdg.problem.glm.Glm;

/** The log-likelihood of a stored model. */
public record LikelihoodSweep(Glm glm, double[] model, double dispersion) implements Sweep {
  @Override
  public int length() {
    return 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double sum = 0;
    for (RowCursor row = new RowCursor(blocks.iterator(), model); row.next(); ) {
      sum +=
          glm.distribution()
              .logLikelihood(row.label(), glm.mean(row.margin(0)), row.weight(), dispersion);
    }
    return new double[] {sum};
  }
}
