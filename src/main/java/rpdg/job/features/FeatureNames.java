package rpdg.job.features;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.ml.fit.NameIndex;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.Term;
import rpdg.terms.cell.Words;

/**
 * Finds a design's features by their names, or else by those that flags would give them: {@code
 * age} also finds {@code bs(age)}. It lists those that are not numbered, so keep it.
 */
public final class FeatureNames extends NameIndex {
  private static final Pattern NUMBERED = Pattern.compile("(\\d{1,9})]?$");

  private final Design design;
  private final List<String> classes;
  private final boolean discreet;
  private final List<Slice> numbered;
  private @Nullable Map<String, Integer> listed;

  public FeatureNames(Design design) {
    this(design, List.of(), false);
  }

  /**
   * The names for a fit's messages.
   *
   * @param discreet whether a message names only the term of a level or a word, which could be
   *     somebody's identifier
   */
  public FeatureNames(Design design, List<String> classes, boolean discreet) {
    this.classes = classes;
    this.discreet = discreet;
    this.design = design;
    numbered = design.slices(term -> term.firstNumber().isPresent());
  }

  @Override
  public boolean named() {
    return true;
  }

  @Override
  public String feature(int index) {
    return design.feature(index);
  }

  @Override
  public String mention(int index) {
    return discreet && design.unitless(index) ? design.groupName(index) : feature(index);
  }

  @Override
  public String label(int index) {
    return index < classes.size() ? Words.quote(classes.get(index)) : super.label(index);
  }

  @Override
  protected int width() {
    return design.width();
  }

  @Override
  public int indexOf(String name) {
    Integer index = indices().get(name);
    return index != null
        ? index
        : numberedAs(name).filter(at -> feature(at).equals(name)).findFirst().orElse(-1);
  }

  @Override
  protected List<String> unlisted(String text) {
    return numberedAs(text).mapToObj(this::feature).toList();
  }

  /** The features that have the number with which a name ends. */
  private IntStream numberedAs(String name) {
    Matcher number = NUMBERED.matcher(name);
    if (numbered.isEmpty() || !number.find()) {
      return IntStream.empty();
    }
    int wanted = Integer.parseInt(number.group(1));
    return numbered.stream()
        .flatMapToInt(
            run -> {
              int first = term(run).firstNumber().orElseThrow();
              return IntStream.of(run.start() + wanted - first).filter(run::contains);
            });
  }

  /** The features of each factor, by its name. */
  public Map<String, Slice> factors() {
    Map<String, Slice> factors = new LinkedHashMap<>();
    for (Slice levels : design.slices(Factor.class::isInstance)) {
      Factor factor = (Factor) term(levels);
      factors.putIfAbsent(factor.factor(), levels);
      factors.putIfAbsent(factor.plainFactor(), levels);
    }
    return factors;
  }

  @Override
  public List<String> terms() {
    return Stream.of(
            design.groups().stream().map(Slice::name),
            factors().keySet().stream(),
            design.groups().stream().map(group -> term(group).plainName()))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  @Override
  protected int[] featuresOf(String term) {
    return Stream.concat(
            design.groups().stream().filter(group -> group.name().equals(term)),
            Stream.ofNullable(factors().get(term)))
        .findFirst()
        .map(Stream::of)
        .orElseGet(
            () -> design.groups().stream().filter(group -> term(group).plainName().equals(term)))
        .flatMapToInt(Slice::features)
        .toArray();
  }

  private Term term(Slice features) {
    return design.terms().get(design.termOf(features.start()));
  }

  @Override
  protected List<String> listed() {
    return List.copyOf(indices().keySet());
  }

  private Map<String, Integer> indices() {
    if (listed == null) {
      Map<String, Integer> all = new LinkedHashMap<>();
      for (Slice run : design.slices(term -> term.firstNumber().isEmpty())) {
        run.features().forEach(at -> all.putIfAbsent(design.feature(at), at));
      }
      for (Slice run : design.slices(term -> !term.plainName().equals(term.name()))) {
        run.features().forEach(at -> all.putIfAbsent(design.plainFeature(at), at));
      }
      listed = all;
    }
    return listed;
  }
}
