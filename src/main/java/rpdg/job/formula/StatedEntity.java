package rpdg.job.formula;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.problem.entity.EntityRole;
import rpdg.terms.EntityRequest;

/**
 * Random or absorbed effects that a formula asks for.
 *
 * @param columns those whose levels together name an entity
 * @param slopes each as the operands that it crosses
 */
public record StatedEntity(
    EntityRole role, List<String> columns, boolean intercept, List<List<Operand>> slopes) {
  public EntityRequest request() {
    return new EntityRequest(
        role,
        columns,
        intercept,
        slopes.stream().flatMap(slope -> StatedModel.requests(slope, Set.of()).stream()).toList());
  }

  /** As a formula writes it. */
  String written() {
    String key = columns.stream().map(FormulaText::quoted).collect(Collectors.joining(":"));
    if (role == EntityRole.ABSORBED) {
      return key;
    }
    return Stream.concat(
            Stream.of(intercept ? "1" : "0"), slopes.stream().map(StatedModel::written))
        .collect(Collectors.joining(" + ", "(", (slopes.isEmpty() ? " | " : " || ") + key + ")"));
  }
}
