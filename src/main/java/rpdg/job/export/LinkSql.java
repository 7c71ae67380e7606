package rpdg.job.export;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.job.scoring.ResultColumns;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/** What {@link ResultColumns} makes of a row's margins, in SQL. */
final class LinkSql {

  /** The step and the number of the nodes by which the normal tail is summed. */
  private static final double STEP = 0.5;

  private static final int NODES = 12;

  private final QuerySteps query;
  private final SqlDialect dialect;
  private final ResultColumns results;

  LinkSql(QuerySteps query, ResultColumns results) {
    this.query = query;
    this.results = results;
    dialect = query.dialect;
  }

  /** An expression for each of those columns, given the margins' names. */
  List<String> columns(List<String> margins) {
    LossChoice loss = results.loss();
    String margin = margins.get(0);
    return switch (loss.link()) {
      case IDENTITY -> List.of(margin);
      case LOG -> List.of(mean(PowerLink.LOG, margin));
      case MEAN -> List.of(projected(loss.glm().orElseThrow(), margin));
      case SIGN -> List.of(eitherClass(margin + " > 0"), margin);
      case LOGIT -> margins.size() > 1 ? softmax(margins) : twoClasses(margin);
    };
  }

  private List<String> twoClasses(String margin) {
    ProbabilityLink link =
        results.loss().otherLink() instanceof ProbabilityLink other ? other : ProbabilityLink.LOGIT;
    String first =
        link == ProbabilityLink.CLOGLOG ? exp("-" + exp(margin)) : mean(link, "(-" + margin + ")");
    return List.of(
        eitherClass(margin + " > " + Sql.number(link.margin(0.5))), first, mean(link, margin));
  }

  /** Of equal margins, the first is the greatest. */
  private List<String> softmax(List<String> margins) {
    String greatest = query.derive("greatest(" + String.join(", ", margins) + ")");
    List<String> odds =
        margins.stream().map(each -> query.derive(exp(each + " - " + greatest))).toList();
    String total = query.derive(MarginSql.sum(odds));
    String label =
        IntStream.range(0, margins.size())
            .mapToObj(at -> " WHEN " + margins.get(at) + " THEN " + label(at))
            .collect(Collectors.joining("", "CASE " + greatest, " END"));
    return Stream.concat(Stream.of(label), odds.stream().map(each -> each + " / " + total))
        .toList();
  }

  private String eitherClass(String isSecond) {
    return "CASE WHEN %s THEN %s ELSE %s END".formatted(isSecond, label(1), label(0));
  }

  private String label(int at) {
    String label = results.classes().get(at);
    return results.numbered()
        ? "CAST(" + Long.parseLong(label) + " AS BIGINT)"
        : dialect.literal(label);
  }

  /** What {@link Glm#mean} gives. The distribution itself says where its range ends. */
  private String projected(Glm glm, String margin) {
    String mean = query.derive(mean(glm.link(), margin));
    double least = glm.distribution().project(0);
    double most = glm.distribution().project(Double.MAX_VALUE);
    String positive =
        least == 0
            ? mean
            : "CASE WHEN %1$s <= 0 THEN %2$s ELSE %1$s END".formatted(mean, Sql.number(least));
    return most == Double.MAX_VALUE
        ? positive
        : "least(%s, %s)".formatted(positive, Sql.number(most));
  }

  private String mean(MeanLink link, String margin) {
    if (link instanceof PowerLink by) {
      return by.power() == 0
          ? "exp("
              + (dialect == SqlDialect.POSTGRES ? "greatest(" + margin + ", -700)" : margin)
              + ")"
          : "pow(%s, %s)".formatted(margin, Sql.number(1 / by.power()));
    }
    return switch ((ProbabilityLink) link) {
      case LOGIT -> "1 / (1 + " + exp("-" + margin) + ")";
      case PROBIT -> normal(margin);
      // Near 0 the difference cancels, and its series is exact to rounding.
      case CLOGLOG ->
          "CASE WHEN %1$s < 1E-5 THEN %1$s * (1 - %1$s / 2 * (1 - %1$s / 3)) ELSE 1 - %2$s END"
              .formatted(query.derive(exp(margin)), exp("-" + exp(margin)));
    };
  }

  /**
   * The normal distribution function, which no dialect has. With {@code z = |x| / sqrt 2}, the tail
   * is {@code z exp(-z^2) / pi} times the integral of {@code exp(-t^2) / (z^2 + t^2)} from 0 on.
   * The midpoint rule with the step h gives that to within {@code exp(-pi^2 / h^2)}, once the poles
   * at {@code t = +-iz} are allowed for, which count only while {@code z < pi / h}.
   */
  private String normal(String x) {
    String z = query.derive("least(abs(%s), 40) * %s".formatted(x, Sql.number(Math.sqrt(0.5))));
    String sum =
        IntStream.range(0, NODES)
            .mapToDouble(node -> Math.pow((node + 0.5) * STEP, 2))
            .mapToObj(
                square ->
                    "%s / (%s * %s + %s)"
                        .formatted(
                            Sql.number(STEP / Math.PI * Math.exp(-square)),
                            z,
                            z,
                            Sql.number(square)))
            .collect(Collectors.joining(" + "));
    String tail =
        query.derive(
            "%1$s * %2$s * (%3$s) + CASE WHEN %1$s < %4$s THEN 1 / (1 + exp(2 * %4$s * %1$s)) ELSE 0 END"
                .formatted(z, exp("-" + z + " * " + z), sum, Sql.number(Math.PI / STEP)));
    return "CASE WHEN %1$s < 0 THEN %2$s ELSE 1 - %2$s END".formatted(x, tail);
  }

  /** For a probability, to which the ends make no difference. PostgreSQL fails beyond them. */
  private static String exp(String power) {
    return "exp(least(greatest(" + power + ", -700), 700))";
  }
}
