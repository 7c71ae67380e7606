package rpdg.job.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.cli.Cli;
import rpdg.job.gate.Dossier;
import rpdg.job.gate.Night;
import rpdg.job.gate.ValueFigures;
import rpdg.job.scoring.Score;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.CalendarTerm;
import rpdg.terms.Design;
import rpdg.terms.NumberTerm;
import rpdg.terms.Quantity;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Spelling.Form;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

/** The rules for stored JSON, on files that release 1.0.0 wrote. */
class StoredJsonTest {
  private static final Path STORED = Path.of("tests-data/format-1");
  private static final Storage STORAGE = new Storage(new Configuration());
  private static final ObjectMapper MAPPER = new ObjectMapper();

  @TempDir Path folder;

  private Path copy(String name) throws IOException {
    FileUtils.copyDirectory(STORED.resolve(name).toFile(), folder.toFile());
    return folder;
  }

  private TrainedModel model() {
    return ScoringFile.open(STORAGE, folder.toString());
  }

  /** Takes each key out of the file in turn, at any depth, and returns how many there were. */
  private static int assertEachKeyIsNeeded(Path file, JsonNode root, JsonNode node, Runnable open)
      throws IOException {
    List<String> keys = new ArrayList<>();
    node.fieldNames().forEachRemaining(keys::add);
    for (String key : keys) {
      JsonNode value = ((ObjectNode) node).remove(key);
      MAPPER.writeValue(file.toFile(), root);
      assertThatThrownBy(open::run)
          .isInstanceOf(BadInputException.class)
          .hasMessageMatching(
              key.equals("formatVersion")
                  ? ".*no format version"
                  : ".* is damaged: the key \\S*" + key + " is missing.");
      ((ObjectNode) node).set(key, value);
    }
    int count = keys.size();
    for (JsonNode child : node) {
      count += assertEachKeyIsNeeded(file, root, child, open);
    }
    return count;
  }

  @Test
  void aModelThatLacksAKeyOfFormatOneIsDamaged() throws IOException {
    Path file = copy("output").resolve(ScoringFile.NAME);
    JsonNode root = withoutUnusedParameters(file);
    assertThat(assertEachKeyIsNeeded(file, root, root, this::model)).isGreaterThan(50);
  }

  @Test
  void aLogEntryThatLacksAKeyOfFormatOneIsDamaged() throws IOException {
    Path file = copy("registry").resolve("log/00000001.json");
    JsonNode root = MAPPER.readTree(file.toFile());
    Registry registry = Registry.open(STORAGE, folder.toString());
    assertThat(assertEachKeyIsNeeded(file, root, root, registry::latest)).isEqualTo(14);
  }

  @Test
  void aKeyAddedLaterHasItsDefaultInAnOldFileAndIsIgnoredByAnOldReader() throws IOException {
    Path file = copy("output").resolve(ScoringFile.NAME);
    assertThat(read(file).object("loss").getOrDefault("later", Double.class, 7.0)).isEqualTo(7);

    Files.writeString(file, Files.readString(file).replace("\"name\"", "\"later\": 2, \"name\""));
    assertThat(read(file).object("loss").getOrDefault("later", Double.class, 7.0)).isEqualTo(2);
    assertThat(model().loss().name()).isEqualTo("logistic");
  }

  private static JsonObject read(Path file) {
    return Json.read(STORAGE, STORAGE.resolve(file.toString()));
  }

