package rpdg.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import rpdg.problem.BadInputException;

/** The job's entry point. */
@Command(
    name = "rpdg",
    description = "Trains regularised linear models on Spark.",
    subcommands = {
      TrainCommand.class,
      PredictCommand.class,
      EvaluateCommand.class,
      CompareCommand.class,
      RetrainCommand.class,
      RollbackCommand.class,
      VersionsCommand.class,
      ExportCommand.class,
      ClasspathCommand.class,
      HelpCommand.class
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionProvider.class,
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done",
      "1:Unexpected failure, or storage that stayed away",
      "2:Bad usage or input",
      "3:Not converged; the model is written",
      "4:Held back by a quality gate"
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  rpdg train --input churn.csv --label churned --reg-param 0.001 --output out/churn",
      "  rpdg predict --model out/churn --input new.csv --output out/scored",
      "  rpdg train --help"
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Charts are drawn without a display.
    System.setProperty("java.awt.headless", "true");
    Console console = Console.standard();
    // Spark and drivers log there.
    System.setErr(console.secrets().filter(System.err));
    int code;
    boolean rehearsal = ClassArchive.isRehearsal(List.of(args));
    try (Sessions sessions = Sessions.own()) {
      code = rehearsal ? rehearse(sessions, console) : run(sessions, console, List.of(args));
    }
    if (code == SparkCommand.DONE && !ClassArchive.writeIfWanted(console) && rehearsal) {
      code = SparkCommand.FAILED;
    }
    // YARN takes even an exit with 0 for a failure.
    if (code != SparkCommand.DONE) {
      if (ClusterMode.onYarn()) {
        throw new ClusterMode.JobFailedException(code, console.error());
      }
      System.exit(code);
    }
  }

  /** Shows nothing of the rehearsal's own fit, unless that fails. */
  private static int rehearse(Sessions sessions, Console console) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Console quiet = new Console(nowhere, nowhere, false);
    try {
      int code = ClassArchive.rehearse(args -> run(sessions, quiet, args));
      Optional.ofNullable(quiet.error()).ifPresent(console::fail);
      return code;
    } catch (IOException | BadInputException e) {
      return Failures.report(e, console);
    }
  }

  /** Runs a command in this JVM on the caller's session, and returns its exit code. */
  public static int run(SparkSession spark, PrintWriter out, PrintWriter err, String... args) {
    return run(Sessions.borrowed(spark), new Console(out, err, false), List.of(args));
  }

  /** The exit code of a call for help or a usage error; empty for a command that needs Spark. */
  static OptionalInt answerWithoutSpark(Console console, List<String> args) {
    if (!ConfigFile.canBePreviewed(args)) {
      return OptionalInt.empty();
    }
    int sound = -1;
    int code =
        dispatch(
            console,
            args,
            // The run itself will give the warnings.
            warning -> {},
            job -> {
              job.checkUsage();
              return sound;
            });
    return code == sound ? OptionalInt.empty() : OptionalInt.of(code);
  }

  private static int run(Sessions sessions, Console console, List<String> args) {
    return dispatch(console, args, console::warn, job -> job.run(sessions, console));
  }

  private static int dispatch(
      Console console,
      List<String> args,
      Consumer<String> warn,
      ToIntFunction<SparkCommand> action) {
    CommandLine root =
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(console.out());
    try {
      console.secrets().learn(args);
      List<String> all = ConfigFile.expand(root, args, warn);
      console.secrets().learn(all);
      ParseResult parsed = root.parseArgs(all.toArray(String[]::new));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return SparkCommand.DONE;
      }
      List<CommandLine> commands = parsed.asCommandLineList();
      CommandLine last = commands.get(commands.size() - 1);
      if (last.getCommand() instanceof SparkCommand job) {
        return action.applyAsInt(job);
      }
      if (last.getCommand() instanceof ClasspathCommand) {
        console.out().println(ClasspathCommand.classPath());
        return SparkCommand.DONE;
      }
      throw new BadInputException(
          "Name a command: %s. See rpdg --help."
              .formatted(String.join(", ", last.getSubcommands().keySet())));
    } catch (Exception | OutOfMemoryError e) {
      return Failures.report(e, console);
    } finally {
      console.flush();
    }
  }

  /** The version in the jar's manifest. */
  static final class VersionProvider implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"spark-rpdg " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
