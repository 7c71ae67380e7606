package rpdg.bench;

import static rpdg.bench.Harness.figure;
import static rpdg.bench.Harness.printHeader;
import static rpdg.bench.Harness.printRow;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.bench.Measurement.OurFit;
import rpdg.bench.Measurement.PeerFit;
import rpdg.bench.Measurement.PeerSearch;
import rpdg.bench.Measurement.Peers;

/** Prints the tables, and draws the chart, of a stored {@link Speed} run: by default the latest. */
public final class SpeedTables {
  private SpeedTables() {}

  public static void main(String[] run) throws IOException {
    print(
        Results.latestFirst()
            .filter(results -> run.length == 0 || results.run().equals(run[0]))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("No such run of Speed is stored")));
  }

  static void print(Results results) throws IOException {
    List<Measurement> all = results.all();
    printProvenance(results.run(), all);
    printHeader(
        "Workload",
        "Our s (passes)",
        "MLlib at defaults / ours (its error)",
        "MLlib to equal accuracy / ours",
        "Fastest on one machine",
        "Ours / its");
    all.forEach(m -> System.out.println(row(m)));

    List<Measurement> compared =
        all.stream().filter(m -> m.peers() != null && m.peers().mllibDefaults() != null).toList();
    if (!compared.isEmpty()) {
      printHeader("MLlib / ours, on " + compared.size() + " workloads", "Geometric mean", "Least");
      printSummary("At its defaults", compared, Peers::mllibDefaults, false);
      printSummary("To equal accuracy", compared, Peers::mllibAccurate, true);
    }
    all.stream().filter(m -> m.single() != null).forEach(SpeedTables::printPath);
    printPdg(all.stream().filter(m -> m.pdg() != null).toList());
    if (!compared.isEmpty()) {
      SpeedChart.draw(compared, results.file("speed.png"));
      System.out.println("\nChart: " + results.file("speed.png"));
    }
  }

  private static void printProvenance(String run, List<Measurement> all) {
    System.out.println("\nRun " + run + ".");
    List<String> others =
        all.stream()
            .filter(m -> m.peers() != null && !m.peers().run().equals(run))
            .map(m -> m.peers().run())
            .distinct()
            .toList();
    if (!others.isEmpty()) {
      System.out.println("Not to be published: the peers are from " + others + ".");
    }
    if (all.stream().anyMatch(m -> m.share() < 1)) {
      System.out.println("Not to be published: the data was shortened.");
    }
  }

  static String row(Measurement m) {
    String name =
        m.workload().name() + (Workloads.HELD_OUT.contains(m.workload()) ? " (held out)" : "");
    Peers peers = m.peers();
    if (peers == null) {
      return Harness.row(name, cell(m, m.ours()), "", "", "", "");
    }
    PeerSearch search = peers.singleMachine();
    PeerFit defaults = peers.mllibDefaults();
    PeerFit accurate = peers.mllibAccurate();
    return Harness.row(
        name,
        cell(m, m.ours()),
        defaults == null
            ? "refuses"
            : figure(ratio(m, defaults)) + " (" + error(m, defaults.objective()) + ")",
        accurate == null
            ? "refuses"
            : (m.accurate(accurate) ? "" : "over ") + figure(ratio(m, accurate)),
        search == null ? "" : singleMachineName(m, search),
        search == null ? "" : singleMachineRatio(m, search));
  }

  private static String singleMachineName(Measurement m, PeerSearch search) {
    PeerFit fit = search.best();
    String name =
        fit == null
            ? "none ends in " + figure(search.cap()) + " s"
            : fit.solver() + (m.accurate(fit) ? "" : ", stopped at " + error(m, fit.objective()));
    return search.failed().isEmpty() ? name : name + "; **" + search.failed() + " failed**";
  }

  private static String singleMachineRatio(Measurement m, PeerSearch search) {
    PeerFit fit = search.best();
    return fit != null && m.accurate(fit)
        ? figure(1 / ratio(m, fit))
        : "under " + figure(m.ours().seconds() / search.cap());
  }

  /** With {@code bounded}, a ratio that rests on a run short of the accuracy is a lower bound. */
  private static void printSummary(
      String title,
      List<Measurement> all,
      Function<Peers, @Nullable PeerFit> column,
      boolean bounded) {
    Function<Measurement, Double> ratio = m -> ratio(m, column.apply(m.peers()));
    Function<List<Measurement>, String> over =
        some ->
            bounded && !some.stream().allMatch(m -> m.accurate(column.apply(m.peers())))
                ? "over "
                : "";
    double logs = all.stream().map(ratio).mapToDouble(Math::log).average().orElseThrow();
    Measurement least = all.stream().min(Comparator.comparing(ratio)).orElseThrow();
    printRow(
        title,
        over.apply(all) + figure(Math.exp(logs)),
        over.apply(List.of(least)) + figure(ratio.apply(least)) + ", " + least.workload().name());
  }

  private static void printPath(Measurement m) {
    printHeader("Path", "Its s (passes)", "Its weakest penalty alone", "Ratio");
    printRow(
        m.workload().name(),
        cell(m, m.ours()),
        cell(m, m.single()),
        m.ours().seconds() / m.single().seconds());
  }

  private static void printPdg(List<Measurement> all) {
    if (!all.isEmpty()) {
      printHeader("Workload", "RPDG s (passes)", "Sampled steps", "PDG s (passes)", "RPDG / PDG");
    }
    for (Measurement m : all) {
      printRow(
          m.workload().name(),
          cell(m, m.ours()),
          m.ours().sampledSteps(),
          cell(m, m.pdg()),
          m.ours().seconds() / m.pdg().seconds());
    }
  }

  private static double ratio(Measurement m, PeerFit peer) {
    return peer.seconds() / m.ours().seconds();
  }

  /**
   * A fit that ends without a proof says so, and so does one that a peer shows to be inaccurate.
   */
  private static String cell(Measurement m, OurFit fit) {
    boolean beaten = m.error(fit.objective()) > m.workload().accuracy();
    return Harness.cost(fit.seconds(), fit.passes(), fit.ending())
        + (beaten ? ", **off by " + error(m, fit.objective()) + "**" : "");
  }

  private static String error(Measurement m, double objective) {
    double error = m.error(objective);
    return error < 1e-9
        ? "under 1e-9"
        : String.format(Locale.ROOT, "%.0e", error).replace("e-0", "e-").replace("e+0", "e");
  }
}
