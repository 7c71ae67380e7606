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
import rpdg.job.input.Names;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;
import rpdg.spark.JobGroup;
import rpdg.spark.storage.StorageException;
import rpdg.spark.storage.StorageFaults;

/** Turns whatever ended a command into one message and an exit code. */
final class Failures {
  private Failures() {}

  static int report(Throwable failure, Console console) {
    if (failure instanceof ParameterException usage) {
      return refuse(usage(usage), console);
    }
    if (JobGroup.cancelled(failure)) {
      console.fail("Error: Cancelled. What was written before stands.");
      return SparkCommand.FAILED;
    }
    // Spark wraps what its tasks throw.
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    Optional<String> outage = outage(failure);
    if (outage.isPresent()) {
      console.fail("Error: " + outage.get() + " (this may pass; run the same command again)");
      return SparkCommand.FAILED;
    }
    for (Throwable cause : causes) {
      if (cause instanceof BadInputException) {
        return refuse(String.valueOf(cause.getMessage()), console);
      }
      if (cause instanceof OutOfMemoryError) {
        console.fail(
            "Error: Out of memory. Raise --driver-memory, or spark.executor.memory on a cluster.");
        return SparkCommand.FAILED;
      }
      if (blamesParquet(cause)) {
        List<String> messages =
            causes.stream().map(each -> firstLine(String.valueOf(each.getMessage()))).toList();
        int file = Math.max(0, messages.size() - 2);
        return refuse(
            "A Parquet file is damaged, or unlike the others: "
                + String.join(" ", messages.subList(file, messages.size())),
            console);
      }
      Optional<String> remedy = settingToChange(cause);
      if (remedy.isPresent()) {
        return refuse(remedy.get(), console);
      }
    }
    for (Throwable cause : causes) {
      if (blamesRows(cause)) {
        String first = firstLine(String.valueOf(cause.getMessage()));
        String deepest = StorageFaults.reason(cause);
        return refuse(
            "Spark cannot read the rows: " + first + (first.contains(deepest) ? "" : " " + deepest),
            console);
      }
    }
    console.fail("Unexpected failure: " + ExceptionUtils.getStackTrace(failure).strip());
    return SparkCommand.FAILED;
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

  /** The message may repeat a user's text, which must not steer the terminal. */
  private static int refuse(String message, Console console) {
    console.fail("Error: " + message.replaceAll("[\\p{Cc}&&[^\\n]]", " "));
    return SparkCommand.BAD_INPUT;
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
