package rpdg.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SavingTest {
  @Test
  void theSavingOverPdgGrowsAsTheRootOfM() {
    SavingExperiment experiment = new SavingExperiment(1e-5);
    double few = experiment.pdgGradients(4) / experiment.rpdgGradients(4, 1);
    double many = experiment.pdgGradients(256) / experiment.rpdgGradients(256, 1);
    assertThat(few).isGreaterThan(1);
    assertThat(Math.log(many / few) / Math.log(256 / 4.0)).isBetween(0.45, 0.55);
  }
}
