package rpdg.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.orc.FileFormatException;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.execution.datasources.SchemaColumnConvertNotSupportedException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import rpdg.job.Secrets;
import rpdg.problem.BadInputException;
import rpdg.spark.JobGroup;
import rpdg.spark.storage.StorageException;
import rpdg.spark.storage.StorageFaults;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Turns whatever ended a command into one message and an exit code. */
final class Failures {
  private Failures() {}

  private record Ending(int code, String message) {}

  static int report(Throwable failure, Console console) {
    Ending ending = explain(failure);
    Throwable root = ExceptionUtils.getRootCause(failure);
    boolean ownWords = root instanceof BadInputException && ending.code == SparkCommand.BAD_INPUT;
    Secrets secrets = console.secrets();
    String message = ownWords ? secrets.hide(ending.message) : secrets.hideAnyTrace(ending.message);
    // The message may repeat a user's text, which must not steer the terminal.
    console.fail(message.replaceAll("[\\p{Cc}&&[^\\n]]", " "));
    return ending.code;
  }

  private static Ending explain(Throwable failure) {
    if (failure instanceof ParameterException usage) {
      return refusal(usage(usage));
    }
    if (JobGroup.cancelled(failure)) {
      return fault("Cancelled. What was written before stands.");
    }
    // Spark wraps what its tasks throw.
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    Optional<String> outage = outage(failure);
    if (outage.isPresent()) {
      return fault(outage.get() + " (this may pass; run the same command again)");
    }
    for (Throwable cause : causes) {
      if (cause instanceof BadInputException) {
        return refusal(String.valueOf(cause.getMessage()));
      }
      if (cause instanceof OutOfMemoryError) {
        return fault(
            "Out of memory. Raise --driver-memory, or spark.executor.memory on a cluster.");
      }
      if (blamesParquet(cause)) {
        List<String> messages =
            causes.stream().map(each -> firstLine(String.valueOf(each.getMessage()))).toList();
        int file = Math.max(0, messages.size() - 2);
        return refusal(
            "A Parquet file is damaged, or unlike the others: "
                + String.join(" ", messages.subList(file, messages.size())));
      }
      Optional<String> remedy = settingToChange(cause);
      if (remedy.isPresent()) {
        return refusal(remedy.get());
      }
    }
    for (Throwable cause : causes) {
      if (blamesRows(cause)) {
        String first = firstLine(String.valueOf(cause.getMessage()));
        String deepest = StorageFaults.reason(cause);
        return refusal(
            "Spark cannot read the rows: "
                + first
                + (first.contains(deepest) ? "" : " " + deepest));
      }
    }
    return new Ending(
        SparkCommand.FAILED,
        "Unexpected failure: " + ExceptionUtils.getStackTrace(failure).strip());
  }

  private static Optional<String> outage(Throwable failure) {
    StorageException retried = ExceptionUtils.throwableOfType(failure, StorageException.class);
    if (retried != null) {
      return Optional.ofNullable(retried.getMessage());
    }
    return StorageFaults.mayPass(failure)
        ? Optional.of("The storage or the network failed: " + StorageFaults.reason(failure))
        : Optional.empty();
  }

  private static Optional<String> settingToChange(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    if (message.contains("Class is not registered")) {
      return Optional.of("Set spark.kryo.registrationRequired to false for this job.");
    }
    return message.contains("is bigger than spark.driver.maxResultSize")
        ? Optional.of("One task's result is larger than spark.driver.maxResultSize. Raise that.")
        : Optional.empty();
  }

  /** A damaged file or a malformed record, or a value on which a query fails. */
  private static boolean blamesRows(Throwable cause) {
    if (cause instanceof SparkThrowable spark) {
      return String.valueOf(spark.getSqlState()).matches("[24]2...|KD001")
          || String.valueOf(cause.getMessage()).startsWith("Encountered error while reading file");
    }
    // Spark 3.5 passes on the fault of an ORC file as it is.
    return cause instanceof FileFormatException;
  }

  private static boolean blamesParquet(Throwable cause) {
    return cause instanceof ParquetRuntimeException
        || cause instanceof SchemaColumnConvertNotSupportedException
        || (cause.getCause() == null && cause.toString().contains("is not a Parquet file"));
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }

  private static Ending refusal(String message) {
    return new Ending(SparkCommand.BAD_INPUT, "Error: " + message);
  }

  private static Ending fault(String message) {
    return new Ending(SparkCommand.FAILED, "Error: " + message);
  }

  private static String usage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    String help = " See " + command.getCommandSpec().qualifiedName() + " --help.";
    // A mistyped option explains a missing one better than the other way round.
    List<String> unmatched =
        failure instanceof UnmatchedArgumentException unknown
            ? unknown.getUnmatched()
            : command.getUnmatchedArguments();
    if (unmatched.isEmpty()) {
      return failure.getMessage() + "." + help;
    }
    String first = unmatched.get(0).replaceFirst("(?s)=.*", "");
    if (first.startsWith("-")) {
      Set<String> options = command.getCommandSpec().optionsMap().keySet();
      return "Unknown option " + Words.quote(first) + "." + Names.suggestion(first, options) + help;
    }
    if (!command.getSubcommands().isEmpty()) {
      String suggestion = Names.suggestion(first, command.getSubcommands().keySet());
      return "Unknown command " + Words.quote(first) + "." + suggestion + help;
    }
    return "Unexpected argument %s. Put quotes round a glob, or a value with spaces.%s"
        .formatted(Words.quote(first), help);
  }
}
