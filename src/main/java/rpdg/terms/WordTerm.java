package rpdg.terms;

import java.util.List;
import java.util.stream.Stream;
import rpdg.terms.TrainingTable.Counted;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Vocabulary;
import rpdg.terms.sql.TextSql;

/** Free text, with a 1 for each of some words that a cell has. */
public record WordTerm(String name, Variable variable, List<String> words) implements ColumnTerm {

  static WordTerm learn(String name, TrainingTable table, Variable variable) {
    int least = table.minCount();
    Stream<Counted> common = table.counts(variable).stream().filter(word -> word.rows() >= least);
    return new WordTerm(name, variable, common.map(Counted::name).sorted().toList());
  }

  @Override
  public int width() {
    return words.size();
  }

  @Override
  public String feature(int at) {
    return name() + "~" + words.get(at);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    Vocabulary known = new Vocabulary(words, reader.cells());
    return (cells, start, row) ->
        known.in(reader.cell(cells)).forEach(at -> row.add(start + at, 1));
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.words(
        sql.read(new TextSql(sql.cell(variable), words).words(Vocabulary.longestUnspaced(words))),
        words);
  }

  @Override
  public boolean unitless() {
    return true;
  }
}
