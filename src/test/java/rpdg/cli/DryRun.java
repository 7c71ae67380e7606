package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** Checks a command's options as the launcher does. It starts no Spark and reaches no store. */
public final class DryRun {
  private DryRun() {}

  public static void assertAccepted(List<String> args) {
    StringWriter said = new StringWriter();
    Console console = new Console(new PrintWriter(said), new PrintWriter(said), false);
    int code = Main.answerWithoutSpark(console, args).orElse(0);
    assertThat(code).as("%s: %s", args, said).isZero();
  }
}
