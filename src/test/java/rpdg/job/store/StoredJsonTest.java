package rpdg.job.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import rpdg.job.input.Limits;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;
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
  void nothingIsStoredUnderItsJavaName() {
    for (Object value : List.of(Labels.REAL, Limits.DEFAULT)) {
      assertThatThrownBy(() -> Json.text(Map.of("key", List.of(value))))
          .hasMessageContaining("Spell out how to store");
    }
  }
}