  static Stream<Path> releasedModels() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("tests-data"))) {
      return files.filter(file -> file.endsWith(ScoringFile.NAME)).sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("releasedModels")
  void aReleasedModelHasTheFeaturesThatItListedAndCanBeStoredAgain(Path file) throws IOException {
    TrainedModel stored = ScoringFile.open(STORAGE, file.getParent().toString());
    Design design = stored.preparation().design();
    ScoringFile.write(STORAGE, stored, STORAGE.resolve(folder.toString()));

    assertThat(IntStream.range(0, design.width()).mapToObj(design::feature))
        .containsExactlyElementsOf(
            Cli.coefficients(file.getParent()).keySet().stream()
                .filter(name -> !name.equals("(intercept)"))
                .toList());
    assertThat(model()).usingRecursiveComparison().isEqualTo(stored);
  }

  /** No stored output has these runs, which are given with the keys that release 1.1.0 wrote. */
  @Test
  void spellingsAndVectorsOfFormatOneBecomeTerms() throws IOException {
    Path file = copy("output").resolve(ScoringFile.NAME);
    JsonNode root = MAPPER.readTree(file.toFile());
    String runs =
        """
        [{"column": "km", "kind": "NUMBER", "width": 1, "fill": 2.5, "levels": [], "firstIndex": 0,
          "spelling": "AMOUNT", "unit": "km"},
         {"column": "at", "kind": "HOUR", "width": 24, "fill": 0, "levels": [], "firstIndex": 0,
          "spelling": "CLOCK", "unit": ""},
         {"column": "v", "kind": "VECTOR", "width": 2, "fill": 0, "levels": [], "firstIndex": 0},
         {"column": "a", "kind": "ARRAY", "width": 3, "fill": 0, "levels": [], "firstIndex": 0},
         {"column": "f", "kind": "INDEXED", "width": 4, "fill": 0, "levels": [], "firstIndex": 1}]
        """;
    ((ObjectNode) root.get("preparation")).set("features", MAPPER.readTree(runs));
    ((ObjectNode) root.get("coefficients")).put("width", 34);
    MAPPER.writeValue(file.toFile(), root);

    assertThat(model().preparation().design().terms())
        .containsExactly(
            new NumberTerm(
                "km",
                Quantity.of(new Variable("km", Content.NUMBERS, Spelling.of(Form.AMOUNT).in("km"))),
                2.5),
            new CalendarTerm(
                "at",
                new Variable("at", Content.NUMBERS, Spelling.of(Form.CLOCK)),
                CalendarPart.HOUR,
                false,
                false,
                List.of()),
            new VectorTerm(new Variable("v", Content.VECTORS, Spelling.PLAIN), 2, 0),
            new VectorTerm(new Variable("a", Content.ARRAYS, Spelling.PLAIN), 3, 0),
            new VectorTerm(new Variable("f", Content.PAIRS, Spelling.PLAIN), 4, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "/0/kind, '\"wavelet\"', terms holds the unknown word 'wavelet'",
    "/0/knots, '[2, 1]', terms has knots that do not ascend",
    "/0/quantity/variables/0/spelling/timeline/zone, '\"Mars\"', zone holds the unknown word 'Mars'",
    "/3/shares, '[0, 0, 0, 0, 0, 1]', design has more shares than levels",
    "/0/quantity/variables/0/column, '\"town\"', has arithmetic of other columns than it lists",
    "/8/products, '[1, 0]', terms has a cross whose products do not fit its sides"
  })
  void aDamagedTermIsNamed(String at, String value, String fault) throws IOException {
    TrainedModel stored =
        ScoringFile.open(STORAGE, "tests-data/format-2/release-1.1.0/outputs/terms");
    ScoringFile.write(STORAGE, stored, STORAGE.resolve(folder.toString()));
    replace(folder.resolve(ScoringFile.NAME), "/preparation/design/terms" + at, value);

    assertThatThrownBy(this::model)
        .hasMessageContaining("is damaged: the key preparation.design")
        .hasMessageEndingWith(fault + ".");
  }

  private static void replace(Path file, String at, String value) throws IOException {
    JsonNode root = MAPPER.readTree(file.toFile());
    JsonPointer key = JsonPointer.compile(at);
    ((ObjectNode) root.at(key.head()))
        .set(key.last().getMatchingProperty(), MAPPER.readTree(value));
    MAPPER.writeValue(file.toFile(), root);
  }

  /** Release 1.0.0 stored the parameters of other losses with the logistic loss too. */
  private static JsonNode withoutUnusedParameters(Path file) throws IOException {
    JsonNode root = MAPPER.readTree(file.toFile());
    ((ObjectNode) root.get("loss")).retain("name");
    return root;
  }

  @Test
  void aModelThatLacksItsOwnParameterIsDamaged() throws IOException {
    Path file = copy("output").resolve(ScoringFile.NAME);
    JsonNode root = withoutUnusedParameters(file);
    ((ObjectNode) root.get("loss")).put("name", "huber");
    MAPPER.writeValue(file.toFile(), root);

    assertThatThrownBy(this::model).hasMessageEndingWith("the key loss.epsilon is missing.");
  }

  @Test
  void aLogEntryIsWrittenAsReleaseOneWroteIt() throws IOException {
    Path file = STORED.resolve("registry/log/00000001.json");

    assertThat(file).hasContent(Json.text(Json.versioned(read(file).as(LogEntry.class))));
  }

  @ParameterizedTest
  @CsvSource({
    "/action, '\"LOST\"', action holds the unknown word 'LOST'",
    "/note, null, note is null",
    "/current, null, current is null",
    "/versions/0/number, [], versions.number holds another kind of value"
  })
  void aValueThatDoesNotFitIsNamed(String at, String value, String fault) throws IOException {
    replace(copy("registry").resolve("log/00000001.json"), at, value);

    assertThatThrownBy(Registry.open(STORAGE, folder.toString())::latest)
        .hasMessageEndingWith("is damaged: the key " + fault + ".");
  }

  /** The keys are part of the stored format. */
  @ParameterizedTest
  @ValueSource(strings = {"null", "[0.4, 0.02]"})
  void theGatesFiguresKeepTheirKeys(String heldOut) throws IOException {
    String stored =
        """
        {"formatVersion": 1, "rows": 90, "missing": {"age": 2}, "doubts": ["Few rows."],
         "recipe": "ab", "heldOut": %s, "latestTime": null, "newcomers": 0.1,
         "label": [0.25, 0.5, 2.0],
         "classShares": [0.75, 0.25], "features": [3], "featureFigures": [[40.0, 9.0, 3.0]],
         "nights": [{"version": 1, "rows": 80, "basis": "all rows", "error": [0.8, 0.03]}]}
        """
            .formatted(heldOut);
    Path file = Files.writeString(folder.resolve(DossierFile.NAME), stored);

    Dossier dossier = DossierFile.read(STORAGE, STORAGE.resolve(folder.toString()));
    DossierFile.write(STORAGE, dossier, STORAGE.resolve(folder.toString()));

    assertThat(dossier.nights())
        .containsExactly(new Night(1, 80, "all rows", new Score(0.8, 0.03)));
    assertThat(dossier.figures().features()).isEqualTo(Map.of(3, new ValueFigures(40, 9, 3)));
    JsonNode root = MAPPER.readTree(file.toFile());
    assertThat(root).isEqualTo(MAPPER.readTree(stored));
  }
}
