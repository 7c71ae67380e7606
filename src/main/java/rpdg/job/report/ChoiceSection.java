package rpdg.job.report;

import java.util.List;
import rpdg.job.auto.Decision;

/** What --auto chose, and why. */
public record ChoiceSection(List<Decision> choices) implements Section {
  @Override
  public void write(Page page) {
    page.heading("Chosen by --auto");
    page.table(
        List.of("Choice", "Because"),
        choices.stream().map(choice -> List.of(choice.flag(), choice.reason())).toList());
    page.note("An option that you give wins. To repeat this run, pass options.conf to --config.");
  }
}
