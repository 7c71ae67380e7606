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
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.gate.Dossier;
import rpdg.job.gate.Night;
import rpdg.job.gate.ValueFigures;
import rpdg.job.scoring.Score;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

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

  @Test
  void aModelIsWrittenAsReleaseOneWroteIt() throws IOException {
    TrainedModel model = ScoringFile.open(STORAGE, STORED.resolve("output").toString());
    ScoringFile.write(STORAGE, model, STORAGE.resolve(folder.toString()));
    JsonNode stored = withoutUnusedParameters(STORED.resolve("output").resolve(ScoringFile.NAME));
    assertThat(folder.resolve(ScoringFile.NAME)).hasContent(stored.toPrettyString());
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
    Path file = copy("registry").resolve("log/00000001.json");
    JsonNode root = MAPPER.readTree(file.toFile());
    JsonPointer key = JsonPointer.compile(at);
    ((ObjectNode) root.at(key.head()))
        .set(key.last().getMatchingProperty(), MAPPER.readTree(value));
    MAPPER.writeValue(file.toFile(), root);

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
         "recipe": "ab", "heldOut": %s, "latestTime": null, "label": [0.25, 0.5, 2.0],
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
