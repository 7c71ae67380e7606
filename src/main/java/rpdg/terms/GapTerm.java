package rpdg.terms;

import java.util.List;
import java.util.stream.Collectors;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;

/** A 1 where any of some numbers or dates is missing, which gives the gap an effect of its own. */
public record GapTerm(String name, List<Variable> variables) implements Term {
  @Override
  public String plainName() {
    return variables.size() == 1 ? variables.get(0).column() : name;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public String feature(int at) {
    return name + "=" + Levels.MISSING;
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader[] readers = variables.stream().map(table::reader).toArray(CellReader[]::new);
    return (cells, start, row) -> {
      for (CellReader reader : readers) {
        if (reader.missing(cells)) {
          row.add(start, 1);
          return;
        }
      }
    };
  }

  @Override
  public void sql(SqlWriter sql) {
    String any =
        variables.stream()
            .map(each -> sql.value(each) + " IS NULL")
            .collect(Collectors.joining(" OR "));
    sql.numbers(List.of(sql.dialect().real("CASE WHEN " + any + " THEN 1 ELSE 0 END")));
  }

  @Override
  public boolean unitless() {
    return true;
  }
}
