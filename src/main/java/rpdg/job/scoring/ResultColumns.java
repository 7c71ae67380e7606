package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;

/**
 * The columns that predict adds to a table, without Spark's types.
 *
 * @param classes none for a regression
 * @param numbered whether the classes are all whole numbers, and are given as such
 */
public record ResultColumns(LossChoice loss, List<String> classes, boolean numbered)
    implements Serializable {

  public static ResultColumns of(TrainedModel model) {
    List<String> classes = model.preparation().label().classes();
    return new ResultColumns(
        model.loss(), classes, classes.stream().allMatch(each -> each.matches("[+-]?\\d{1,18}")));
  }

  /** Their names, which differ in more than case. Takes that of the first. */
  public List<String> names(String prediction) {
    Stream<String> others =
        switch (loss.link()) {
          case LOGIT -> classes.stream().map(each -> "probability_" + each);
          case SIGN -> Stream.of("margin");
          case IDENTITY, LOG, MEAN -> Stream.empty();
        };
    Set<String> taken = new HashSet<>();
    return Stream.concat(Stream.of(prediction), others)
        .map(name -> unique(name, "", "_", taken))
        .toList();
  }

  /** Their cells in a row that has these margins. */
  public List<Object> cells(double[] margins) {
    double prediction = loss.predict(margins);
    if (!loss.link().classifies()) {
      return List.of(prediction);
    }
    String label = classes.get((int) prediction);
    List<Object> cells = new ArrayList<>(List.of(numbered ? Long.valueOf(label) : label));
    boolean probable = loss.link() == Link.LOGIT;
    for (double score : probable ? loss.logProbabilities(margins) : margins) {
      cells.add(probable ? Math.exp(score) : score);
    }
    return cells;
  }

  /** Lengthens a name until it is not among some that are in lower case, and adds it to those. */
  public static String unique(String name, String prefix, String suffix, Set<String> taken) {
    String free = name;
    while (!taken.add(free.toLowerCase(Locale.ROOT))) {
      free = prefix + free + suffix;
    }
    return free;
  }
}
