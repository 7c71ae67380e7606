package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import rpdg.cli.flags.JobFlags;
import rpdg.job.FitRequest;
import rpdg.job.OptionReader;
import rpdg.ml.FitSummary;
import rpdg.option.Host;

/** The command line itself: help, mistakes, configuration files and what is shown. */
class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"train", "predict", "evaluate"})
  void helpHasExamplesAndEveryOptionIsDocumented(String command) throws IOException {
    String help = Cli.run(command, "--help").succeeded().out();
    assertThat(help).contains("Examples:", "  rpdg " + command + " --", "Exit codes:");

    String docs = Files.readString(Path.of("docs/options.md"));
    Stream<String> options =
        help.lines().map(String::strip).filter(line -> line.matches("--[a-z-]+(=[^ ]+)?(  .*)?"));
    assertThat(options.map(line -> line.replaceFirst("[= ].*", "")))
        .isNotEmpty()
        .filteredOn(option -> !docs.contains("`" + option))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --reg-parm 1                      | Did you mean '--reg-param'?
          --regParam=1                      | Did you mean '--reg-param'?
          --loss logistc                    | Did you mean 'logistic'?
          --reg-param -1                    | --reg-param must be 0 or more
          --reg-param NaN                   | --reg-param must be 0 or more
          --reg-param abc                   | --reg-param must be a number
          --folds 2.5                       | --folds must be a whole number
          --time-budget soon                | such as 90s, 30m or 2h, not 'soon'
          --sampling lipschitz              | --sampling needs --schedule paper
          --knots 3                         | --knots has no meaning without --spline
          --delimiter ab                    | one character other than a quote
          --sql q                           | only one of --input, --table and --sql
          --elastic-net-param 2             | --elastic-net-param must be from 0 to 1
          --loss quantile --quantile 1      | --quantile must be between 0 and 1
          --quantile 0.9                    | no meaning without --loss quantile
          --lower-bound x=low               | --lower-bound must be a number or NAME=number
          --lower-bound 1 --upper-bound 0   | at most --upper-bound
          --partitions 0                    | --partitions must be 1 or more
          --path 5 --reg-param 1            | only one of --path and --reg-param
          --encoding klingon                | --encoding must name one
          --seed 1 b.csv                    | Unexpected argument 'b.csv'
          --config none.conf                | none.conf does not exist
          """)
  void aMistakeIsNamed(String options, String message) {
    assertThat(Cli.run("train", "--input a.csv --output", folder.resolve("out"), options).refusal())
        .contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aMissingOrMistypedCommandIsNamed() {
    assertThat(Cli.run().refusal()).contains("train, predict");
    assertThat(Cli.run("trian").refusal()).contains("Did you mean 'train'?");
    assertThat(Cli.run("train", "--input a.csv").refusal()).contains("--output");
    assertThat(Cli.run("train", "--input a --ouput b").refusal()).contains("mean '--output'?");
    assertThat(Cli.run("evaluate", "--input a --model", folder).refusal()).contains("train wrote");
  }

  private static List<String> expand(Path config, String... args) {
    CommandLine root = new CommandLine(CommandLine.Model.CommandSpec.create());
    root.addSubcommand(new TrainCommand()).addSubcommand(new EvaluateCommand());
    List<String> given =
        Stream.concat(Stream.of("train", "--config=" + config), Stream.of(args)).toList();
    return ConfigFile.expand(root, given, warning -> {}).stream()
        .filter(a -> !a.startsWith("--config"))
        .toList();
  }

  @Test
  void theCommandLineWinsOverTheFile() throws IOException {
    String text =
        """
        # A comment
        label = "a #b" # quoted\r
        tol: 1e-3  # loose
        reg-param = 1
        overwrite
        no-intercept = false
        json = true
        spark.a = 1
        """;
    Path config = Files.writeString(folder.resolve("job.conf"), text, StandardCharsets.UTF_16);

    assertThat(String.join("|", expand(config, "--reg-param", "2", "--conf=spark.a=2")))
        .isEqualTo(
            "train|--label=a #b|--tol=1e-3|--overwrite|--conf=spark.a=1|--reg-param|2|--conf=spark.a=2");
  }

  @Test
  void aFileInWindows1252IsReadWithAWarning() throws IOException {
    Path config =
        Files.write(
            folder.resolve("job.conf"), "input = größe.csv\noutput = o".getBytes("windows-1252"));

    assertThat(Cli.run("train", "--config", config).endedWith(2).err())
        .contains("job.conf is not UTF-8", "größe.csv");
  }

  @Test
  void aMistakeInTheFileIsNamedWithItsLine() throws IOException {
    Path config = Files.writeString(folder.resolve("job.conf"), "\nregparam = 1\n");

    assertThatThrownBy(() -> expand(config))
        .hasMessageContainingAll("job.conf, line 2", "Did you mean 'reg-param'?");
  }

  @Test
  void secretsAreNotEchoed() {
    Cli run =
        Cli.run(
            "train",
            "--conf spark.hadoop.fs.s3a.secret.key=hunter2hunter2 --output",
            folder.resolve("out"),
            "--input nosuch://me:swordfish@bucket/hunter2hunter2");

    assertThat(run.refusal()).contains("(redacted)@bucket").doesNotContain("hunter2", "swordfish");
  }

  @Test
  void aModelTooLargeForTheDriverIsRefused() {
    FitRequest.requireMemory(1_000_000, 1L << 30);
    assertThatThrownBy(() -> FitRequest.requireMemory(100_000_000, 1L << 30))
        .hasMessageContainingAll("100,000,000 coefficients", "1,024 MB", "--driver-memory");
  }

  private static JobFlags jobFlags(Map<String, String> given) {
    return new JobFlags(OptionReader.read(Host.TRAIN, given));
  }

  @Test
  void executorsGetTheVectorModuleBesideTheUsersOptions() {
    JobFlags flags =
        jobFlags(Map.of("master", "yarn", "conf", "spark.executor.extraJavaOptions=-Da=b"));
    SparkConf conf = Sessions.settings(new SparkConf(false), flags, "train");

    assertThat(conf.get("spark.executor.extraJavaOptions"))
        .isEqualTo("-Da=b --add-modules=jdk.incubator.vector");
    assertThat(conf.contains("spark.driver.host")).isFalse();
  }

  @Test
  void theUsersJarsJoinTheJobsOwn() {
    JobFlags flags = jobFlags(Map.of("conf", "spark.jars=a.jar, lib/b.jar"));
    SparkConf submitted =
        new SparkConf(false).set("spark.jars", "file:/work/a.jar,file:/opt/rpdg.jar");

    assertThat(Sessions.settings(submitted, flags, "train").get("spark.jars"))
        .isEqualTo("file:/work/a.jar,file:/opt/rpdg.jar,lib/b.jar");
  }

  @Test
  void helpAndUsageErrorsAreAnsweredWithoutSpark() {
    StringWriter said = new StringWriter();
    Console console = new Console(new PrintWriter(said), new PrintWriter(said), false);
    List<String> sound = List.of("train", "--input=a", "--output=b");

    assertThat(Main.answerWithoutSpark(console, sound)).isEmpty();
    assertThat(Main.answerWithoutSpark(console, List.of("train", "--config=on-the-driver.conf")))
        .isEmpty();
    assertThat(said.toString()).isEmpty();
    assertThat(Main.answerWithoutSpark(console, List.of("train", "--help"))).hasValue(0);
    assertThat(
            Main.answerWithoutSpark(
                console, List.of("train", "--input=a", "--output=b", "--tol=-1")))
        .hasValue(2);
    assertThat(said.toString()).contains("Usage: rpdg train", "Error: --tol must be");
  }

  private static String progress(boolean terminal) {
    StringWriter err = new StringWriter();
    Console console =
        new Console(new PrintWriter(new StringWriter()), new PrintWriter(err), terminal);

    console.status("Fitting");
    console.onStage(0, new FitSummary.Stage(1, 1, 0, 0, 0.5, OptionalDouble.empty()));
    console.onStage(0, new FitSummary.Stage(2.5, 9, 8, 1, 0.25, OptionalDouble.of(0.001)));
    console.flush();
    return err.toString();
  }

  @Test
  void progressIsOneLiveLineOnATerminalAndPlainLinesElsewhere() {
    String first = "Fitting: passes 1.0  objective 0.5  gap none  0.0 s";
    String second = "Fitting: passes 2.5  objective 0.25  gap 1.0e-03  1.0 s";

    assertThat(progress(false).lines()).containsExactly(first, second);
    assertThat(progress(true).replaceAll("\u001b\\[\\?7[lh]", ""))
        .isEqualTo(String.join("\r\u001b[K", "", "Fitting", first, second, ""));
  }

  @Test
  void thePlainLogNamesOnlyTheStepsThatLast() {
    StringWriter err = new StringWriter();
    List<Runnable> timers = new ArrayList<>();
    Console console =
        new Console(new PrintWriter(new StringWriter()), new PrintWriter(err), false, timers::add);

    console.status("Starting Spark");
    console.status("Caching 9 rows");
    timers.forEach(Runnable::run);
    console.status("Writing the output");
    console.flush();
    timers.forEach(Runnable::run);

    assertThat(err.toString().lines()).containsExactly("Caching 9 rows...");
  }
}
